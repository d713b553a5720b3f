import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { titleOf } from "#app/core/accounts/search/account-row.ts";
import { accountColumns } from "#app/core/accounts/search/components/account-columns.tsx";
import { listAccounts, listQuery } from "#app/core/accounts/search/list.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import { SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { page } from "#app/pages/route-kit/route.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Accounts");

export const loader = page("view", async ({ inspector, query }) => ({
  accounts: await listAccounts(inspector, query(listQuery)),
  plans: (await catalogInForce(inspector)).plans,
}));

// An add-on is the source of a feature, never of an account's plan.
const SOURCES = [...SOURCE_KINDS.filter((kind) => kind !== "addon"), null].map((source) => ({
  value: source ?? "none",
  label: describeSource(source).label,
}));

const ENDINGS = [1, 7, 30].map((days) => ({
  value: String(days),
  label: `Within ${plural(days, "day")}`,
}));

export default function Accounts(): ReactNode {
  const { accounts, plans } = useLoaderData<typeof loader>();
  const planOptions = plans.map(({ key, name }) => ({ value: key, label: name }));

  return (
    <>
      <PageHeader title="Accounts" description="What each account has, why, and until when." />
      <DataTable
        label="Accounts"
        page={accounts}
        columns={accountColumns(plans, { sortable: true })}
        rowId={({ id }) => id}
        rowLabel={titleOf}
        rowHref={({ id }) => accountPath(id)}
        defaultSort={{ sort: "created", order: "desc" }}
        exportHref="/accounts.csv"
        selectsAllMatches
        bulkActions={(selected, filter) => (
          <BulkDialog
            action="grant"
            size="sm"
            variant="primary"
            target={filter ? { filter } : { accounts: selected.map(({ id }) => id) }}
          />
        )}
        filters={[
          { type: "text", name: "q", label: "Account", placeholder: "Name, address or id" },
          { type: "select", name: "source", label: "Source", options: SOURCES },
          { type: "select", name: "plan", label: "Plan", options: planOptions },
          { type: "select", name: "endsWithin", label: "Ends", options: ENDINGS, allLabel: "Any" },
        ]}
        empty={{
          title: "No accounts yet",
          description: "They arrive from Stripe, from your product's database and through the API.",
        }}
      />
    </>
  );
}
