import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { catalogInForce } from "#app/catalog/store.server.ts";
import { page, redirectTo } from "#app/console/route.server.ts";
import { DecisionLookup } from "#app/decisions/components/decision-lookup.tsx";
import { DecisionsChart } from "#app/decisions/components/decisions-chart.tsx";
import { DecisionsTable } from "#app/decisions/components/decisions-table.tsx";
import { chartDecisions } from "#app/decisions/counts.server.ts";
import { droppedDecisions } from "#app/decisions/drops.server.ts";
import { decisionsQuery, listDecisions } from "#app/decisions/list.server.ts";
import { decisionPath } from "#app/decisions/paths.ts";
import { Callout } from "#app/ui/callout.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { useLiveRefresh } from "#app/ui/use-live-refresh.ts";
import { plural } from "#app/values/text.ts";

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
