import { expect, test } from "vitest";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { authenticateKey, createApiKey, leasedKey } from "#app/platform/staff/api-keys.server.ts";
import { findPerson, listStaff } from "#app/platform/staff/directory.server.ts";
import { firstAdminLink } from "#app/platform/staff/first-admin.server.ts";
import { listApiKeys, revokeApiKey } from "#app/platform/staff/manage-keys.server.ts";
import { disableStaff } from "#app/platform/staff/manage-staff.server.ts";
import { sweepSignIns } from "#app/platform/staff/module.server.ts";
import { apiKeys } from "#db/schema/keys.ts";
import { oneTimeLinks, throttles } from "#db/schema/staff.ts";
import { audited } from "#test/platform/audit/trail.ts";
import { startApp } from "#test/support/app.ts";
import { isSignedIn, PASSWORD, signedIn, signIn, visitor } from "#test/support/console.ts";

const tokenOf = (link) => new URL(link).searchParams.get("token");

const makeKey = async (person, role) =>
  (await person.submit("/keys", "create", { name: role, role })).body.value;

const statusWith = async (app, { secret }) =>
  (await visitor(app).request("/api/v1/audit", { headers: { authorization: `Bearer ${secret}` } }))
    .status;

async function twoAdmins() {
  const app = await startApp();
  const admin = await signedIn(app, "admin");
  return { app, admin, other: await signedIn(app, "admin", { email: "other@example.com" }) };
}

test("a new role and a disabling hold from the next request on another replica", async () => {
  const { app, admin, other } = await twoAdmins();
  const elsewhere = visitor(await app.startAnother(), other.cookies);
  const { email } = other;
  const tryKey = async () =>
    (await elsewhere.submit("/keys", "create", { name: "A", role: "app" })).status;
  expect(await tryKey()).toBe(200);

  await admin.submit("/staff", "changeRole", { email, role: "viewer", reason: "Moved teams" });
  expect(await tryKey()).toBe(403);

  await admin.submit("/staff", "disable", { email });
  expect(await isSignedIn(elsewhere)).toBe(false);
  expect((await signIn(elsewhere, email)).body.error.message).toMatch("disabled");

  await admin.submit("/staff", "enable", { email });
  expect(await isSignedIn(elsewhere)).toBe(false);
  expect((await signIn(elsewhere, email)).location).toBe("/");

  expect(await audited(app, "staff.role_changed")).toMatchObject([
    {
      actor: admin.email,
      reason: "Moved teams",
      before: { role: "admin" },
      after: { role: "viewer" },
    },
  ]);
});

test("the last admin stays, and an admin who was only invited does not count", async () => {
  const admin = await signedIn(await startApp(), "admin");
  const { email } = admin;
  await admin.submit("/staff", "invite", { email: "new@example.com", role: "admin" });

  expect((await admin.submit("/staff", "disable", { email })).status).toBe(409);
  expect((await admin.submit("/staff", "changeRole", { email, role: "support" })).status).toBe(409);
});

test("of two admins disabled at the same moment, one remains", async () => {
  const { app, admin, other } = await twoAdmins();

  await Promise.all(
    [admin, other].map(({ email }) => disableStaff(app.inspector, COMMAND_LINE, { email })),
  );

  const statuses = (await listStaff(app.inspector)).map(({ status }) => status);
  expect(statuses).toEqual(["active", "disabled"]);
});

test("a reset link replaces the one before, and using it ends other sessions", async () => {
  const { app, admin, other } = await twoAdmins();
  const reset = async () =>
    tokenOf((await admin.submit("/staff", "resetLink", { email: other.email })).body.value.link);
  const [older, newer] = [await reset(), await reset()];
  const set = (token) =>
    visitor(app).submit("/set-password", "set", { token, password: "another password" });

  expect((await set(older)).status).toBe(404);
  expect((await set(newer)).location).toBe("/");
  expect(await isSignedIn(other)).toBe(false);
  expect((await signIn(other, other.email, PASSWORD)).status).toBe(401);
  expect(JSON.stringify(await audited(app))).not.toContain(newer);
});

test("an address is invited once, in any letter case", async () => {
  const admin = await signedIn(await startApp(), "admin");

  const again = await admin.submit("/staff", "invite", {
    email: "ADMIN@example.com",
    role: "viewer",
  });

  expect(again.body.error.message).toBe("admin@example.com is already a member of staff.");
});

test("of the links that two replicas print, one makes the first admin", async () => {
  const app = await startApp();
  const links = [await firstAdminLink(app.inspector), await firstAdminLink(app.inspector)];
  const claim = (token, n) =>
    visitor(app).submit("/first-admin", "create", {
      token,
      email: `first${n}@example.com`,
      password: PASSWORD,
    });

  expect((await claim("a guess", 0)).status).toBe(404);
  const answers = await Promise.all(links.map(tokenOf).map(claim));

  expect(answers.filter(({ location }) => location === "/")).toHaveLength(1);
  expect(await listStaff(app.inspector)).toMatchObject([{ role: "admin", status: "active" }]);
  expect(await firstAdminLink(app.inspector)).toBeNull();
});

test("a key belongs to its maker, and its secret is kept nowhere", async () => {
  const app = await startApp();
  const admin = await signedIn(app, "admin");

  const { secret } = await makeKey(admin, "admin");

  const { id } = await findPerson(app.inspector, admin.email);
  const stored = [await app.inspector.db.select().from(apiKeys), await audited(app)];
  expect(await authenticateKey(app.inspector, secret, null)).toMatchObject({ personId: id });
  expect(JSON.stringify(stored) + (await admin.get("/keys")).text).not.toContain(secret.slice(10));
});

test("the product's key, in steady use on another replica, fails once it is revoked", async () => {
  const app = await startApp();
  const replica = await app.startAnother();
  const { id, secret } = await createApiKey(app.inspector, COMMAND_LINE, {
    name: "Shop",
    role: "app",
  });
  const isAccepted = async () =>
    Boolean(
      leasedKey(replica.inspector, secret, null) ??
        (await authenticateKey(replica.inspector, secret, null)),
    );
  expect(await isAccepted()).toBe(true);

  const steadyUse = setInterval(isAccepted, 5);
  await revokeApiKey(app.inspector, COMMAND_LINE, { id });
  clearInterval(steadyUse);

  expect(await isAccepted()).toBe(false);
});

test("a revoked key fails on its next request to another replica", async () => {
  const app = await startApp();
  const [admin, replica] = [await signedIn(app, "admin"), await app.startAnother()];
  const key = await makeKey(admin, "viewer");
  expect(await statusWith(replica, key)).toBe(200);

  await admin.submit("/keys", "revoke", { id: key.id });

  expect(await statusWith(replica, key)).toBe(401);
});

test("keys lose the rights that their maker loses, but the product's key lives on", async () => {
  const { app, admin, other } = await twoAdmins();
  for (const role of ["admin", "engineer", "support", "viewer", "app"]) await makeKey(other, role);
  const live = async () =>
    (await listApiKeys(app.inspector)).filter((key) => !key.revokedAt).map((key) => key.role);

  await admin.submit("/staff", "changeRole", { email: other.email, role: "engineer" });
  expect(await live()).toEqual(["app", "engineer", "viewer"]);

  await admin.submit("/staff", "disable", { email: other.email });
  expect(await live()).toEqual(["app"]);
});

test("a key's last use is noted to the minute", async () => {
  const app = await startApp();
  const lastUsed = async () => (await listApiKeys(app.inspector))[0].lastUsedAt;
  await app.keyFor("admin");
  expect(await lastUsed()).toBeNull();

  for (const _use of ["first", "a minute later"]) {
    await app.api.get("/audit");
    await expect.poll(lastUsed).toBe(app.clock.in(0));
    app.clock.advance(MINUTE);
  }
});

test("the sweep drops what has lapsed, and keeps live sessions", async () => {
  const app = await startApp();
  const { db } = app.inspector;
  const admin = await signedIn(app, "admin");
  await admin.submit("/staff", "invite", { email: "new@example.com", role: "viewer" });
  const countsAfterSweep = async () => {
    await sweepSignIns.run(app.inspector, {});
    return [await db.$count(oneTimeLinks), await db.$count(throttles)];
  };

  expect(await countsAfterSweep()).toEqual([1, 1]);
  app.clock.advance(2 * DAY);
  expect(await countsAfterSweep()).toEqual([0, 0]);
  expect(await isSignedIn(admin)).toBe(true);
});
