import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { describeTally } from "#app/features/drift/repair/row-outcome.ts";
import { REPLAYS_PATH } from "#app/features/webhooks/paths.ts";
import { cancelReplay } from "#app/features/webhooks/replay/bulk.server.ts";
import { resultColumns } from "#app/features/webhooks/replay/components/customer-results.tsx";
import { RunBadge } from "#app/features/webhooks/replay/components/run-status.tsx";
import { describeSize, resultFilters, runParams } from "#app/features/webhooks/replay/replay.ts";
import { findRun, listResults, tallyAccess } from "#app/features/webhooks/replay/runs.server.ts";
import { intent, intents, orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { parseInput } from "#app/platform/lib/outcome.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Progress } from "#app/platform/ui/progress.tsx";
import { Stat, StatGrid } from "#app/platform/ui/stat.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Replay");

const idIn = (params: unknown): number => orThrow(parseInput(runParams, params)).id;

export const loader = page("view", async ({ inspector, params, query }) => ({
  run: orThrow(await findRun(inspector, idIn(params))),
  results: await listResults(inspector, idIn(params), query(pageQuery.extend(resultFilters.shape))),
  access: await tallyAccess(inspector, idIn(params)),
}));

export const action = intents({
  cancel: intent(
    "replay",
    z.object({}),
    ({ inspector, actor, params }) => cancelReplay(inspector, actor, idIn(params)),
    "Cancelled. What has been replayed stays.",
  ),
});

const COLUMNS = resultColumns({ isDryRun: false });

const SHOW_ONLY = [
  { value: "changed", label: "Access changed" },
  { value: "failed", label: "Failed again" },
  { value: "wrong", label: "Still wrong in your app" },
];

export default function Replay(): ReactNode {
  const { run, results, access } = useLoaderData<typeof loader>();
  const forbidden = useForbidden("replay");
  const isRunning = run.status === "running";
  useLiveRefresh({ everyMs: 1000, enabled: isRunning });

  return (
    <>
      <PageHeader
        back={{ to: REPLAYS_PATH, label: "Replays" }}
        title={`Replay ${run.id}`}
        badges={<RunBadge {...run} />}
        description={
          <>
            {run.description}: {describeSize(run)}. Started by {run.actor},{" "}
            <Time value={run.startedAt} />.
          </>
        }
        actions={
          isRunning && (
            <ActionButton intent="cancel" forbidden={forbidden}>
              Cancel replay
            </ActionButton>
          )
        }
      />
      {!isRunning && run.failed > 0 && (
        <Callout
          tone="warning"
          actions={
            <LinkButton to="/events/failures" size="sm">
              See the failures
            </LinkButton>
          }
        >
          Stripe could not be read for {plural(run.failed, "customer")}. Mend the cause, then replay
          them again.
        </Callout>
      )}
      {!isRunning && access.length > 0 && (
        <Callout role="status" tone={run.stillWrong ? "warning" : "success"}>
          {describeTally(access)}
        </Callout>
      )}
      <Card>
        <Progress label="Customers replayed" value={run.done} max={run.customers} />
      </Card>
      <StatGrid>
        <Stat label="Accounts whose access changed" value={run.changed} to="?only=changed" />
        <Stat
          label="Customers who failed again"
          value={run.failed}
          tone="danger"
          to="?only=failed"
        />
        {(access.length > 0 || Boolean(run.stillWrong)) && (
          <>
            <Stat label="Repaired in your app" value={run.repaired} />
            <Stat
              label="Still wrong in your app"
              value={run.stillWrong}
              tone="danger"
              to="?only=wrong"
            />
          </>
        )}
      </StatGrid>
      <DataTable
        label="What the replay did"
        page={results}
        columns={COLUMNS}
        rowId={({ customer }) => customer}
        filters={[{ type: "select", name: "only", label: "Show", options: SHOW_ONLY }]}
        empty={{ title: isRunning ? "No customer is done yet" : "Nothing was replayed" }}
      />
    </>
  );
}
