import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import { inviteStaff } from "#app/platform/staff/add-staff.server.ts";
import { PermissionTable } from "#app/platform/staff/components/permission-table.tsx";
import { InviteDialog, StaffActions } from "#app/platform/staff/components/staff-dialogs.tsx";
import { listStaff, type StaffMember } from "#app/platform/staff/directory.server.ts";
import {
  changeRole,
  disableStaff,
  enableStaff,
  issueResetLink,
} from "#app/platform/staff/manage-staff.server.ts";
import { newStaffInput, roleChangeInput, staffTarget } from "#app/platform/staff/staff-input.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Staff");

export const loader = page("view", async ({ inspector }) => ({
  people: await listStaff(inspector),
  groupsDecide: inspector.settings.OIDC_ROLE_GROUPS.length > 0,
}));

export const action = intents({
  invite: intent("manageStaff", newStaffInput, ({ inspector, actor, input }) =>
    inviteStaff(inspector, actor, input),
  ),
  changeRole: intent(
    "manageStaff",
    roleChangeInput,
    ({ inspector, actor, input }) => changeRole(inspector, actor, input),
    "Role saved.",
  ),
  disable: intent(
    "manageStaff",
    staffTarget,
    ({ inspector, actor, input }) => disableStaff(inspector, actor, input),
    "Access disabled.",
  ),
  enable: intent(
    "manageStaff",
    staffTarget,
    ({ inspector, actor, input }) => enableStaff(inspector, actor, input),
    "Access restored.",
  ),
  resetLink: intent(
    "manageStaff",
    staffTarget.extend({ removeAuthenticator: z.stringbool().optional() }),
    ({ inspector, actor, input }) => issueResetLink(inspector, actor, input),
  ),
});

const STATUSES = {
  active: <Badge tone="success">Active</Badge>,
  invited: <Badge tone="info">Invited</Badge>,
  disabled: <Badge>Disabled</Badge>,
};

function methodsOf({ hasPassword, hasAuthenticator, hasSso }: StaffMember): string {
  const password = hasAuthenticator ? "Password and code" : "Password";
  return [hasPassword && password, hasSso && "Single sign-on"].filter(Boolean).join(", ");
}

const COLUMNS: Column<StaffMember>[] = [
  {
    id: "person",
    header: "Person",
    cell: ({ name, email }) => (
      <div className="wrap-anywhere min-w-32">
        <p className="font-medium">{name}</p>
        {name !== email && <p className="text-[13px] text-muted">{email}</p>}
      </div>
    ),
  },
  { id: "role", header: "Role", cell: ({ role }) => capitalised(role) },
  { id: "status", header: "Status", cell: ({ status }) => STATUSES[status] },
  {
    id: "methods",
    header: "Signs in with",
    hideOnPhone: true,
    cell: methodsOf,
  },
  {
    id: "lastSignIn",
    header: "Last sign-in",
    hideOnPhone: true,
    cell: ({ lastSignInAt }) =>
      lastSignInAt ? <Time value={lastSignInAt} format="stacked" /> : "Never",
  },
  {
    id: "actions",
    header: "Actions",
    hideHeader: true,
    align: "right",
    cell: (person) => <StaffActions person={person} />,
  },
];

export default function Staff(): ReactNode {
  const { people, groupsDecide } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Staff"
        description="Who can sign in, and what they may do."
        actions={<InviteDialog />}
      />
      {groupsDecide && (
        <Callout>
          Each single sign-on sets the person's role from their groups, replacing one chosen here.
        </Callout>
      )}
      <DataTable label="Staff" rows={people} columns={COLUMNS} rowId={({ email }) => email} />
      <PermissionTable />
    </>
  );
}
