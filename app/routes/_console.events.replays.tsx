import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { replayPath } from "#app/features/webhooks/paths.ts";
import { startReplay } from "#app/features/webhooks/replay/bulk.server.ts";
import { RunBadge } from "#app/features/webhooks/replay/components/run-status.tsx";
import { dryRunReplay } from "#app/features/webhooks/replay/dry-run.server.ts";
import { describeSize, type ReplayRun } from "#app/features/webhooks/replay/replay.ts";
import { withReach } from "#app/features/webhooks/replay/rows.server.ts";
import { listRuns } from "#app/features/webhooks/replay/runs.server.ts";
import { selectionFields } from "#app/features/webhooks/replay/selection.ts";
import {
  intent,
  intents,
  orThrow,
  page,
  redirectTo,
  repeated,
} from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Replays");

export const loader = page("view", ({ inspector, query }) => listRuns(inspector, query(pageQuery)));

const selectionForm = selectionFields.extend({
  ids: repeated(identifier).optional().pipe(selectionFields.shape.ids),
  after: identifier.optional(),
});

export const action = intents({
  preview: intent("replay", selectionForm, async ({ inspector, input }) =>
    withReach(inspector, await dryRunReplay(inspector, input, input.after)),
  ),
  start: intent("replay", selectionForm, async ({ inspector, actor, input }) =>
    redirectTo(
      replayPath(orThrow(await startReplay(inspector, actor, input, { repair: true })).id),
    ),
  ),
});

const COLUMNS: Column<Serialized<ReplayRun>>[] = [
  {
    id: "what",
    header: "Replay",
    cell: (run) => (
      <>
        <span className="wrap-anywhere block font-medium">{run.description}</span>
        <span className="block font-normal text-[13px] text-muted">{describeSize(run)}</span>
      </>
    ),
  },
  { id: "status", header: "Status", cell: (run) => <RunBadge {...run} /> },
  { id: "actor", header: "By", hideOnPhone: true, cell: (run) => run.actor },
  { id: "at", header: "Started", cell: (run) => <Time value={run.startedAt} format="stacked" /> },
  {
    id: "changed",
    header: "Accounts changed",
    align: "right",
    hideOnPhone: true,
    cell: (run) => run.changed,
  },
];

export default function Replays(): ReactNode {
  useLiveRefresh();

  return (
    <DataTable
      label="Bulk replays"
      page={useLoaderData<typeof loader>()}
      columns={COLUMNS}
      rowId={({ id }) => String(id)}
      rowHref={({ id }) => replayPath(id)}
      rowLabel={({ id }) => `Replay ${id}`}
      actions={
        <LinkButton to="/bulk?action=send" size="sm">
          Replays to your app
        </LinkButton>
      }
      empty={{
        title: "No bulk replay has run",
        description: "Select events, or filter them by time, to replay many at once.",
      }}
    />
  );
}
