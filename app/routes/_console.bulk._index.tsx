import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { RunBadge } from "#app/features/bulk/components/results.tsx";
import { ACTION_NAMES, type Run, runFilters } from "#app/features/bulk/run.ts";
import { listRuns } from "#app/features/bulk/runs.server.ts";
import { describeCounts, runPath, titleOf } from "#app/features/bulk/words.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Bulk actions");

export const loader = page("view", ({ inspector, query }) =>
  listRuns(inspector, query(pageQuery.extend(runFilters.shape))),
);

const COLUMNS: Column<Serialized<Run>>[] = [
  {
    id: "what",
    header: "Action",
    cell: (run) => (
      <>
        <span className="block font-medium">{titleOf(run.action, run)}</span>
        <span className="wrap-anywhere block font-normal text-[13px] text-muted">{run.reason}</span>
      </>
    ),
  },
  { id: "status", header: "Status", cell: (run) => <RunBadge {...run} /> },
  { id: "counts", header: "Accounts", cell: describeCounts },
  { id: "actor", header: "By", hideOnPhone: true, cell: (run) => run.actor },
  { id: "at", header: "Started", cell: (run) => <Time value={run.startedAt} format="stacked" /> },
];

const ACTION_OPTIONS = ACTION_NAMES.map((value) => ({ value, label: capitalised(value) }));

export default function BulkRuns(): ReactNode {
  useLiveRefresh();

  return (
    <>
      <PageHeader title="Bulk actions" description="What was done to many accounts at once." />
      <DataTable
        label="Bulk actions"
        page={useLoaderData<typeof loader>()}
        columns={COLUMNS}
        rowId={({ id }) => String(id)}
        rowHref={({ id }) => runPath(id)}
        rowLabel={(run) => titleOf(run.action, run)}
        filters={[{ type: "select", name: "action", label: "Action", options: ACTION_OPTIONS }]}
        empty={{
          title: "No bulk action has run",
          description: "To start one, select rows on Drift, Accounts, Overrides or Webhooks.",
        }}
      />
    </>
  );
}
