import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { intent, intents, page } from "#app/console/route.server.ts";
import { createApiKey, newKeyInput } from "#app/staff/api-keys.server.ts";
import { RoleField } from "#app/staff/components/role-field.tsx";
import { ShownOnce } from "#app/staff/components/shown-once.tsx";
import { type KeySummary, listApiKeys, revokeApiKey } from "#app/staff/manage-keys.server.ts";
import { keyTarget } from "#app/staff/staff-input.ts";
import { useForbidden } from "#app/staff/use-viewer.ts";
import { ActionDialog } from "#app/ui/action-dialog.tsx";
import { Badge } from "#app/ui/badge.tsx";
import { type Column, DataTable } from "#app/ui/data-table.tsx";
import { TextField } from "#app/ui/fields.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { Time } from "#app/ui/time.tsx";
import { succeed } from "#app/values/outcome.ts";
import { STAFF_ROLES } from "#app/values/staff-roles.ts";

export const meta: MetaFunction = () => pageTitle("API keys");

export const loader = page("view", async ({ inspector }) => ({
  keys: await listApiKeys(inspector),
}));

export const action = intents({
  create: intent("manageStaff", newKeyInput, async ({ inspector, actor, input }) =>
    succeed(await createApiKey(inspector, actor, input)),
  ),
  revoke: intent(
    "manageStaff",
    keyTarget,
    ({ inspector, actor, input }) => revokeApiKey(inspector, actor, input),
    "Key revoked.",
  ),
});

const COLUMNS: Column<KeySummary>[] = [
  {
    id: "name",
    header: "Key",
    cell: ({ name, prefix }) => (
      <>
        <p className="wrap-anywhere font-medium">{name}</p>
        <p className="font-mono text-muted text-xs">{prefix}…</p>
      </>
    ),
  },
  { id: "role", header: "Role", cell: ({ role }) => role },
  { id: "maker", header: "Made by", hideOnPhone: true, cell: ({ createdBy }) => createdBy },
  {
    id: "made",
    header: "Made",
    hideOnPhone: true,
    cell: ({ createdAt }) => <Time value={createdAt} format="stacked" />,
  },
  {
    id: "used",
    header: "Last used",
    cell: ({ lastUsedAt }) => (lastUsedAt ? <Time value={lastUsedAt} format="stacked" /> : "Never"),
  },
  {
    id: "actions",
    header: "Actions",
    hideHeader: true,
    align: "right",
    cell: (key) => (key.revokedAt ? <Badge>Revoked</Badge> : <RevokeDialog {...key} />),
  },
];

function CreateDialog(): ReactNode {
  return (
    <ActionDialog<{ secret: string }>
      intent="create"
      label="New key"
      icon={Plus}
      variant="primary"
      forbidden={useForbidden("manageStaff")}
      title="New API key"
      description="The key is yours: it cannot approve a request that you made."
      submitLabel="Create key"
      renderResult={({ secret }) => (
        <ShownOnce label="API key" secret={secret}>
          Only its hash is kept. Send it as <code>Authorization: Bearer KEY</code>.
        </ShownOnce>
      )}
    >
      <TextField
        name="name"
        label="Name"
        hint="What it is for, as the audit trail will show it."
        required
      />
      <RoleField roles={["app", ...STAFF_ROLES]} initial="app" />
    </ActionDialog>
  );
}

function RevokeDialog({ id, name }: KeySummary): ReactNode {
  return (
    <ActionDialog
      intent="revoke"
      values={{ id }}
      label="Revoke"
      size="sm"
      forbidden={useForbidden("manageStaff")}
      title={`Revoke ${name}`}
      description="Whatever uses this key is refused from its next request. This cannot be undone."
      submitLabel="Revoke key"
      destructive
    >
      <TextField name="reason" label="Reason (optional)" />
    </ActionDialog>
  );
}

export default function Keys(): ReactNode {
  return (
    <>
      <PageHeader
        title="API keys"
        description="How your product and your scripts call the API."
        actions={<CreateDialog />}
      />
      <DataTable
        label="API keys"
        rows={useLoaderData<typeof loader>().keys}
        columns={COLUMNS}
        rowId={({ id }) => id}
        empty={{
          title: "No keys yet",
          description: "Your product needs an app key to check access.",
        }}
      />
    </>
  );
}
