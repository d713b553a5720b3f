import { describe, expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
import { SETTLED_CATALOG } from "#test/features/drift/support.ts";
import { signedIn } from "#test/support/console.ts";
import { startLinks, startLinksWithProduct } from "./support.ts";

async function byWebhook(app, act) {
  act();
  await app.deliver();
}

async function inScan(app, act) {
  app.silently(act);
  await app.scan();
}

describe.each([
  ["by webhook", byWebhook, {}],
  ["by thin events", byWebhook, { shape: "thin" }],
  ["in a scan", inScan, {}],
])("heard of %s", (_how, hear, options) => {
  async function start(accounts) {
    const app = await startLinks(accounts, options);
    const customer = app.billing.createCustomer().id;
    const buy = (price, more) =>
      hear(app, () => app.billing.checkout({ customer, price, ...more }));
    const visit = (more) =>
      hear(app, () => app.billing.checkoutWithoutSubscription({ customer, ...more }));
    return { ...app, customer, buy, visit };
  }

  test("one customer buys Team for one workspace and Pro for another, and each has its own", async () => {
    const app = await start();

    await app.buy("price_team", { clientReferenceId: "a" });
    await app.buy("price_pro", { clientReferenceId: "b" });

    expect(await app.plans("a", "b")).toEqual(["team", "pro"]);
    expect(await app.open()).toEqual([]);
  });

  test("a subscriber buys a top-up whose reference is an order id, and the plan stays", async () => {
    const app = await start();
    await app.buy("price_pro", { clientReferenceId: "acme" });

    await app.visit({ mode: "payment", clientReferenceId: "order_1001" });
    await app.visit({ mode: "payment", sessionMetadata: { account_id: "a_friend" } });

    expect(await app.plans("acme", "order_1001", "a_friend")).toEqual(["pro", null, "free"]);
  });

  test("a session's metadata links under any of the keys, ahead of its reference", async () => {
    const app = await start({ metadata_key: ["orgId", "workspaceId"] });

    await app.buy("price_pro", { sessionMetadata: { workspaceId: "w" }, clientReferenceId: "u1" });
    await app.buy("price_team", { sessionMetadata: { workspaceId: "w2", orgId: "o" } });

    expect(await app.plans("w", "o", "u1", "w2")).toEqual(["pro", "team", null, null]);
    expect(await app.open()).toEqual([]);
  });
});

test("a checkout that only saves a card links the subscription that follows, and moves none", async () => {
  const app = await startLinks();
  const customer = app.billing.createCustomer().id;
  const saveCard = (clientReferenceId) =>
    app.billing.checkoutWithoutSubscription({ customer, mode: "setup", clientReferenceId });

  saveCard("acme");
  app.billing.subscribe({ customer, price: "price_pro" });
  await app.deliver();
  app.clock.advance(HOUR);
  saveCard("card_update_7");
  await app.deliver();

  expect(await app.plans("acme", "card_update_7")).toEqual(["pro", null]);
});

test("a subscription that no checkout sold is unlinked, and staff can link it alone", async () => {
  const app = await startLinks();
  const { customer } = await app.pay({ clientReferenceId: "a" });

  const added = app.billing.subscribe({ customer, price: "price_team" });
  await app.deliver();

  expect(await app.plans("a", customer)).toEqual(["pro", "pro"]);
  expect(await app.findings()).toMatchObject([
    { kind: "unlinked_customer", values: { stripe: { subscriptions: added.id } } },
  ]);

  const support = await signedIn(app, "support");
  const link = (subscriptions) =>
    support.submit("/drift", "link", { customer, subscriptions, account: "b", isNew: "on" });
  expect((await link("sub_mistyped")).body.error.message).toContain("has no subscription");
  await link(added.id);

  expect(await app.plans("a", "b")).toEqual(["pro", "team"]);
  expect(await app.open()).toEqual([]);
});

test("with `checkout_reference: ignore` a reference links nothing, even one stored before", async () => {
  const trusting = await startLinks();
  const { customer } = await trusting.pay({ clientReferenceId: "user_3" });

  const app = await trusting.startAnother({
    catalog: `${SETTLED_CATALOG}accounts: { checkout_reference: ignore }`,
  });
  await app.settle();

  expect(await trusting.plans("user_3")).toEqual(["free"]);
  expect(await trusting.open()).toEqual([`${customer} unlinked_customer`]);
});

test("an erased customer's next checkout still links, and keeps no other metadata", async () => {
  const app = await startLinks();
  const sessionMetadata = { account_id: "a", buyer: "Ada Lovelace" };
  const { customer } = await app.pay({ sessionMetadata });
  await app.api.post("/accounts/a/erase", { confirm: "a" });

  await app.pay({ customer, sessionMetadata: { ...sessionMetadata, account_id: "b" } });

  expect(await app.plans("a", "b")).toEqual(["pro", "pro"]);
  const stored = await app.inspector.postgres`select * from inspector.customers`;
  expect(JSON.stringify(stored)).not.toContain("Lovelace");
});

describe("with a product database", () => {
  test("a reference that names no account there links nothing", async () => {
    const app = await startLinksWithProduct();
    await app.product.put("acme");

    const { customer } = await app.pay({ clientReferenceId: "typed_by_the_buyer" });
    await app.scan();

    expect(await app.plans("typed_by_the_buyer")).toEqual([null]);
    expect(await app.open()).toEqual([`${customer} unlinked_customer`]);
  });

  test.each([
    ["moments later", (app) => app.runDelayedJobs()],
    ["before the next scan", (app) => app.scan()],
  ])("a reference links once its account is made, %s", async (_when, wait) => {
    const app = await startLinksWithProduct();
    await app.pay({ clientReferenceId: "acme" });

    await app.product.put("acme");
    await wait(app);

    expect(await app.plans("acme")).toEqual(["pro"]);
    expect(await app.sources("acme")).toEqual(["checkout"]);
  });

  test("while it is down a new reference waits, and an old one keeps its link", async () => {
    const app = await startLinksWithProduct();
    for (const id of ["old", "new"]) await app.product.put(id);
    const { customer } = await app.pay({ clientReferenceId: "old" });

    await app.product.sql`alter table users rename to moved`;
    await app.pay({ customer, clientReferenceId: "new" });
    await app.scan();
    expect([await app.sources("old"), await app.sources("new")]).toEqual([["checkout"], []]);

    await app.product.sql`alter table moved rename to users`;
    await app.runDelayedJobs();
    expect(await app.plans("old", "new")).toEqual(["pro", "pro"]);
  });

  test("a reference taken on trust before it was attached is checked in the next scan", async () => {
    const before = await startLinks();
    await before.pay({ clientReferenceId: "acme" });
    await before.pay({ clientReferenceId: "order_1001" });
    await before.stop();

    const { clock, stripe, inspector } = before;
    const env = { DATABASE_URL: inspector.settings.DATABASE_URL };
    const app = await startLinksWithProduct({}, { clock, stripe, env });
    await app.product.put("acme");
    await app.scan();

    expect(await app.plans("acme", "order_1001")).toEqual(["pro", "free"]);
  });
});
