import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { registerAccounts } from "#app/core/accounts/register.server.ts";
import { raiseFindings, resolveFindings } from "#app/features/findings/lifecycle.server.ts";
import { findLockouts, reviewOverride } from "#app/features/overrides/review.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { findings } from "#db/schema/findings.ts";
import { startWithAccount } from "./setup.ts";

function register(inspector, ids) {
  const how = { cause: { kind: "account" } };
  const registrations = ids.map((id) => ({ id }));
  return transact(inspector, (tx) => registerAccounts(tx, registrations, how));
}

async function start() {
  const app = await startWithAccount();
  const { inspector } = app;

  return {
    ...app,
    async raise(kind, accountId = "acme") {
      const seen = { accountId, kind, subject: "", summary: "Seen", values: {}, revenue: {} };
      return (await transact(inspector, (tx) => raiseFindings(tx, [seen])))[0].id;
    },
    async resolve(id) {
      await transact(inspector, (tx) => resolveFindings(tx, eq(findings.id, id)));
      await app.settle();
    },
    outlook: async ({ id }) => (await reviewOverride(inspector, SYSTEM, id)).value.override.outlook,
  };
}

test("an unlock tied to a finding ends with it, extensions included", async () => {
  const { raise, resolve, grant, extend, statusOf, can, api } = await start();
  const finding = await raise("paid_but_locked");
  const untied = await grant("support", { feature: "sso" });
  const extended = (await extend("support", await grant("support", { plan: "pro", finding }), 3))
    .body;
  const waiting = (await extend("support", extended, 30)).body;

  await resolve(finding);

  expect(await Promise.all([extended, waiting, untied].map(statusOf))).toEqual([
    "finding_resolved",
    "finding_resolved",
    "active",
  ]);
  expect(await can("export")).toBe(false);
  expect((await api.get("/audit?action=override.ended")).body.data[0]).toMatchObject({
    actor: "system",
    reason: 'The finding "Paid but locked" was resolved.',
  });
});

test("an unlock that itself hides its finding runs to its expiry", async () => {
  const { raise, resolve, grant, statusOf, buy } = await start();
  const [overLimit, unpaid] = [await raise("over_limit"), await raise("access_without_payment")];
  const raised = await grant("support", { feature: "projects", limit: 50, finding: overLimit });
  const covered = await grant("support", { feature: "export", finding: unpaid });

  await buy("acme");
  await resolve(overLimit);
  await resolve(unpaid);

  expect([await statusOf(raised), await statusOf(covered)]).toEqual(["active", "finding_resolved"]);
});

test("a grant that races its finding's resolution never outlives it", async () => {
  const { raise, resolve, send, settle, listed } = await start();

  for (let round = 0; round < 5; round++) {
    const finding = await raise("paid_but_locked");
    const [answer] = await Promise.all([
      send("support", { plan: "pro", finding }),
      resolve(finding),
    ]);
    await settle();

    expect([201, 409]).toContain(answer.status);
    expect(await listed("status=active")).toEqual([]);
  }
});

test("only an unlock is tied, and only to an open finding of its own account", async () => {
  const { raise, resolve, send, api } = await start();
  await api.put("/accounts/other");
  const [own, foreign] = [await raise("paid_but_locked"), await raise("paid_but_locked", "other")];

  expect((await send("admin", { block: "all", finding: own })).status).toBe(400);
  expect((await send("admin", { plan: "pro", finding: foreign })).status).toBe(400);
  await resolve(own);
  expect((await send("admin", { plan: "pro", finding: own })).status).toBe(409);
});

test("an override is needless once a paid plan gives all of it", async () => {
  const { grant, buy, outlook } = await start();
  const [covered, beyond] = [
    await grant("admin", { plan: "pro" }),
    await grant("admin", { feature: "sso" }),
  ];
  expect(await outlook(covered)).toBe(null);

  await buy("acme");
  expect([await outlook(covered), await outlook(beyond)]).toEqual(["needless", null]);
});

test("staff are warned of an expiry that would lock out a payer, until another follows", async () => {
  const { grant, buy, inspector, inDays, outlook } = await start();
  await buy("payer", "price_unmapped");
  await grant("admin", { plan: "pro" });
  const covering = await grant("admin", { account: "payer", plan: "pro" });

  expect(await findLockouts(inspector)).toMatchObject([{ id: covering.id }]);

  const next = await grant("admin", {
    account: "payer",
    plan: "pro",
    startsAt: inDays(2),
    expiresAt: inDays(9),
  });
  expect(await findLockouts(inspector)).toEqual([]);
  expect(await outlook(next)).toBe("locks_out_payer");
});

test("a payer in arrears is warned of behind any number of harmless expiries", async () => {
  const { api, billing, buy, clock, deliver, grant, inDays, inspector } = await start();
  const { subscription } = await buy("late");
  clock.set(subscription.items.data[0].current_period_end * 1000);
  billing.renew(subscription.id, { payment: "fails" });
  await deliver();
  clock.set(Date.parse(inDays(2)));

  const accounts = Array.from({ length: 200 }, (_, index) => `free-${index}`);
  await register(inspector, accounts);
  const terms = { plan: "pro", reason: "An outage", expiresAt: inDays(1) };
  expect((await api.post("/overrides/bulk", { ...terms, accounts })).status).toBe(201);
  const covering = await grant("admin", { account: "late", plan: "pro" });

  expect(await findLockouts(inspector)).toMatchObject([{ id: covering.id }]);
});

test("lock-outs are found batch after batch, up to the number asked for", async () => {
  const { api, inDays, inspector, raise } = await start();
  const accounts = Array.from({ length: 25 }, (_, index) => `locked-${index}`);
  await register(inspector, accounts);
  for (const account of accounts) await raise("paid_but_locked", account);
  await api.post("/overrides/bulk", {
    plan: "pro",
    reason: "Drift",
    expiresAt: inDays(1),
    accounts,
  });

  const found = await findLockouts(inspector);
  expect(found.map(({ account }) => account).sort()).toEqual(accounts.toSorted());
  expect(await findLockouts(inspector, 6)).toEqual(found.slice(0, 6));
});

test("an unlock is not called needless while the product still locks the payer out", async () => {
  const { grant, buy, raise, outlook } = await start();
  await buy("acme");
  await raise("paid_but_locked");

  expect(await outlook(await grant("admin", { plan: "pro" }))).toBe("locks_out_payer");
});
