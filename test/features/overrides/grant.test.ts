import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startWithAccount } from "./setup.ts";

test("each kind of override has its effect, and revoking it takes that back", async () => {
  const { grant, revoke, check } = await startWithAccount();
  const cases = [
    [{ plan: "team" }, "Team plan", "sso", { allowed: true, source: "override", plan: "team" }],
    [{ feature: "export" }, "Export CSV", "export", { allowed: true, plan: "free" }],
    [{ feature: "projects", limit: 5000 }, "Projects raised to 5,000", "projects", { limit: 5000 }],
    [
      { feature: "seats", limit: "unlimited" },
      "Seats raised to unlimited",
      "seats",
      { limit: null },
    ],
    [{ block: "dashboards" }, "View dashboards blocked", "dashboards", { reason: "blocked" }],
    [{ block: "all" }, "Account blocked", "projects", { allowed: false, reason: "blocked" }],
  ];

  for (const [effect, description, feature, answer] of cases) {
    const override = await grant("admin", effect);
    expect(override).toMatchObject({ status: "active", description });
    expect(await check("acme", feature)).toMatchObject(answer);

    expect((await revoke("admin", override)).body.status).toBe("revoked");
    expect(await check("acme", feature)).not.toMatchObject(answer);
  }
});

test("bad terms are refused with the cause, and nothing is stored", async () => {
  const { send, inDays, listed } = await startWithAccount();
  const pro = { plan: "pro" };
  const cases = [
    [{ plan: "proo" }, 'no plan "proo". Did you mean "pro"?'],
    [{ feature: "teleport" }, 'no feature "teleport"'],
    [{ block: "constructor" }, 'no feature "constructor"'],
    [{ feature: "export", limit: 5 }, "is on or off"],
    [{ feature: "projects" }, "is a limit"],
    [{ feature: "projects", limit: -1 }, "whole number"],
    [{ feature: "projects", limit: 1.5 }, "whole number"],
    [{ ...pro, limit: 5 }, "needs the feature"],
    [{ ...pro, feature: "sso" }, "one effect, not plan and feature"],
    [{}, "Give one of"],
    [{ ...pro, expiresAt: inDays(0) }, "in the past"],
    [{ ...pro, expiresAt: undefined }, "needs an expiry"],
    [{ ...pro, expiresAt: "2030-01-01T00:00" }, "ISO 8601"],
    [{ ...pro, expiresAt: inDays(366) }, "a year at most"],
    [{ ...pro, startsAt: inDays(3) }, "after the start"],
    [{ ...pro, startsAt: inDays(400), expiresAt: inDays(401) }, "over a year away"],
    [{ ...pro, startAt: inDays(1) }, "startAt"],
    [{ ...pro, reason: " \n" }, "reason: Required"],
  ];

  for (const [terms, cause] of cases) {
    const { status, body } = await send("admin", terms);
    expect([status, body.error?.message]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect((await send("admin", { ...pro, account: "nobody" })).status).toBe(404);
  expect(await listed()).toEqual([]);
});

test("an override starts and expires to the millisecond, with no job running", async () => {
  const { grant, inDays, clock, can, statusOf, listed } = await startWithAccount({ worker: false });
  const override = await grant("support", { plan: "pro", startsAt: inDays(1) });
  const [start, expiry] = [Date.parse(override.startsAt), Date.parse(override.expiresAt)];

  for (const [time, allowed, status] of [
    [start - 1, false, "scheduled"],
    [start, true, "active"],
    [expiry - 1, true, "active"],
    [expiry, false, "expired"],
    [expiry + 1, false, "expired"],
  ]) {
    clock.set(time);
    expect([await can("export"), await statusOf(override)]).toEqual([allowed, status]);
    expect(await listed(`status=${status}`)).toHaveLength(1);
  }
});

test("no webhook or sync erases an override", async () => {
  const { buy, grant, billing, deliver, api, check } = await startWithAccount();
  const { customer, subscription } = await buy("acme");
  await grant("support", { account: customer.id, feature: "sso" });

  billing.cancel(subscription.id);
  await deliver();
  expect((await api.post("/accounts/acme/sync")).status).toBe(200);

  expect(await check("acme", "export")).toMatchObject({ allowed: false });
  expect(await check("acme", "sso")).toMatchObject({ allowed: true, source: "override" });
});

test("an override on an unlinked customer can be revoked once it has an account", async () => {
  const { buy, grant, api, revoke, can, listed } = await startWithAccount();
  const { customer } = await buy("unlinked", "price_pro", { metadata: {} });
  const override = await grant("support", { account: customer.id, feature: "sso" });

  await api.put("/accounts/acme", { stripeCustomerId: customer.id });
  expect(await can("sso")).toBe(true);
  expect(await listed("account=acme")).toHaveLength(1);

  await revoke("support", override);
  expect(await can("sso")).toBe(false);
});

test("retries with one Idempotency-Key make one override, even when they race", async () => {
  const { send, listed, inDays, clock } = await startWithAccount();
  const terms = { plan: "pro", expiresAt: inDays(1) };
  const key = { "Idempotency-Key": "ticket-1" };

  const answers = await Promise.all(Array.from({ length: 6 }, () => send("support", terms, key)));
  clock.advance(2 * DAY);
  answers.push(await send("support", terms, key));

  const [only, ...others] = await listed();
  expect(others).toEqual([]);
  for (const answer of answers)
    expect(answer).toMatchObject({ status: 201, body: { id: only.id } });

  expect((await send("support", { plan: "team" }, key)).status).toBe(409);
  expect((await send("admin", { plan: "team" }, key)).status).toBe(201);
});

test("a grant and its revocation are audited once each, with before and after", async () => {
  const { grant, revoke, api } = await startWithAccount();
  const override = await grant("support", { plan: "pro", ticket: "SAMPLE-1" });
  await revoke("admin", override);
  expect((await revoke("admin", override)).body.status).toBe("revoked");

  expect((await api.get("/audit?account=acme&limit=2")).body.data).toMatchObject([
    {
      actor: "key:admin",
      action: "override.revoked",
      reason: "Done",
      before: { status: "active" },
      after: { status: "revoked" },
    },
    {
      actor: "key:support",
      action: "override.granted",
      reason: "A test",
      before: null,
      after: { id: override.id, expiresAt: override.expiresAt, ticket: "SAMPLE-1" },
    },
  ]);
});

test("a failing audit insert rolls the grant back", async () => {
  const app = await startWithAccount({ env: { LOG_LEVEL: "silent" } });
  await app.inspector.postgres`
    alter table inspector.audit_entries add check (action <> 'override.granted')`;

  expect((await app.send("admin", { plan: "pro" })).status).toBeGreaterThanOrEqual(500);
  expect(await app.listed()).toEqual([]);
  expect(await app.check("acme", "export")).toMatchObject({ allowed: false, version: 1 });
});
