import { expect, test } from "vitest";
import { createInspector } from "#app/api/client/inspector-client.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { createDatabase } from "#test/support/database.ts";
import { onServer } from "#test/support/postgres-server.ts";

/** A free account open in two tabs, which two processes of the product serve, each with a cache. */
async function startWithTabs(options) {
  const app = await startApp(options);
  const apiKey = await app.keyFor("app");
  const openTab = () =>
    createInspector({ url: app.url, apiKey, timeoutMs: 60_000, cache: { seconds: 60 } });
  const [paying, other] = [openTab(), openTab()];
  await paying.register("acme");

  const pay = (more) => app.billing.checkout({ price: "price_pro", ...more }).customer.id;
  return { ...app, paying, other, pay };
}

test("the success page unlocks both tabs, and the late webhook changes nothing", async () => {
  const { deliver, other, pay, paying } = await startWithTabs();
  const PENDING = { allowed: false, reason: "payment_pending" };

  await paying.checkoutStarted("acme");
  expect(await other.check("acme", "export")).toMatchObject(PENDING);

  const stripeCustomerId = pay({ clientReferenceId: "acme" });
  expect(await other.check("acme", "export")).toMatchObject(PENDING);

  const { plan, version } = await paying.sync("acme", { stripeCustomerId });
  expect(plan).toBe("pro");
  expect(await other.check("acme", "export")).toMatchObject({ allowed: true });

  await deliver();
  expect(await paying.check("acme", "export")).toMatchObject({ allowed: true, version });
});

test("an abandoned checkout grants nothing, even when synced, and lapses", async () => {
  const { clock, paying } = await startWithTabs();
  await paying.checkoutStarted("acme");

  expect(await paying.sync("acme")).toMatchObject({ plan: "free" });

  clock.advance(HOUR);
  expect(await paying.check("acme", "export")).toMatchObject({
    allowed: false,
    reason: "not_in_plan",
  });
});

test.each([
  ["Checkout's reference", { clientReferenceId: "acme" }],
  ["the customer's metadata", { metadata: { account_id: "acme" } }],
  ["the subscription's metadata", { subscriptionMetadata: { account_id: "acme" } }],
])("sync finds a customer by %s in an event that is still queued", async (_how, naming) => {
  const { check, pay, paying, stripe } = await startWithTabs({ worker: false });
  pay(naming);
  pay({ clientReferenceId: "bystander", name: "acme" });
  await stripe.webhooks.flush();

  expect(await paying.sync("acme")).toMatchObject({ plan: "pro", customers: [expect.any(String)] });
  expect(await check("bystander", "export")).toMatchObject({ reason: "unknown_account" });
});

test("sync finds a customer that the product has just stored in its own row", async () => {
  const url = await createDatabase({ empty: true });
  await onServer(
    url,
    "create table users as select 'acme' as account_id, null::text as stripe_customer_id",
  );
  const { pay, paying } = await startWithTabs({
    catalog: `${CATALOG}product: { query: select * from users }`,
    env: { PRODUCT_DATABASE_URL: url },
    worker: false,
  });

  await onServer(url, `update users set stripe_customer_id = '${pay()}'`);

  expect(await paying.sync("acme")).toMatchObject({ plan: "pro" });
});

test("an account first heard of on the success page is unlocked too", async () => {
  const { pay, paying } = await startWithTabs();

  expect(await paying.sync("new", { stripeCustomerId: pay() })).toMatchObject({
    id: "new",
    plan: "pro",
  });
});

test.each([
  ["Checkout's reference", { clientReferenceId: "payer" }],
  ["metadata", { metadata: { account_id: "payer" } }],
])("a shared success link does not take a customer linked by %s", async (_how, naming) => {
  const { check, deliver, pay, paying } = await startWithTabs();
  const stripeCustomerId = pay(naming);
  await deliver();

  expect(await paying.sync("acme", { stripeCustomerId })).toMatchObject({ plan: "free" });
  expect(await check("payer", "export")).toMatchObject({ allowed: true });
});

test("the success page unlocks a customer's second workspace, and leaves the first alone", async () => {
  const { check, deliver, pay, paying } = await startWithTabs();
  const stripeCustomerId = pay({ price: "price_team", metadata: { account_id: "first" } });
  await deliver();
  pay({ customer: stripeCustomerId, clientReferenceId: "acme" });

  expect(await paying.sync("acme", { stripeCustomerId })).toMatchObject({ plan: "pro" });
  expect(await check("first", "sso")).toMatchObject({ allowed: true });
});

test("a customer that Stripe lacks is not linked, and makes no account", async () => {
  const { paying } = await startWithTabs();
  const mistyped = { stripeCustomerId: "cus_mistyped" };

  expect(await paying.sync("acme", mistyped)).toMatchObject({ customers: [] });
  await expect(paying.sync("nobody", mistyped)).rejects.toThrow("404");
  await expect(paying.sync("cus_mistyped")).rejects.toThrow("404");
});
