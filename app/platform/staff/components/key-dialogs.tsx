import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import type { KeySummary } from "../manage-keys.server.ts";
import { useForbidden } from "../use-viewer.ts";
import { RoleField } from "./role-field.tsx";
import { ShownOnce } from "./shown-once.tsx";

export function NewKeyDialog(): ReactNode {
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

export function RevokeKeyDialog({ id, name }: KeySummary): ReactNode {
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
