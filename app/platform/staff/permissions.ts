import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";

/** `app` is for the product's own API keys, never for a person. */
export const ROLES = [...STAFF_ROLES, "app"] as const;

export type StaffRole = (typeof STAFF_ROLES)[number];
export type Role = (typeof ROLES)[number];

const EDITORS = ["support", "engineer", "admin"] as const;
const ENGINEERS = ["engineer", "admin"] as const;

/** Who may do what. The console and the API both ask this table and nothing else. */
export const PERMISSIONS = {
  view: { to: "view the console's data", roles: STAFF_ROLES },
  check: { to: "check access", roles: ROLES },
  readAccount: { to: "read an account", roles: ROLES },
  syncAccount: { to: "sync an account from Stripe", roles: [...EDITORS, "app"] },
  editAccount: { to: "register an account or link a customer", roles: [...EDITORS, "app"] },
  reportDecisions: { to: "report the product's decisions", roles: [...ENGINEERS, "app"] },
  writeNotes: { to: "write notes", roles: EDITORS },
  override: { to: "grant or revoke overrides", roles: ["support", "admin"] },
  approveOverrides: { to: "approve overrides", roles: ["admin"] },
  scan: { to: "start a drift scan", roles: EDITORS },
  triageFindings: { to: "confirm, acknowledge or snooze findings", roles: EDITORS },
  repair: { to: "repair the product's row", roles: EDITORS },
  replay: { to: "replay events", roles: ENGINEERS },
  cancelRuns: { to: "cancel a bulk action", roles: EDITORS },
  configure: { to: "change how the installation runs", roles: ENGINEERS },
  editCatalog: { to: "edit plans and the mapping to your app", roles: ["admin"] },
  eraseAccount: { to: "erase personal data", roles: ["admin"] },
  manageStaff: { to: "manage staff and API keys", roles: ["admin"] },
} as const satisfies Record<string, { to: string; roles: readonly Role[] }>;

export type Permission = keyof typeof PERMISSIONS;

/** Why `role` lacks the permission, in words for its holder; null if it has it. */
export function whyForbidden(role: Role, permission: Permission): string | null {
  const { to, roles }: { to: string; roles: readonly Role[] } = PERMISSIONS[permission];
  if (roles.includes(role)) return null;

  const allowed = new Intl.ListFormat("en", { type: "disjunction" }).format(roles);
  return `The ${role} role may not ${to}. That needs ${allowed}.`;
}

export const ROLE_SUMMARIES: Record<Role, string> = {
  viewer: "Reads everything and changes nothing",
  support: "Diagnoses, syncs and grants short overrides",
  engineer: "Replays events and repairs drift",
  admin: "Approves overrides and manages staff and keys",
  app: "For your product: checks access and registers accounts",
};

/** Whether `role` may do everything that `other` may. */
export const covers = (role: Role, other: Role): boolean =>
  Object.values<{ roles: readonly Role[] }>(PERMISSIONS).every(
    ({ roles }) => roles.includes(role) || !roles.includes(other),
  );
