import { describe, expect, test } from "vitest";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { startWithProduct } from "#test/support/product.ts";
import { startWriting, WRITES } from "./writing.ts";

const plans = async (app) =>
  (await app.product.sql`select plan from users order by id`).map(({ plan }) => plan);

describe.each(Object.entries(WRITES))("with %s", (_, write) => {
  test("the row follows a purchase, fewer seats, a renewal and a cancellation", async () => {
    const app = await startWriting({ write });
    await app.product.put("acme");
    const after = async (change) => {
      change();
      await app.deliver();
      await app.pass();
      return app.row("acme");
    };

    const { subscription } = await app.buy("acme", "price_team", { quantity: 3 });
    await app.pass();
    const bought = await app.row("acme");
    expect(bought).toMatchObject({ plan: "team", status: "active", quantity: 3 });

    const { id } = subscription;
    expect(await after(() => app.billing.changePlan(id, { quantity: 2 }))).toEqual({
      ...bought,
      quantity: 2,
    });

    app.clock.set(bought.period_end);
    expect((await after(() => app.billing.renew(id))).period_end > bought.period_end).toBe(true);
    expect(await after(() => app.billing.cancel(id))).toMatchObject({
      plan: "free",
      status: "canceled",
    });
    expect(await app.unresolvedFindings()).toEqual([]);
  });
});

test("the product's own handler goes first, and a row that it has put right is not written", async () => {
  const app = await startWriting();
  await app.product.put("acme");

  const { subscription } = await app.buy("acme");
  await app.pass(MINUTE);
  await app.compare();
  expect(await app.row("acme")).toMatchObject({ plan: "free" });

  const period_end = new Date(subscription.items.data[0].current_period_end * 1000);
  await app.product.put("acme", { plan: "pro", status: "active", period_end });
  await app.pass(MINUTE);
  expect(await app.writes("acme")).toEqual([]);
});

test("older drift waits for a person, whatever events arrive", async () => {
  const app = await startWriting();
  const bought = await app.payer("acme");
  await app.product.put("acme", { plan: "free", status: "canceled" });
  const before = await app.row("acme");

  await app.touch(bought);
  await app.pass();
  app.billing.changePlan(bought.subscription.id, { quantity: 2 });
  await app.deliver();
  await app.pass();
  await app.compare();

  expect(await app.row("acme")).toEqual(before);
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
});

test("the first event that we hear of an old subscription is no change to follow", async () => {
  const app = await startWriting();
  await app.product.put("acme");
  const purchase = { price: "price_pro", metadata: { account_id: "acme" } };
  const bought = app.billing.withoutEvents(() => app.billing.checkout(purchase));
  app.clock.advance(10 * DAY);

  await app.touch(bought);
  await app.pass();

  expect([await plans(app), await app.unresolvedFindings()]).toEqual([
    ["free"],
    ["acme paid_but_locked"],
  ]);
});

test("a cancellation whose event was missed is followed once a scan has seen it", async () => {
  const app = await startWriting();
  const { subscription } = await app.payer("acme");
  await app.api.post("/drift/scans", {});
  await app.settle();
  app.billing.withoutEvents(() => app.billing.cancel(subscription.id));
  app.clock.advance(DAY);

  await app.api.post("/drift/scans", {});
  await app.settle();
  await app.pass();

  expect(await plans(app)).toEqual(["free"]);
});

test("a new payer whom only the row links is followed too", async () => {
  const app = await startWriting();
  const { customer } = app.billing.checkout({ price: "price_pro" });
  await app.deliver();
  await app.pass();

  await app.product.put("acme", { stripe_customer_id: customer.id });
  await app.pass();

  expect(await plans(app)).toEqual(["pro"]);
});

test("a cancellation during an unlock of the same plan is followed when the unlock ends", async () => {
  const app = await startWriting();
  const { subscription } = await app.payer("acme");
  await app.unlock("acme");
  app.billing.cancel(subscription.id);
  await app.deliver();

  await app.pass();
  expect(await plans(app)).toEqual(["pro"]);
  await app.pass(HOUR);
  expect(await plans(app)).toEqual(["free"]);
});

test("in unlocks mode, a change in Stripe is only a finding", async () => {
  const app = await startWriting({ mode: "unlocks" });
  await app.product.put("acme");

  await app.buy("acme");
  await app.pass();

  expect([await plans(app), await app.unresolvedFindings()]).toEqual([
    ["free"],
    ["acme paid_but_locked"],
  ]);
});

test("the row follows an override's start and its expiry", async () => {
  const app = await startWriting();
  await app.product.put("acme");
  await app.unlock("acme", {
    plan: "pro",
    startsAt: app.clock.in(HOUR),
    expiresAt: app.clock.in(2 * HOUR),
  });
  expect(await plans(app)).toEqual(["free"]);

  await app.pass(HOUR);
  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });

  await app.pass(HOUR);
  expect(await plans(app)).toEqual(["free"]);
});

test("a product that locks by date stays open when an override is extended", async () => {
  const app = await startWithProduct({
    tables: "create table users (id text primary key, paid_until timestamptz)",
    section: {
      query: `select id as account_id, paid_until as period_end,
        paid_until > now() as has_access from users`,
      write: {
        mode: "follow",
        sql: "update users set paid_until = :period_end where id = :account_id",
      },
    },
  });
  await app.product.put("acme");
  await app.compare();
  const grant = { account: "acme", plan: "pro", reason: "Pilot", hours: 2 };
  const { body: granted } = await app.api.post("/overrides", grant);
  await app.settle();

  const expiresAt = app.clock.in(48 * HOUR);
  await app.api.post(`/overrides/${granted.id}/extend`, { expiresAt, reason: "Longer pilot" });
  await app.settle();

  expect((await app.product.row("acme")).paid_until).toEqual(new Date(expiresAt));
});

test("an account is not downgraded for being seen, or before its customer is read", async () => {
  const app = await startWriting();
  const { customer } = app.billing.withoutEvents(() =>
    app.billing.checkout({ price: "price_team" }),
  );
  await app.product.put("comped", { plan: "team", status: "active" });
  await app.product.put("unread", {
    plan: "team",
    status: "active",
    stripe_customer_id: customer.id,
  });
  app.stripe.faults.fail("unauthorized");

  await app.compare();
  await app.api.post("/overrides", { account: "unread", plan: "pro", reason: "Pilot", hours: 2 });
  await app.settle({ allowFailures: true });

  expect(await plans(app)).toEqual(["team", "team"]);
});

test.each([
  ["apply", "free"],
  ["skip", "pro"],
])("a wave of downgrades stops before the first, and resumes with %s", async (downgrades, plan) => {
  const app = await startWriting({ limit: 2 });
  const stops = [];
  app.inspector.listeners = {
    ...app.inspector.listeners,
    onFollowStopped: [async (_, stop) => void stops.push(stop)],
  };
  const payers = [await app.payer("a"), await app.payer("b"), await app.payer("c")];

  for (const { subscription } of payers) app.billing.cancel(subscription.id);
  await app.product.put("d");
  await app.buy("d", "price_team");
  await app.pass();

  expect(await plans(app)).toEqual(["pro", "pro", "pro", "team"]);
  expect(stops).toEqual([{ message: expect.stringContaining("3 accounts would lose it") }]);
  expect((await app.api.get("/product/follow")).body).toMatchObject({
    state: "stopped",
    waiting: 3,
  });

  const resume = (role) => app.as(role).post("/product/follow/resume", { downgrades });
  expect((await resume("support")).status).toBe(403);
  expect((await resume("engineer")).body).toMatchObject({ state: "following", waiting: 0 });
  await app.settle();
  await app.compare();
  await app.pass();
  expect(await plans(app)).toEqual([plan, plan, plan, "team"]);
});
