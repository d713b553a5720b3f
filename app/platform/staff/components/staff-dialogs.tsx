import { UserPlus } from "lucide-react";
import type { ReactNode } from "react";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { CheckboxField, TextField } from "#app/platform/ui/fields.tsx";
import type { PasswordLink } from "../add-staff.server.ts";
import type { StaffMember } from "../directory.server.ts";
import { useForbidden } from "../use-viewer.ts";
import { RoleField } from "./role-field.tsx";
import { ShownOnce } from "./shown-once.tsx";

const showLink = ({ email, link }: PasswordLink): ReactNode => (
  <ShownOnce label="One-time link" secret={link}>
    Send it to {email} yourself. It sets their password, and works once, within 24 hours.
  </ShownOnce>
);

export function InviteDialog(): ReactNode {
  return (
    <ActionDialog<PasswordLink>
      intent="invite"
      label="Invite"
      icon={UserPlus}
      variant="primary"
      forbidden={useForbidden("manageStaff")}
      title="Invite a member of staff"
      submitLabel="Create invitation"
      renderResult={showLink}
    >
      <TextField name="email" label="E-mail address" type="email" required />
      <TextField name="name" label="Name (optional)" />
      <RoleField roles={STAFF_ROLES} initial="support" />
    </ActionDialog>
  );
}

export function StaffActions({ person }: { person: StaffMember }): ReactNode {
  const { email, role, status, hasAuthenticator } = person;
  const forbidden = useForbidden("manageStaff");
  const common = { values: { email }, size: "sm", forbidden } as const;

  if (status === "disabled") {
    return (
      <ActionButton {...common} intent="enable">
        Enable
      </ActionButton>
    );
  }

  return (
    <div className="flex flex-wrap justify-end gap-2">
      <ActionDialog
        {...common}
        intent="changeRole"
        label="Change role"
        title={`Change the role of ${email}`}
        description="It holds from their next request. Keys they made that exceed it are revoked, except app keys."
        submitLabel="Save role"
      >
        <RoleField roles={STAFF_ROLES} initial={role} />
        <TextField name="reason" label="Reason (optional)" />
      </ActionDialog>

      <ActionDialog<PasswordLink>
        {...common}
        intent="resetLink"
        label="Reset link"
        title={`New password link for ${email}`}
        description="It replaces any earlier link. Using it signs them out everywhere else."
        submitLabel="Create link"
        renderResult={showLink}
      >
        {hasAuthenticator && (
          <CheckboxField
            name="removeAuthenticator"
            label="Also remove their authenticator"
            hint="For a lost phone."
          />
        )}
      </ActionDialog>

      <ActionDialog
        {...common}
        intent="disable"
        label="Disable"
        title={`Disable ${email}`}
        description="They are signed out at once. Keys they made are revoked, except app keys, which your product may be using."
        submitLabel="Disable access"
        destructive
      >
        <TextField name="reason" label="Reason (optional)" />
      </ActionDialog>
    </div>
  );
}
