import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { ACCOUNT_COLUMN, OVERRIDE_COLUMNS } from "#app/features/overrides/components/columns.tsx";
import { ListDialog } from "#app/features/overrides/components/list-dialog.tsx";
import { LockoutWarning, MAX_NAMED } from "#app/features/overrides/components/lockout-warning.tsx";
import { countOverrides } from "#app/features/overrides/list.server.ts";
import { defaultSortOf, overridesPageQuery } from "#app/features/overrides/page-query.ts";
import { findLockouts, reviewOverrides } from "#app/features/overrides/review.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { DataTable, type Filter } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Tabs } from "#app/platform/ui/tabs.tsx";

export const meta: MetaFunction = () => pageTitle("Overrides");

export const loader = page("view", async ({ inspector, actor, query }) => {
  const wanted = query(overridesPageQuery);
  const [overrides, counts, lockouts] = await Promise.all([
    reviewOverrides(inspector, actor, wanted),
    countOverrides(inspector),
    findLockouts(inspector, MAX_NAMED + 1),
  ]);
  return { overrides, counts, lockouts, status: wanted.status, batch: wanted.batch };
});

const COLUMNS = [ACCOUNT_COLUMN, ...OVERRIDE_COLUMNS];

const FILTERS: Filter[] = [
  { type: "text", name: "account", label: "Account", placeholder: "Account id" },
  { type: "text", name: "createdBy", label: "Made by", placeholder: "Made by" },
];

const BATCH_FILTER: Filter = { type: "text", name: "batch", label: "Bulk grant" };

const VIEWS = {
  current: { label: "Active", empty: "No override is active" },
  expiring: { label: "Expiring soon", empty: "Nothing expires in the next 3 days" },
  pending_approval: { label: "Awaiting approval", empty: "Nothing awaits approval" },
  past: { label: "Past", empty: "No override has ended yet" },
};

/** The URL may name any status, and each belongs under one tab. */
function viewOf(status: string): keyof typeof VIEWS {
  if (status === "expiring" || status === "pending_approval") return status;
  return ["current", "active", "scheduled"].includes(status) ? "current" : "past";
}

export default function Overrides(): ReactNode {
  const { overrides, counts, lockouts, status, batch } = useLoaderData<typeof loader>();
  const shown = viewOf(status);
  const countOf: Record<string, number> = {
    expiring: counts.expiringSoon,
    pending_approval: counts.awaitingApproval,
  };

  function bulkActions(selected: { id: string }[], filter: object | null): ReactNode {
    const target = filter
      ? { filter: { ...filter, status } }
      : { overrides: selected.map(({ id }) => id) };

    return (
      <>
        {shown !== "pending_approval" && <BulkDialog action="extend" size="sm" target={target} />}
        <BulkDialog action="revoke" size="sm" target={target} />
      </>
    );
  }

  return (
    <>
      <PageHeader
        title="Overrides"
        description="Access that staff gave or blocked by hand. To grant one, open the account's page."
        actions={<ListDialog />}
      />
      <LockoutWarning lockouts={lockouts} />
      <Tabs
        label="Overrides by status"
        tabs={Object.entries(VIEWS).map(([view, { label }]) => ({
          to: `/overrides?status=${view}`,
          label,
          count: countOf[view],
          active: view === shown,
        }))}
      />
      <DataTable
        label="Overrides"
        page={overrides}
        columns={COLUMNS}
        rowId={({ id }) => id}
        defaultSort={defaultSortOf(status)}
        filters={batch ? [...FILTERS, BATCH_FILTER] : FILTERS}
        exportHref="/overrides/export"
        selectsAllMatches
        bulkActions={shown === "past" ? undefined : bulkActions}
        empty={{ title: VIEWS[shown].empty }}
      />
    </>
  );
}
