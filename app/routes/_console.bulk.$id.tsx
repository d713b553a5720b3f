import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { RunBadge, resultColumns } from "#app/features/bulk/components/results.tsx";
import { RunSummary } from "#app/features/bulk/components/run-summary.tsx";
import { OUTCOMES, resultFilters, runParams } from "#app/features/bulk/run.ts";
import { findRun, listResults, tallyAccess } from "#app/features/bulk/runs.server.ts";
import { cancelRun } from "#app/features/bulk/start.server.ts";
import { ABOUT, BULK_PATH, labelOf, titleOf } from "#app/features/bulk/words.ts";
import { findIncident } from "#app/features/incidents/list.server.ts";
import { IncidentCard } from "#app/pages/drift/components/incident-list.tsx";
import { intent, intents, orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { later, MINUTE } from "#app/platform/lib/instants.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Bulk action");

const idIn = (params: unknown): number => orThrow(parseInput(runParams, params)).id;

export const loader = page("view", async ({ inspector, params, query }) => {
  // Read first, so that a run shown as finished has all its results.
  const run = orThrow(await findRun(inspector, idIn(params)));
  const found = run.incident ? await findIncident(inspector, run.incident) : null;
  const incident = found?.ok ? found.value : null;
  // Accounts that were under way at a cancellation finish a moment later, and findings resolve then.
  const mayChange = run.finished < run.accounts || incident?.status === "open";

  return {
    run,
    incident,
    isLive: !run.endedAt || (mayChange && run.endedAt > later(inspector.now(), -MINUTE)),
    results: await listResults(inspector, run.id, query(pageQuery.extend(resultFilters.shape))),
    access: run.status === "running" ? [] : await tallyAccess(inspector, run.id),
  };
});

export const action = intents({
  cancel: intent(
    "cancelRuns",
    z.object({}),
    ({ inspector, actor, params }) => cancelRun(inspector, actor, idIn(params)),
    "Canceled. What has been done stays.",
  ),
});

export default function BulkRun(): ReactNode {
  const { run, isLive, incident, results, access } = useLoaderData<typeof loader>();
  const forbidden = useForbidden(ABOUT[run.action].permission);
  const isRunning = run.status === "running";
  useLiveRefresh({ everyMs: 1000, enabled: isLive });

  const columns = resultColumns(run.action, run.status);
  if (results.data.some(({ has }) => has)) {
    columns.splice(2, 0, { id: "has", header: "Now has", cell: ({ has }) => has });
  }
  const options = [
    ...OUTCOMES.map((value) => ({ value, label: labelOf(run.action, value) })),
    { value: "unfinished", label: isRunning ? "Waiting" : "Not reached" },
  ];

  return (
    <>
      <PageHeader
        back={{ to: BULK_PATH, label: "Bulk actions" }}
        title={titleOf(run.action, run)}
        badges={<RunBadge {...run} />}
        description={
          <>
            {!incident && `${run.description}. `}Started by {run.actor},{" "}
            <Time value={run.startedAt} />: “{run.reason}”
          </>
        }
        actions={
          isRunning && (
            <ActionButton intent="cancel" forbidden={forbidden}>
              Cancel the rest
            </ActionButton>
          )
        }
      />
      <RunSummary run={run} access={access} />
      {incident && <IncidentCard incident={incident} />}
      <DataTable
        label="Result for each account"
        page={results}
        columns={columns}
        rowId={({ account }) => account}
        filters={[{ type: "select", name: "outcome", label: "Result", options }]}
        empty={{ title: "No account was selected" }}
      />
    </>
  );
}
