import { describe, expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { createProductDatabase } from "#test/support/product.ts";
import { startWriting, TABLE } from "./writing.ts";

const REPAIR = "/accounts/acme/repair";

const WITH_SUBSCRIPTION = `select id as account_id, stripe_subscription_id, plan, status, quantity,
  period_end, trial_end from users`;

async function cancel(app, { subscription }) {
  app.billing.cancel(subscription.id);
  await app.deliver();
  await app.pass();
}

describe("a row that we cannot explain", () => {
  test.each([
    ["a word that is no plan", { plan: "LIFETIME", status: "active" }],
    ["a plan that Stripe never sold it", { plan: "pro", status: "active" }],
  ])("with %s is never written for an unlock, or when that runs out", async (_, columns) => {
    const app = await startWriting();
    await app.product.put("acme", columns);
    const before = await app.row("acme");
    await app.compare();
    expect(await app.finding("acme")).toMatchObject({ confirmed: false, severity: "low" });

    expect(await app.unlock("acme", { plan: "team" })).toMatchObject({ reach: "none" });
    await app.pass(HOUR);
    await app.compare();

    expect([await app.row("acme"), await app.writes("acme")]).toEqual([before, []]);
  });

  test("is repaired by a person who has seen the warning, and by nobody else", async () => {
    const app = await startWriting();
    await app.product.put("acme", { plan: "pro", status: "active" });

    expect((await app.api.post(REPAIR, {})).body.error.message).toContain("preview the repair");
    const { warning, fingerprint } = (await app.api.get(REPAIR)).body;
    expect(warning).toContain("may have been given on purpose");

    expect((await app.api.post(REPAIR, { fingerprint })).status).toBe(200);
    expect(await app.row("acme")).toMatchObject({ plan: "free" });
  });

  test("whose finding is acknowledged is untouched by an event and by an unlock", async () => {
    const app = await startWriting({ mode: "unlocks" });
    const bought = await app.payer("acme");
    await cancel(app, bought);
    const before = await app.row("acme");
    const { id, confirmed } = await app.finding("acme");
    await app.api.post(`/drift/${id}/acknowledge`, { note: "Comped by sales" });

    await app.touch(bought);
    await app.unlock("acme", { plan: "team" });
    await app.pass();
    await app.pass(HOUR);

    expect([confirmed, await app.row("acme")]).toEqual([true, before]);
    expect(await app.finding("acme")).toMatchObject({ id, status: "acknowledged" });
  });
});

describe("access is not taken", () => {
  test("from a row that the product has granted, by follow mode or by a person", async () => {
    const app = await startWriting();
    const bought = await app.payer("acme");
    await app.product.put("acme", { granted_by: "Lifetime deal" });

    await cancel(app, bought);
    const { reach, reachReason } = await app.unlock("acme", { block: "all" });

    expect([reach, reachReason]).toEqual(["none", expect.stringContaining("Lifetime deal")]);
    expect((await app.api.post(REPAIR, {})).status).toBe(409);
    expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
  });

  test("from the product's own trial when a first card is declined", async () => {
    const app = await startWriting();
    await app.product.put("acme", {
      plan: "pro",
      status: "trialing",
      trial_end: app.clock.in(5 * DAY),
    });
    const before = await app.row("acme");

    const { subscription } = await app.buy("acme", "price_pro", { payment: "fails" });
    await app.pass();
    app.billing.expireIncomplete(subscription.id);
    await app.deliver();
    await app.pass();

    expect([await app.row("acme"), await app.unresolvedFindings()]).toEqual([before, []]);
    expect(await app.check("acme", "export")).toMatchObject({ allowed: true, source: "trial" });

    await app.pass(5 * DAY);
    expect(await app.finding("acme")).toMatchObject({
      kind: "access_without_payment",
      confirmed: true,
    });
    expect(await app.row("acme")).toEqual(before);
  });

  test("from the product's own trial on a row that still names an ended trial of Stripe's", async () => {
    const app = await startWriting({ section: { query: WITH_SUBSCRIPTION } });
    const bought = await app.payer("acme", "price_pro", { trialDays: 7 });
    await cancel(app, bought);
    await app.product.put("acme", {
      stripe_subscription_id: bought.subscription.id,
      plan: "pro",
      status: "trialing",
      trial_end: app.clock.in(30 * DAY),
    });

    expect((await app.api.post(REPAIR, {})).status).toBe(409);
    expect(await app.check("acme", "export")).toMatchObject({ allowed: true, source: "trial" });
  });

  test("from the seats of the larger of two subscriptions to one plan", async () => {
    const app = await startWriting();
    await app.payer("acme", "price_team", { quantity: 5 });
    const before = await app.row("acme");

    await app.buy("acme", "price_team", { quantity: 1 });
    await app.pass();
    expect(await app.row("acme")).toEqual(before);
  });

  test("from a subscriber who has since made a payment that no subscription explains", async () => {
    const app = await startWriting();
    const bought = await app.payer("acme");
    app.billing.checkoutWithoutSubscription({ customer: bought.customer.id, mode: "payment" });

    await cancel(app, bought);

    expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
    expect((await app.api.get(REPAIR)).body.obstacle).toContain("paid $5");
  });

  test("with a key that may not read charges", async () => {
    const app = await startWriting();
    const bought = await app.payer("acme");
    app.stripe.faults.fail("forbidden", { match: "/charges" });

    await cancel(app, bought);

    expect((await app.api.get(REPAIR)).body.obstacle).toContain("may not read Charges");
    expect(await app.row("acme")).toMatchObject({ plan: "pro" });
  });

  test.each([{ feature: "sso" }, { plan: "team" }])(
    "from 25 seats that our late webhook has yet to tell of, by an override of %j",
    async (terms) => {
      const app = await startWriting();
      const { subscription } = await app.payer("acme", "price_pro", { quantity: 5 });
      app.billing.withoutEvents(() => app.billing.changePlan(subscription.id, { quantity: 25 }));
      await app.product.put("acme", { quantity: 25 });

      await app.unlock("acme", terms);
      expect(await app.row("acme")).toMatchObject({ quantity: 25 });
      await app.pass(HOUR);
      expect(await app.row("acme")).toMatchObject({ plan: "pro", quantity: 25 });
    },
  );

  test("beyond the plan that a cancellation ended", async () => {
    const app = await startWriting();
    const bought = await app.payer("acme", "price_team");
    app.billing.changePlan(bought.subscription.id, { price: "price_pro" });
    await app.deliver();
    await app.pass();
    await app.product.put("acme", { plan: "team" });

    await cancel(app, bought);

    expect(await app.row("acme")).toMatchObject({ plan: "team", status: "active" });
    expect(await app.unresolvedFindings()).toEqual(["acme access_without_payment"]);
  });

  test("by a statement that lowers a value which the repair did not mean to", async () => {
    const sql =
      "update users set plan = :plan, status = :status, quantity = 1 where id = :account_id";
    const app = await startWriting({ mode: "manual", write: { sql } });
    await app.payer("acme", "price_team", { quantity: 9 });
    await app.product.put("acme", { status: "unpaid" });

    expect((await app.api.post(REPAIR, {})).body.error.message).toContain('quantity from "9" to 1');
    expect(await app.row("acme")).toMatchObject({ status: "unpaid", quantity: 9 });
  });
});

test("a link that rests on a Checkout reference alone is not written on", async () => {
  const app = await startWriting();
  await app.product.put("acme", { email: "owner@example.com" });
  await app.product.put("globex", { email: "Globex@example.com" });
  app.billing.checkout({
    price: "price_pro",
    clientReferenceId: "acme",
    email: "other@example.com",
  });
  app.billing.checkout({
    price: "price_pro",
    clientReferenceId: "globex",
    email: "globex@example.com",
  });
  await app.deliver();
  await app.pass();

  expect(await app.row("globex")).toMatchObject({ plan: "pro" });
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
  expect((await app.api.post(REPAIR, {})).body.error.message).toContain(
    "link the customer by hand",
  );
  expect(await app.row("acme")).toMatchObject({ plan: "free" });
});

test("with a replica that lags, both a downgrade and its reversal are written", async () => {
  const [product, replica] = [
    await createProductDatabase(TABLE),
    await createProductDatabase(TABLE),
  ];
  const app = await startWriting({ product, env: { PRODUCT_DATABASE_URL: replica.url } });
  const { subscription } = await app.payer("acme");
  await replica.put("acme", await product.row("acme"));

  app.billing.renew(subscription.id, { payment: "fails" });
  app.billing.markUnpaid(subscription.id);
  await app.deliver();
  await app.pass();
  expect(await app.row("acme")).toMatchObject({ status: "unpaid" });

  app.billing.payOpenInvoices(subscription.id);
  await app.deliver();
  await app.pass();
  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
});

test("of an account's two rows, only the one that was compared may be touched", async () => {
  const tables = `create table subs (account text, sub text, plan text, status text);
    insert into subs values ('acme', 'sub_ended', 'pro', 'canceled'), ('acme', null, 'pro', 'incomplete')`;
  const query =
    "select account as account_id, sub as stripe_subscription_id, plan, status from subs";
  const start = (write) => startWriting({ mode: "manual", tables, section: { query }, write });

  const careless = await start({
    sql: "update subs set status = :status where account = :account_id",
  });
  await careless.buy("acme");
  expect((await careless.api.post(REPAIR, {})).body.error.message).toContain("touched 2 rows");

  const columns = { account_id: "account", stripe_subscription_id: "sub", status: "status" };
  const mapped = await start({ table: "subs", columns });
  const { subscription } = await mapped.buy("acme");
  await mapped.api.post(REPAIR, {});
  expect(await mapped.product.sql`select sub, status from subs order by status`).toEqual([
    { sub: subscription.id, status: "active" },
    { sub: "sub_ended", status: "canceled" },
  ]);
});

test("an account whose row is locked by the product holds up no other", async () => {
  const app = await startWriting();
  await app.product.sql`insert into users (id) values ('stuck'), ('acme')`;

  await app.product.sql.begin(async (holding) => {
    await holding`select from users where id = 'stuck' for update`;
    for (const account of ["stuck", "acme"]) {
      await app.api.post("/overrides", { account, plan: "pro", reason: "Pilot", hours: 1 });
    }
    await app.settle({ allowFailures: true });
    expect(await app.row("acme")).toMatchObject({ plan: "pro" });
    expect(await app.row("stuck")).toMatchObject({ plan: "free" });
  });

  await app.runDelayedJobs({ allowFailures: true });
  expect(await app.row("stuck")).toMatchObject({ plan: "pro" });
});

test("if our commit fails after the product's, the write is on record and is still put back", async () => {
  const app = await startWriting();
  await app.product.put("acme");
  const before = await app.row("acme");
  await app.inspector.postgres.unsafe(`alter table inspector.audit_entries
    add constraint fails check (action <> 'product.followed')`);

  await app.api.post("/overrides", { account: "acme", plan: "pro", reason: "Pilot", hours: 1 });
  await app.settle({ allowFailures: true });
  expect(await app.row("acme")).toMatchObject({ plan: "pro" });
  expect(await app.writes("acme")).toEqual(["product.write_started"]);

  app.clock.advance(HOUR);
  await app.runDelayedJobs({ allowFailures: true });
  expect(await app.row("acme")).toEqual(before);
});

test("while the write address is down, a locked payer is still found", async () => {
  const app = await startWriting({
    env: { PRODUCT_WRITE_DATABASE_URL: "postgres://sample@127.0.0.1:1/none" },
  });
  await app.product.put("acme");
  await app.buy("acme");

  app.clock.advance(HOUR);
  await app.runDelayedJobs({ allowFailures: true });

  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
});

test("while two accounts claim one subscription, follow mode takes from neither", async () => {
  const app = await startWriting();
  const { subscription } = await app.payer("acme");
  await app.product.put("globex");
  await app.compare();

  app.billing.patchSubscription(subscription.id, { metadata: { account_id: "globex" } });
  await app.deliver();
  await app.pass();

  expect(await app.unresolvedFindings()).toContain("acme link_conflict");
  expect([await app.writes("acme"), await app.writes("globex")]).toEqual([[], []]);
});

test("a payer's repair is rolled back if its word for the plan is one that the product gives away", async () => {
  const query = `select id as account_id, plan,
    case when plan = 'FRIEND' then 'A friend' end as granted_by from users`;
  const app = await startWriting({ mode: "manual", section: { query, plans: { FRIEND: "pro" } } });
  await app.product.put("acme");
  await app.buy("acme");

  const { body } = await app.api.post("/accounts/acme/repair", {});
  expect(body.error.message).toContain("its access was granted (A friend)");
  expect(await app.row("acme")).toMatchObject({ plan: "free" });
});
