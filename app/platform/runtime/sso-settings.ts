import { z } from "zod";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { listSetting } from "./list-setting.ts";

const flag = z.stringbool("Expected true or false").default(false);

const PAIRS = "Expected ROLE=GROUP pairs such as admin=billing-admins,support=support-team";

// Split on commas alone, since the names of groups often hold spaces.
const roleGroups = z
  .string()
  .transform((text) => text.split(",").filter((pair) => pair.trim()))
  .transform((pairs) => pairs.map((pair) => /^\s*(\w+)\s*=\s*(.*\S)/.exec(pair)?.slice(1)))
  .pipe(z.array(z.tuple([z.enum(STAFF_ROLES, PAIRS), z.string()], PAIRS)));

const isLoopback = (host: string): boolean => ["localhost", "127.0.0.1", "[::1]"].includes(host);

const issuer = z
  .url({
    protocol: /^https?$/,
    error: "Expected an address such as https://id.example.com",
    abort: true,
  })
  .refine((url) => url.startsWith("https:") || isLoopback(new URL(url).hostname), "Must use https")
  .transform((url) => url.replace(/\/(\.well-known\/openid-configuration)?$/, ""));

export const ssoSettings = z.object({
  OIDC_ISSUER: issuer.optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_SCOPES: listSetting.default(["openid", "email", "profile"]),
  OIDC_ALLOWED_DOMAINS: listSetting
    .transform((domains) => domains.map((domain) => domain.replace(/^@/, "").toLowerCase()))
    .default([]),
  OIDC_GROUPS_CLAIM: z.string().default("groups"),
  OIDC_ROLE_GROUPS: roleGroups.default([]),
  OIDC_DEFAULT_ROLE: z.enum(STAFF_ROLES).optional(),
  OIDC_TRUST_EMAIL: flag,
  OIDC_REQUIRED: flag,
});

export type SsoSettings = z.output<typeof ssoSettings>;

/** Refuses single sign-on that is half set up, or open to everybody whom the provider knows. */
export function checkSsoSettings(settings: SsoSettings, context: z.RefinementCtx): void {
  const error = (name: keyof SsoSettings, message: string): void =>
    context.addIssue({ code: "custom", path: [name], message });

  if (settings.OIDC_ISSUER || settings.OIDC_CLIENT_ID || settings.OIDC_REQUIRED) {
    for (const name of ["OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET"] as const) {
      if (!settings[name]) error(name, "Required for single sign-on");
    }
  }
  if (settings.OIDC_DEFAULT_ROLE && settings.OIDC_ALLOWED_DOMAINS.length === 0) {
    error("OIDC_ALLOWED_DOMAINS", "Required with OIDC_DEFAULT_ROLE, or anybody could sign in");
  }
}
