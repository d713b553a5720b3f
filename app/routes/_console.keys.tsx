import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import { createApiKey, newKeyInput } from "#app/platform/staff/api-keys.server.ts";
import { NewKeyDialog, RevokeKeyDialog } from "#app/platform/staff/components/key-dialogs.tsx";
import {
  type KeySummary,
  listApiKeys,
  revokeApiKey,
} from "#app/platform/staff/manage-keys.server.ts";
import { keyTarget } from "#app/platform/staff/staff-input.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";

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
  { id: "role", header: "Role", cell: ({ role }) => capitalised(role) },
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
    cell: (key) => (key.revokedAt ? <Badge>Revoked</Badge> : <RevokeKeyDialog {...key} />),
  },
];

export default function Keys(): ReactNode {
  return (
    <>
      <PageHeader
        title="API keys"
        description="How your product and your scripts call the API."
        actions={<NewKeyDialog />}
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
