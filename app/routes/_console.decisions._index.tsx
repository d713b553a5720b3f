import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { DecisionLookup } from "#app/features/decisions/components/decision-lookup.tsx";
import { DecisionsChart } from "#app/features/decisions/components/decisions-chart.tsx";
import { DecisionsTable } from "#app/features/decisions/components/decisions-table.tsx";
import { chartDecisions } from "#app/features/decisions/counts.server.ts";
import { droppedDecisions } from "#app/features/decisions/drops.server.ts";
import { decisionsQuery, listDecisions } from "#app/features/decisions/list.server.ts";
import { decisionPath } from "#app/features/decisions/paths.ts";
import { page, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Decisions");

// An id copied from JSON often brings its quotes and comma along.
const pastedId = z.string().overwrite((text) => text.replace(/[^\w-]/g, ""));

export const loader = page("view", async ({ inspector, query }) => {
  const { id, ...filters } = query(decisionsQuery.extend({ id: pastedId.optional() }));
  if (id) return redirectTo(decisionPath(id));

  const { features, retention } = await catalogInForce(inspector);
  return {
    features,
    keptDays: retention.decisions_days,
    decisions: await listDecisions(inspector, filters),
    chart: await chartDecisions(inspector, filters),
    dropped: await droppedDecisions(inspector),
  };
});

export default function Decisions(): ReactNode {
  const { features, keptDays, decisions, chart, dropped } = useLoaderData<typeof loader>();
  useLiveRefresh({ everyMs: 15_000 });

  return (
    <>
      <PageHeader
        title="Decisions"
        description={`Every check that your product made in the last ${plural(keptDays, "day")}, with its answer and why.`}
        actions={<DecisionLookup />}
      />
      {dropped.allows + dropped.denials > 0 && (
        <Callout
          tone="warning"
          title={`${plural(dropped.allows, "allow")} and ${plural(dropped.denials, "denial")} are missing from the log`}
        >
          They were answered as usual, but the database could not store them in time. If this
          recurs, raise DECISION_BUFFER_SIZE.
        </Callout>
      )}
      <DecisionsChart {...chart} />
      <DecisionsTable page={decisions} features={features} />
    </>
  );
}
