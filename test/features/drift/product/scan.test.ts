import { expect, test } from "vitest";
import { compareWithProduct } from "#app/features/drift/product/scan.server.ts";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { startWithProduct } from "#test/support/product.ts";

test("with no product attached, the comparison succeeds and reads nothing", async () => {
  const { inspector } = await startApp();
  expect(await compareWithProduct(inspector)).toEqual({ complete: true, problem: null, rows: 0 });
});

test("each planted fault is found, no healthy account is, and fixing them resolves their findings", async () => {
  const app = await startWithProduct();
  const { product } = app;
  await app.subscribe("healthy", { plan: " Pro", status: "ACTIVE" });
  await product.put("free");
  await app.subscribe("locked", { plan: "free", status: null });
  await app.subscribe("odd-plan", { plan: "gold" });
  await app.subscribe("odd-status", { status: "trialing" });
  await app.subscribe("odd-quantity", { quantity: 4 });
  const { customer } = await app.subscribe("sharer-a");
  await product.put("sharer-b", { stripe_customer_id: customer.id });
  await product.put("rider", { plan: "team", status: "active" });
  await product.put("ghost", { stripe_customer_id: "cus_fromTestMode" });
  await product.put("hoarder", { projects: 4 });
  await app.buy("rowless");

  expect(await app.compare()).toEqual({ complete: true, problem: null, rows: 11 });
  expect(await app.unresolvedFindings()).toEqual([
    "ghost missing_customer",
    "hoarder over_limit",
    "locked paid_but_locked",
    "odd-plan plan_mismatch",
    "odd-quantity quantity_mismatch",
    "odd-status status_mismatch",
    "rider access_without_payment",
    "rowless paid_but_locked",
    "sharer-a shared_customer",
    "sharer-b shared_customer",
  ]);

  await product.sql`delete from users where id in ('ghost', 'hoarder', 'rider', 'sharer-b')`;
  await product.put("rowless");
  await product.sql`update users set plan = 'pro', status = 'active', quantity = 1 where id <> 'free'`;
  await app.compare();
  expect(await app.unresolvedFindings()).toEqual([]);
});

test("a row that never changed after an event is found once it has settled", async () => {
  const app = await startWithProduct({ settleSeconds: 120 });
  await app.subscribe("acme", { plan: "free", status: null });

  expect(await app.compare()).toMatchObject({ complete: true });
  expect(await app.unresolvedFindings()).toEqual([]);

  app.clock.advance(2 * MINUTE);
  await app.runDelayedJobs();
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
});

test("old drift is found at first sight, and costs no Stripe read after that", async () => {
  const app = await startWithProduct({ settleSeconds: 120 });
  const { customer } = app.billing.withoutEvents(() =>
    app.billing.checkout({ price: "price_pro" }),
  );
  await app.product.put("acme", { stripe_customer_id: customer.id });
  app.clock.advance(DAY);

  await app.compare();
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);

  app.stripe.faults.fail("unauthorized");
  expect(await app.compare()).toMatchObject({ complete: true });
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
});

test("a product that is ahead of our record is not accused", async () => {
  const app = await startWithProduct();
  const { subscription } = await app.subscribe("acme");
  app.billing.withoutEvents(() => app.billing.changePlan(subscription.id, { price: "price_team" }));
  await app.product.put("acme", { plan: "team" });

  app.stripe.faults.fail("unauthorized");
  expect((await app.compare()).problem).toContain("acme could not be confirmed");
  app.stripe.faults.clear();

  expect(await app.compare()).toMatchObject({ complete: true });
  expect(await app.unresolvedFindings()).toEqual([]);
});

test("a row that names only a subscription is linked to its customer", async () => {
  const app = await startWithProduct({
    tables: "create table users (id text primary key, sub text, status text)",
    section: { query: "select id as account_id, sub as stripe_subscription_id, status from users" },
  });
  const heardOf = app.billing.checkout({ price: "price_pro" });
  const unheardOf = app.billing.withoutEvents(() => app.billing.checkout({ price: "price_pro" }));
  await app.deliver();
  await app.product.put("first", { sub: heardOf.subscription.id, status: "active" });
  await app.product.put("second", { sub: unheardOf.subscription.id, status: "active" });

  await app.compare();
  expect(await app.unresolvedFindings()).toEqual([]);
  for (const id of ["first", "second"]) expect((await app.check(id, "export")).allowed).toBe(true);
});

test("a value that cannot be read is reported with its row", async () => {
  const app = await startWithProduct({
    tables: "create table users (id text, ends text); insert into users values ('acme', 'soon')",
    section: { query: "select id as account_id, ends as period_end from users" },
  });

  expect(await app.compare()).toMatchObject({
    complete: false,
    problem: '1 value could not be read: period_end is "soon" in the row of account acme.',
  });
});

test("a query that suddenly returns nothing raises and resolves nothing", async () => {
  const app = await startWithProduct();
  const { subscription } = await app.subscribe("payer");
  await app.product.put("rider", { plan: "pro", status: "active" });
  await app.compare();

  await app.product.sql`delete from users`;
  app.billing.renew(subscription.id);
  await app.deliver();

  expect((await app.compare()).problem).toContain("returns 0 accounts, down from 2");
  expect(await app.unresolvedFindings()).toEqual(["rider access_without_payment"]);
});

test("a query whose ids are not Stripe's is one fault, not a finding for every payer", async () => {
  const app = await startWithProduct({ settleSeconds: 120 });
  await app.product.put("someone-else");
  for (let n = 0; n < 10; n += 1) {
    app.billing.checkout({ price: "price_pro", metadata: { account_id: `org_${n}` } });
  }
  await app.deliver();
  app.clock.advance(DAY);

  expect((await app.compare()).problem).toContain("no row for 10 of 10 paying accounts");
  await app.runDelayedJobs();
  expect(await app.unresolvedFindings()).toEqual([]);
});

test("the findings of twelve free riders resolve when they are deleted, among 23 payers", async () => {
  const app = await startWithProduct();
  for (let n = 0; n < 23; n += 1) {
    const { customer } = app.billing.checkout({ price: "price_pro" });
    await app.product.put(`payer${n}`, {
      plan: "pro",
      status: "active",
      stripe_customer_id: customer.id,
    });
  }
  await app.product.sql`insert into users (id, plan, status)
    select 'rider' || n, 'pro', 'active' from generate_series(1, 12) as n`;
  await app.deliver();
  await app.compare();
  expect(await app.unresolvedFindings()).toHaveLength(12);

  await app.product.sql`delete from users where id like 'rider%'`;

  expect(await app.compare()).toMatchObject({ complete: true });
  expect(await app.unresolvedFindings()).toEqual([]);
});
