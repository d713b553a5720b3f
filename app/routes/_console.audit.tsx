import type { MetaFunction } from "@remix-run/node";
import { useLoaderData, useLocation } from "@remix-run/react";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { withAccountId } from "#app/core/accounts/find.server.ts";
import { accountPath } from "#app/core/accounts/paths.ts";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { headInput } from "#app/platform/audit/chain.ts";
import { EntryDialog, type ShownEntry } from "#app/platform/audit/components/entry-dialog.tsx";
import { VerifyDialog } from "#app/platform/audit/components/verify-dialog.tsx";
import { gistOf } from "#app/platform/audit/details.ts";
import { auditFilters, describeAction } from "#app/platform/audit/entry.ts";
import { listAudit, recordedActions } from "#app/platform/audit/trail.server.ts";
import { verifyAudit } from "#app/platform/audit/verify.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Audit");

export const loader = page("view", async ({ inspector, query }) => {
  const filters = await withAccountId(inspector, query(pageQuery.extend(auditFilters.shape)));
  return {
    entries: await listAudit(inspector, filters),
    actions: await recordedActions(inspector),
  };
});

export const action = intents({
  verify: intent("view", z.object({ head: headInput.optional() }), async ({ inspector, input }) =>
    succeed(await verifyAudit(inspector, input.head)),
  ),
});

const COLUMNS: Column<ShownEntry>[] = [
  {
    id: "action",
    header: "What",
    cell: (entry) => (
      <>
        <p className="font-medium">{describeAction(entry.action)}</p>
        <p className="wrap-anywhere line-clamp-2 text-[13px] text-muted">{gistOf(entry)}</p>
      </>
    ),
  },
  { id: "actor", header: "Who", className: "lg:whitespace-nowrap", cell: ({ actor }) => actor },
  {
    id: "account",
    header: "Account",
    cell: ({ account }) => account && <Id value={account} href={accountPath(account)} />,
  },
  {
    id: "at",
    header: "When",
    sortable: "desc",
    cell: ({ at }) => <Time value={at} format="stacked" />,
  },
  {
    id: "details",
    header: "Details",
    hideHeader: true,
    align: "right",
    cell: (entry) => <EntryDialog entry={entry} />,
  },
];

export default function Audit(): ReactNode {
  const { entries, actions } = useLoaderData<typeof loader>();
  const { search } = useLocation();
  const options = actions.map((value) => ({ value, label: describeAction(value) }));

  return (
    <>
      <PageHeader
        title="Audit"
        description="Every change, sign-in and refusal, in a chain that shows any tampering."
        actions={
          <>
            <LinkButton to={`/audit/export/csv${search}`} icon={Download} reloadDocument>
              Export CSV
            </LinkButton>
            <LinkButton to={`/audit/export/jsonl${search}`} icon={Download} reloadDocument>
              Export JSON Lines
            </LinkButton>
            <VerifyDialog />
          </>
        }
      />
      <DataTable
        label="Audit entries"
        page={entries}
        columns={COLUMNS}
        rowId={({ position }) => String(position)}
        defaultSort={{ sort: "at", order: "desc" }}
        filters={[
          { type: "text", name: "actor", label: "Who", placeholder: "E-mail or key:NAME" },
          { type: "text", name: "account", label: "Account", placeholder: "Account id" },
          { type: "select", name: "action", label: "What", options },
          { type: "datetime", name: "since", label: "From" },
          { type: "datetime", name: "until", label: "To" },
        ]}
      />
    </>
  );
}
