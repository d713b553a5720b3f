import { expect, test } from "vitest";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addStaff } from "#app/platform/staff/add-staff.server.ts";
import { listStaff } from "#app/platform/staff/directory.server.ts";
import { disableStaff } from "#app/platform/staff/manage-staff.server.ts";
import { decideRole, identityOf, SSO_REFUSALS } from "#app/platform/staff/sso-policy.ts";
import { audited } from "#test/platform/audit/trail.ts";
import {
  isSignedIn,
  PASSWORD,
  signedIn,
  signedOutPage,
  signIn,
  visitor,
} from "#test/support/console.ts";
import { startAppWithProvider } from "./identity-provider.ts";

const CLIENT = {
  OIDC_ISSUER: "https://id.example.com",
  OIDC_CLIENT_ID: "a",
  OIDC_CLIENT_SECRET: "b",
};
const DOMAIN = { OIDC_ALLOWED_DOMAINS: "@Example.com" };
const GROUPS = { ...DOMAIN, OIDC_ROLE_GROUPS: "admin=Billing admins, support=helpdesk" };

/** Goes through the provider as `login`, and returns the heading or the problem that follows. */
async function singleSignOn(page, login) {
  await page.context().clearCookies();
  await page.goto("/audit?action=staff");
  await page.getByRole("link", { name: "Continue with single sign-on" }).click();
  await page.getByLabel("Login").fill(login);
  await page.getByRole("button", { name: "Log in" }).click();
  await page.waitForURL(/\/audit\?action=staff$|problem=/);

  return page.url().includes("problem=")
    ? page.getByRole("alert").first().innerText()
    : page.locator("h1").innerText();
}

const rolesIn = async (app) =>
  (await listStaff(app.inspector)).map(({ email, role }) => `${email} ${role}`);

test("groups give a role, change it, and take it away", async () => {
  const people = { agent: { name: "Sample agent", groups: ["everyone", "helpdesk"] } };
  const { app, open } = await startAppWithProvider(people, GROUPS);
  open();
  const page = await signedOutPage(app);

  expect(await singleSignOn(page, "agent")).toBe("Audit");
  expect(await listStaff(app.inspector)).toMatchObject([
    { name: "Sample agent", role: "support", hasSso: true, hasPassword: false },
  ]);

  people.agent.groups.push("Billing admins");
  expect(await singleSignOn(page, "agent")).toBe("Audit");
  expect(await rolesIn(app)).toEqual(["agent@example.com admin"]);

  people.agent.groups = ["helpdesk"];
  expect(await singleSignOn(page, "agent")).toBe(SSO_REFUSALS.last_admin);

  people.agent.groups = ["everyone"];
  expect(await singleSignOn(page, "agent")).toBe(SSO_REFUSALS.no_role);

  const entries = (await audited(app)).filter(({ actor }) => actor !== "system");
  expect(entries.map(({ actor, action }) => `${actor} ${action}`)).toEqual([
    "sso staff.added",
    "agent@example.com staff.signed_in",
    "sso staff.role_changed",
    "agent@example.com staff.signed_in",
    "anonymous sign_in.failed",
    "anonymous sign_in.failed",
  ]);
});

test("without groups, only invited people with a confirmed address come in", async () => {
  const people = {
    invited: { email: "Invited@Example.com" },
    pretender: { email: "invited@example.com", email_verified: false },
    outsider: { email: "outsider@example.org" },
  };
  const { app, open } = await startAppWithProvider(people, DOMAIN);
  open();
  const page = await signedOutPage(app);
  const email = "invited@example.com";
  await addStaff(app.inspector, COMMAND_LINE, { email, role: "engineer" });

  expect(await singleSignOn(page, "pretender")).toBe(SSO_REFUSALS.unverified);
  expect(await singleSignOn(page, "outsider")).toBe(SSO_REFUSALS.domain);
  expect(await singleSignOn(page, "stranger")).toBe(SSO_REFUSALS.no_role);
  expect(await singleSignOn(page, "invited")).toBe("Audit");

  await disableStaff(app.inspector, COMMAND_LINE, { email });
  expect(await singleSignOn(page, "invited")).toBe(SSO_REFUSALS.disabled);
  expect(await rolesIn(app)).toEqual(["invited@example.com engineer"]);
});

test("a provider that is down stops no password, and is found when it is back", async () => {
  const { app, open } = await startAppWithProvider({});

  expect((await visitor(app).get("/sign-in/sso")).location).toBe("/sign-in?problem=failed");
  expect(await isSignedIn(await signedIn(app, "admin"))).toBe(true);

  open();
  expect((await visitor(app).get("/sign-in/sso")).location).toMatch(/\/auth\?.*code_challenge=/);
});

test("an answer that this browser never asked for signs nobody in", async () => {
  const { app, open } = await startAppWithProvider({});
  open();

  const { location } = await visitor(app).get("/api/auth/callback/oidc?code=a&state=b");

  expect(location).toBe("/sign-in?problem=failed");
});

test("when single sign-on is required, a right password is refused", async () => {
  const { app } = await startAppWithProvider({}, { OIDC_REQUIRED: "true" });
  const email = "admin@example.com";
  await addStaff(app.inspector, COMMAND_LINE, { email, role: "admin", password: PASSWORD });

  expect((await signIn(visitor(app), email)).status).toBe(403);
  expect((await visitor(app).get("/sign-in")).text).not.toContain('type="password"');
});

test.each([
  ["a look-alike domain", GROUPS, { email: "a@notexample.com" }, { problem: "domain" }],
  ["a subdomain", GROUPS, { email: "a@sub.example.com" }, { problem: "domain" }],
  ["one group sent as text", GROUPS, { groups: "helpdesk" }, { role: "support" }],
  ["a default role", { ...GROUPS, OIDC_DEFAULT_ROLE: "viewer" }, {}, { role: "viewer" }],
  [
    "another claim",
    { ...GROUPS, OIDC_GROUPS_CLAIM: "roles" },
    { roles: ["helpdesk"] },
    { role: "support" },
  ],
  ["no word on the address", DOMAIN, { email_verified: undefined }, { problem: "unverified" }],
  [
    "no word, but trusted",
    { OIDC_TRUST_EMAIL: "true" },
    { email_verified: undefined },
    { role: "engineer" },
  ],
  [
    "denied, though trusted",
    { OIDC_TRUST_EMAIL: "true" },
    { email_verified: "false" },
    { problem: "unverified" },
  ],
])("an engineer signing on with %s", (_name, env, claims, expected) => {
  const settings = parseSettings({ ...CLIENT, ...env });
  const identity = identityOf(settings, {
    email: "a@example.com",
    email_verified: true,
    ...claims,
  });

  expect(decideRole(settings, identity, "engineer")).toEqual(expected);
});

test.each([
  [{ OIDC_ISSUER: "https://id.example.com" }, "OIDC_CLIENT_ID: Required"],
  [{ OIDC_REQUIRED: "true" }, "OIDC_ISSUER: Required"],
  [{ ...CLIENT, OIDC_ISSUER: "http://id.example.com" }, "OIDC_ISSUER: Must use https"],
  [{ ...CLIENT, OIDC_DEFAULT_ROLE: "viewer" }, "OIDC_ALLOWED_DOMAINS: Required"],
  [{ ...CLIENT, OIDC_ROLE_GROUPS: "owner=founders" }, "OIDC_ROLE_GROUPS: Expected ROLE=GROUP"],
  [{ ...CLIENT, OIDC_ROLE_GROUPS: "founders" }, "OIDC_ROLE_GROUPS: Expected ROLE=GROUP"],
])("unsafe or partial settings are refused at start: %j", (env, message) => {
  expect(() => parseSettings(env)).toThrow(message);
});
