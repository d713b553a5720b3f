import { expect, test } from "vitest";
import { approveOverride } from "#app/features/overrides/approval.server.ts";
import { grantOverride } from "#app/features/overrides/grant.server.ts";
import { grantInput } from "#app/features/overrides/input.ts";
import { countOverrides } from "#app/features/overrides/list.server.ts";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addStaff } from "#app/platform/staff/add-staff.server.ts";
import { authenticateKey, createApiKey } from "#app/platform/staff/api-keys.server.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { startWithAccount } from "./setup.ts";

const PRO = { plan: "pro" };

test("support grants up to 7 days and an admin up to 90; a millisecond more waits", async () => {
  const { grant, revoke, clock } = await startWithAccount();

  for (const [role, length, status] of [
    ["support", 7 * DAY, "active"],
    ["support", 7 * DAY + 1, "pending_approval"],
    ["admin", 90 * DAY, "active"],
    ["admin", 90 * DAY + 1, "pending_approval"],
    ["admin", 365 * DAY, "pending_approval"],
  ]) {
    const override = await grant(role, { ...PRO, expiresAt: clock.in(length) });
    expect([role, length, override.status]).toEqual([role, length, status]);
    await revoke(role, override);
  }
});

test("the catalogue sets the policy", async () => {
  const catalog = `${CATALOG}overrides: { support_days: 1, admin_days: 0, support_blocks: direct }`;
  const { grant, revoke, inDays } = await startWithAccount({ catalog });

  expect((await grant("support", PRO)).whyApproval).toBe(
    "Support may grant up to 1 day. This one lasts 2 days from its start.",
  );
  expect((await grant("admin", PRO)).status).toBe("pending_approval");

  const block = await grant("support", { block: "all", expiresAt: inDays(1) });
  expect(block.status).toBe("active");
  expect((await revoke("support", block)).status).toBe(200);
});

test("a request gives nothing until an admin approves it", async () => {
  const { grant, inDays, can, as, approve, inspector } = await startWithAccount();

  const request = await grant("support", { ...PRO, expiresAt: inDays(30) });
  expect(await can("export")).toBe(false);
  expect(await countOverrides(inspector)).toEqual({ awaitingApproval: 1, expiringSoon: 0 });
  expect((await as("support").post(`/overrides/${request.id}/approve`)).status).toBe(403);

  expect((await approve(request)).body).toMatchObject({
    status: "active",
    approvedBy: "key:admin",
  });
  expect(await can("export")).toBe(true);
  expect((await approve(request)).status).toBe(409);
});

test("a rejected, withdrawn or lapsed request can never be approved", async () => {
  const { grant, api, revoke, approve, clock, statusOf, can } = await startWithAccount();
  const ask = () => grant("support", { block: "all" });
  const [rejected, withdrawn, lapsed] = [await ask(), await ask(), await ask()];

  await api.post(`/overrides/${rejected.id}/reject`, { reason: "No grounds" });
  await revoke("support", withdrawn);
  expect([(await approve(rejected)).status, (await approve(withdrawn)).status]).toEqual([409, 409]);
  expect(await can("dashboards")).toBe(true);

  clock.advance(2 * DAY);
  expect((await approve(lapsed)).status).toBe(409);
  expect(await Promise.all([rejected, withdrawn, lapsed].map(statusOf))).toEqual([
    "rejected",
    "revoked",
    "lapsed",
  ]);
});

test("nobody approves their own request, through a key of their own making either", async () => {
  const { inspector, terms, inDays, grant, approve, api } = await startWithAccount();
  const long = { ...PRO, expiresAt: inDays(120) };

  const person = async (email) => {
    await addStaff(inspector, COMMAND_LINE, { email, role: "admin" });
    const [{ id }] =
      await inspector.postgres`select id from inspector.staff where email = ${email}`;
    return { name: email, role: "admin", personId: id, keyId: null, address: null };
  };
  const keyOf = async (owner) => {
    const { secret } = await createApiKey(inspector, owner, { name: "script", role: "admin" });
    return authenticateKey(inspector, secret, null);
  };
  const [first, second] = [await person("first@example.com"), await person("second@example.com")];
  const selves = [first, await keyOf(first), await keyOf(first)];

  for (const asker of selves) {
    const { value } = await grantOverride(inspector, asker, grantInput.parse(terms(long)));
    for (const approver of selves) {
      expect((await approveOverride(inspector, approver, value.id)).error?.code).toBe("forbidden");
    }
    expect((await approveOverride(inspector, second, value.id)).value.status).toBe("active");
  }

  expect((await approve(await grant("admin", long))).status).toBe(403);
  expect((await api.get("/audit?action=override.refused")).body.data).toHaveLength(10);
});

test("an extension supersedes, and a chain of them counts as one length", async () => {
  const app = await startWithAccount();
  const first = await app.grant("support", { ...PRO, expiresAt: app.inDays(4) });
  app.clock.advance(3 * DAY);

  const second = (await app.extend("support", first, 4)).body;
  expect(second).toMatchObject({ status: "active", supersedes: first.id });
  expect(await app.statusOf(first)).toBe("superseded");
  expect((await app.extend("support", first, 5)).status).toBe(409);
  expect((await app.extend("support", second, 1)).status).toBe(400);
  expect((await app.extend("admin", second, 363)).body.error.message).toContain("a year at most");

  const third = (await app.extend("support", second, 5)).body;
  expect(third.status).toBe("pending_approval");
  expect((await app.extend("support", second, 6)).status).toBe(409);
  expect((await app.check("acme", "export")).until).toBe(second.expiresAt);

  await app.approve(third);
  expect(await app.statusOf(second)).toBe("superseded");
  expect((await app.check("acme", "export")).until).toBe(third.expiresAt);
});

test("revoking an override withdraws its waiting extension", async () => {
  const { grant, extend, revoke, approve, can } = await startWithAccount();
  const override = await grant("support", PRO);
  const extension = (await extend("support", override, 30)).body;

  await revoke("admin", override);
  expect((await approve(extension)).status).toBe(409);
  expect(await can("export")).toBe(false);
});

test.each([
  ["the same plan, as the first expires", PRO, 0, "pending_approval"],
  ["the same plan, after a night's pause", PRO, 0.5, "pending_approval"],
  ["another plan", { plan: "team" }, 0, "pending_approval"],
  ["a feature of that plan", { feature: "export" }, 0, "pending_approval"],
  ["an unrelated feature", { feature: "sso" }, 0, "active"],
  ["the same plan, days later", PRO, 2, "active"],
])("five days of a plan, then five of %s", async (_name, effect, pauseDays, status) => {
  const { grant, inDays, clock } = await startWithAccount();
  await grant("support", { ...PRO, expiresAt: inDays(5) });
  clock.advance((5 + pauseDays) * DAY);

  expect((await grant("support", { ...effect, expiresAt: inDays(5) })).status).toBe(status);
});

test("grants scheduled end to end count as one, in any order and when they race", async () => {
  const { grant, inDays } = await startWithAccount();
  const stretch = (from) =>
    grant("support", { ...PRO, startsAt: inDays(from), expiresAt: inDays(from + 5) });

  const racing = await Promise.all([stretch(6), stretch(1)]);
  expect(racing.map(({ status }) => status).sort()).toEqual(["pending_approval", "scheduled"]);
});

test("revoking and granting again restarts nothing, but a prompt correction is free", async () => {
  const { grant, revoke, inDays, clock } = await startWithAccount();
  const mistake = await grant("support", { plan: "team", expiresAt: inDays(7) });
  clock.advance(5 * MINUTE);
  await revoke("support", mistake);

  const corrected = await grant("support", { ...PRO, expiresAt: inDays(7) });
  expect(corrected.status).toBe("active");

  clock.advance(6 * DAY);
  await revoke("support", corrected);
  expect((await grant("support", { ...PRO, expiresAt: inDays(7) })).whyApproval).toContain(
    "13 days",
  );
});

test("two requests that together pass a year cannot both be approved", async () => {
  const { grant, inDays, approve } = await startWithAccount();
  const first = await grant("support", { ...PRO, expiresAt: inDays(300) });
  const second = await grant("support", { ...PRO, startsAt: inDays(300), expiresAt: inDays(600) });

  expect([(await approve(first)).status, (await approve(second)).status]).toEqual([200, 409]);
});

test("support cannot lift, take over or outbid an admin's block", async () => {
  const { grant, revoke, extend, approve, can } = await startWithAccount();
  const placed = await grant("admin", { block: "export" });
  const approved = await grant("support", { block: "dashboards" });
  expect(approved.status).toBe("pending_approval");
  await approve(approved);

  for (const block of [placed, approved]) {
    expect((await revoke("support", block)).status).toBe(403);
    expect((await extend("support", block, 3)).status).toBe(403);
  }
  await grant("support", PRO);
  expect([await can("export"), await can("dashboards")]).toEqual([false, false]);

  await revoke("admin", placed);
  expect(await can("export")).toBe(true);
});
