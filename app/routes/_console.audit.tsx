import type { MetaFunction } from "@remix-run/node";
import { useLoaderData, useLocation } from "@remix-run/react";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { withAccountId } from "#app/accounts/find.server.ts";
import { accountPath } from "#app/accounts/paths.ts";
import { headInput } from "#app/audit/chain.ts";
import { EntryDialog, type ShownEntry } from "#app/audit/components/entry-dialog.tsx";
import { VerifyDialog } from "#app/audit/components/verify-dialog.tsx";
import { gistOf } from "#app/audit/details.ts";
import { auditFilters, describeAction } from "#app/audit/entry.ts";
import { listAudit, recordedActions } from "#app/audit/trail.server.ts";
import { verifyAudit } from "#app/audit/verify.server.ts";
import { intent, intents, page } from "#app/console/route.server.ts";
import { LinkButton } from "#app/ui/button.tsx";
import { type Column, DataTable } from "#app/ui/data-table.tsx";
import { Id } from "#app/ui/id.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { Time } from "#app/ui/time.tsx";
import { succeed } from "#app/values/outcome.ts";
import { pageQuery } from "#app/values/page.ts";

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
