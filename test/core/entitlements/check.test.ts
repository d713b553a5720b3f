import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";

test("a free account is blocked, and told what it needs", async () => {
  const { api, check } = await startApp();
  await api.put("/accounts/acme", { name: "Acme" });

  expect(await check("acme", "export")).toMatchObject({
    allowed: false,
    reason: "not_in_plan",
    message: "Export CSV needs Pro. Your plan is Free.",
    source: null,
    plan: "free",
    version: 1,
  });
  expect(await check("acme", "dashboards")).toMatchObject({ allowed: true, source: "default" });
});

test("a paying account is allowed, by its own id or its customer's", async () => {
  const { buy, check } = await startApp();
  const { customer } = await buy("acme");

  const allowed = { allowed: true, reason: "granted", source: "plan", plan: "pro", until: null };
  expect(await check("acme", "export")).toMatchObject(allowed);
  expect(await check(customer.id, "export")).toMatchObject(allowed);
});

test("missing data is blocked, saying what is missing", async () => {
  const { buy, check } = await startApp();
  await buy("acme");

  expect(await check("nobody", "export")).toMatchObject({
    allowed: false,
    reason: "unknown_account",
  });
  for (const feature of ["teleport", "constructor", "__proto__"]) {
    expect(await check("acme", feature)).toMatchObject({
      allowed: false,
      reason: "unknown_feature",
    });
  }
});

test("an unknown account gets the default plan where policy says so", async () => {
  const { check } = await startApp({
    catalog: `${CATALOG}policy: { unknown_accounts: default_plan }`,
  });

  expect(await check("nobody", "dashboards")).toMatchObject({ allowed: true, version: 0 });
  expect(await check("nobody", "export")).toMatchObject({ allowed: false, reason: "not_in_plan" });
});

test("a failed renewal gives grace, which ends by the clock with no job running", async () => {
  const { billing, buy, check, clock, deliver } = await startApp();
  const { subscription } = await buy("acme");
  clock.set(subscription.items.data[0].current_period_end * 1000);
  billing.renew(subscription.id, { payment: "fails" });
  await deliver();

  const until = clock.in(3 * DAY);
  expect(await check("acme", "export")).toMatchObject({ allowed: true, source: "grace", until });

  clock.set(until);
  expect(await check("acme", "export")).toMatchObject({ allowed: false, reason: "payment_failed" });
});

test("a dispute, whose event names no customer, takes access until it is won", async () => {
  const { billing, buy, check, deliver } = await startApp();
  const { invoice } = await buy("acme");

  const dispute = billing.dispute(invoice.id);
  await deliver();
  expect(await check("acme", "export")).toMatchObject({ allowed: false, reason: "disputed" });

  billing.closeDispute(dispute.id, { status: "won" });
  await deliver();
  expect(await check("acme", "export")).toMatchObject({ allowed: true });
});

test("a replica that has answered for an account sees each later change at once", async () => {
  const app = await startApp();
  const replica = await app.startAnother({ worker: false });
  const { subscription, customer } = await app.buy("acme");
  const plans = () =>
    Promise.all(["acme", customer.id].map(async (id) => (await replica.check(id, "export")).plan));
  expect([await plans(), await plans()].flat()).toEqual(["pro", "pro", "pro", "pro"]);

  app.billing.changePlan(subscription.id, { price: "price_team" });
  await app.deliver();
  expect(await plans()).toEqual(["team", "team"]);

  await app.api.put("/accounts/heir", { stripeCustomerId: customer.id });
  expect(await plans()).toEqual(["free", "team"]);
});
