import { z } from "zod";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { freeText } from "#app/platform/lib/text.ts";
import type { SsoSettings } from "#app/platform/runtime/sso-settings.ts";
import type { StaffRole } from "./permissions.ts";
import { staffEmail } from "./staff-input.ts";

/** The sign-in page is given the key, never the words, so a link cannot put text on it. */
export const SSO_REFUSALS = {
  unverified: "Your provider has not confirmed your e-mail address.",
  domain: "Your e-mail address is not in a domain that may sign in here.",
  no_role: "You have no role here. Ask an admin to invite you or to add you to a group.",
  disabled: "Your access is disabled. An admin can restore it.",
  last_admin: "Your groups would take the admin role from the last admin. Add another admin first.",
  failed:
    "Single sign-on did not complete. Try again, or ask an engineer to read the server's log.",
} as const;

export type SsoRefusal = keyof typeof SSO_REFUSALS;

export const ssoRefusal = z.enum(Object.keys(SSO_REFUSALS) as SsoRefusal[]);

export interface Identity {
  email: string;
  name: string | undefined;
  isVerified: boolean;
  groups: string[];
}

const claimsInput = z.object({
  email: staffEmail,
  name: freeText(100).optional().catch(undefined),
  email_verified: z.union([z.boolean(), z.stringbool()]).optional().catch(false),
});

// Some providers send a single group as a string.
const groupsInput = z.union([z.array(z.string()), z.string().transform((one) => [one])]).catch([]);

export function identityOf(
  settings: SsoSettings,
  claims: Record<string, unknown>,
): Identity | null {
  const { data } = claimsInput.safeParse(claims);
  if (!data) return null;

  return {
    email: data.email,
    name: data.name,
    isVerified: data.email_verified ?? settings.OIDC_TRUST_EMAIL,
    groups: groupsInput.parse(claims[settings.OIDC_GROUPS_CLAIM]),
  };
}

/** The role that a person gets at this sign-in, or why they get none. */
export function decideRole(
  settings: SsoSettings,
  { email, isVerified, groups }: Identity,
  currentRole: StaffRole | undefined,
): { role: StaffRole } | { problem: SsoRefusal } {
  const { OIDC_ALLOWED_DOMAINS: domains, OIDC_ROLE_GROUPS: roleGroups } = settings;

  if (!isVerified) return { problem: "unverified" };
  if (domains.length > 0 && !domains.some((domain) => email.endsWith(`@${domain}`))) {
    return { problem: "domain" };
  }

  const granted = roleGroups.filter(([, group]) => groups.includes(group)).map(([role]) => role);
  const highest = STAFF_ROLES.findLast((role) => granted.includes(role));

  // Once groups are mapped they decide alone, so that leaving a group takes its role away.
  const role = (roleGroups.length > 0 ? highest : currentRole) ?? settings.OIDC_DEFAULT_ROLE;
  return role ? { role } : { problem: "no_role" };
}
