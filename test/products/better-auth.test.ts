import { describe, expect, test } from "vitest";
import { productDatabases } from "#app/core/product-db/open.server.ts";
import { recognisePreset } from "#app/core/product-db/recognise.server.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { onEachDialect } from "#test/core/product-db/dialects.ts";
import { withDrift } from "#test/features/drift/support.ts";
import { startWithProduct } from "#test/support/product.ts";
import { startBetterAuth } from "./better-auth-app.ts";

async function start({ first = "theirs", mode = "follow", dialect, ...options } = {}) {
  const section = { preset: "better-auth", write: { mode } };
  const app = withDrift(
    await startWithProduct({ dialect, tables: "select 1", section, settleSeconds: 120 }),
  );
  const auth = await startBetterAuth(app.product, app.stripe, options);
  const { webhooks } = app.stripe;

  const receivers = {
    async ours(events) {
      for (const event of events) await webhooks.deliver(event);
      await app.settle();
      // Every job gets its chance to write too early.
      await app.runDelayedJobs();
    },
    async theirs(events) {
      for (const event of events) await auth.receive(event);
    },
  };

  async function pass(time = 2 * MINUTE) {
    app.clock.advance(time);
    await app.runJob("follow_clock");
    await app.runDelayedJobs();
  }

  /** Delivers what has happened to these receivers in turn, and lets it settle. */
  async function announce(order = first === "ours" ? ["ours", "theirs"] : ["theirs", "ours"]) {
    const events = webhooks.take();
    for (const name of order) await receivers[name](events);
    await pass();
  }

  return {
    ...app,
    ...auth,
    pass,
    announce,
    tables: app.product.contents,
    rows: () => app.product.sql`select * from subscription order by status`,
    repair: async ({ id }) => (await app.api.post(`/accounts/${id}/repair`, {})).body,

    /** Pays at the product's own checkout, and returns the subscription. */
    async pay(buyer, plan, more) {
      return app.billing.completeCheckout(await buyer.beginCheckout(plan, more));
    },

    async override({ id }, effect) {
      await app.api.post("/overrides", { account: id, ...effect, hours: 1, reason: "A pilot" });
      await app.settle();
    },
  };
}

const ONLY_US = ["ours"];

const plansOf = async (buyer) => (await buyer.active()).map(({ plan }) => plan);

test.each([true, false])(
  "its own migrations are recognised and pass doctor, with organisations as customers: %s",
  async (billsOrganisations) => {
    const app = await start({ billsOrganisations });
    await (await app.signUp("ada")).found("acme");

    expect(await recognisePreset(productDatabases.read(app.inspector))).toMatchObject({
      preset: "better-auth",
    });
    expect(await checkProduct(app.inspector)).toMatchObject({ accounts: 2, faults: [] });
  },
);

describe.each(["ours", "theirs"])("with events delivered to %s first", (first) => {
  test("the app's own hooks fire in follow mode, and nothing is written for it", async () => {
    const app = await start({ first });
    const [ada, bob] = [await app.signUp("ada"), await app.signUp("bob")];

    const { id } = await app.pay(ada, "pro");
    await app.announce();
    expect(app.hooks.splice(0)).toEqual(["onSubscriptionUpdate", "onSubscriptionComplete"]);

    const [{ stripeCustomerId: customer }] = await app.product.sql`
      select * from "user" where id = ${bob.id}`;
    app.billing.subscribe({ customer, price: "price_team" });
    await app.announce();
    expect(app.hooks.splice(0)).toEqual(["onSubscriptionCreated"]);

    app.billing.scheduleCancel(id);
    await app.announce();
    app.billing.cancel(id);
    await app.announce();
    expect(app.hooks).toEqual([
      "onSubscriptionCancel",
      "onSubscriptionUpdate",
      "onSubscriptionDeleted",
    ]);

    expect([await plansOf(ada), await plansOf(bob)]).toEqual([[], ["team"]]);
    expect(await app.unresolvedFindings()).toEqual([]);
    const { body: audit } = await app.api.get("/audit?limit=100");
    expect(audit.data.filter(({ action }) => action.startsWith("product."))).toEqual([]);
  });

  test("an unlock opens the app, survives its next webhook, and leaves the rows as they were", async () => {
    const app = await start({ first });
    const [free, payer] = [await app.signUp("free"), await app.signUp("payer")];
    await free.beginCheckout("pro");
    const { id, metadata } = await app.pay(payer, "pro", { seats: 3 });
    await app.announce();
    await app.scan();
    const before = await app.tables();

    for (const one of [free, payer]) await app.override(one, { plan: "team" });
    expect(await free.active()).toMatchObject([{ plan: "team", limits: { projects: 1000 } }]);
    expect(await payer.active()).toMatchObject([{ plan: "team", seats: 3 }]);

    app.billing.patchSubscription(id, { metadata: { ...metadata, note: "Sample" } });
    await app.announce();
    expect(app.hooks.at(-1)).toBe("onSubscriptionUpdate");
    expect([await plansOf(free), await plansOf(payer)]).toEqual([["team"], ["team"]]);

    await app.pass(HOUR);
    expect(await app.tables()).toEqual(before);
    expect(await app.unresolvedFindings()).toEqual([]);
  });

  test("somebody who buys during an unlock keeps the row that their checkout took over", async () => {
    const app = await start({ first });
    const ada = await app.signUp("ada");
    await app.announce();
    await app.override(ada, { plan: "team" });

    const { id } = await app.pay(ada, "pro");
    await app.announce();
    expect(app.hooks).toContain("onSubscriptionComplete");
    expect(await plansOf(ada)).toEqual(["team"]);

    await app.pass(HOUR);
    expect(await app.rows()).toMatchObject([
      { plan: "pro", status: "active", stripeSubscriptionId: id },
    ]);
    expect(await app.unresolvedFindings()).toEqual([]);
  });

  test.each([
    ["its own customer", "organization", true],
    ["its owner's customer", "user", true],
    ["its owner's customer, where it can have none", "user", false],
  ])("an organisation pays through %s", async (_, customerType, billsOrganisations) => {
    const app = await start({ first, billsOrganisations });
    const owner = await app.signUp("ada");
    const acme = await owner.found("acme", customerType);

    await app.pay(acme, "team", { seats: 4 });
    await app.announce();
    await app.scan();
    expect(await app.check(acme.id, "seats")).toMatchObject({ plan: "team", limit: 4 });
    expect(await app.check(owner.id, "export")).toMatchObject({ plan: "free" });
    expect([await plansOf(acme), await plansOf(owner)]).toEqual([["team"], []]);

    await app.pay(owner, "pro");
    await app.announce(ONLY_US);
    await app.scan();
    expect([await plansOf(acme), await plansOf(owner)]).toEqual([["team"], ["pro"]]);
    expect(await app.unresolvedFindings()).toEqual([]);
  });
});

test.each([
  ["a user's", (user) => user],
  ["an organisation's", (user) => user.found("acme", "organization")],
  ["an organisation's, on its owner's customer,", (user) => user.found("acme", "user")],
])("%s checkout that the app never heard of is found and repaired", async (_, buyerFor) => {
  const app = await start({ mode: "manual" });
  const buyer = await buyerFor(await app.signUp("ada"));
  const { id } = await app.pay(buyer, "team", { seats: 2 });
  await app.announce(ONLY_US);
  expect(await buyer.active()).toEqual([]);
  expect(await app.unresolvedFindings()).toEqual([`${buyer.id} paid_but_locked`]);

  expect(await app.repair(buyer)).toMatchObject({ remaining: [] });
  expect(await buyer.active()).toMatchObject([
    { plan: "team", seats: 2, stripeSubscriptionId: id, limits: { projects: 1000 } },
  ]);
  expect(await app.unresolvedFindings()).toEqual([]);

  app.billing.cancel(id);
  await app.announce();
  expect(await buyer.active()).toEqual([]);
});

test("a returning customer with a cancelled row and an incomplete one has one repaired", async () => {
  const app = await start({ mode: "manual" });
  const ada = await app.signUp("ada");
  const old = await app.pay(ada, "pro");
  await app.announce();
  app.billing.cancel(old.id);
  await app.announce();

  const { id } = await app.pay(ada, "pro");
  await app.announce(ONLY_US);
  const [cancelled, incomplete] = await app.rows();
  expect(await app.repair(ada)).toMatchObject({ remaining: [] });

  expect(await app.rows()).toEqual([
    expect.objectContaining({ id: incomplete.id, status: "active", stripeSubscriptionId: id }),
    cancelled,
  ]);
});

test("a subscription made in the Dashboard, of which the app never heard, gets a row", async () => {
  const app = await start();
  const ada = await app.signUp("ada");
  const [{ stripeCustomerId: customer }] = await app.product.sql`select * from "user"`;
  const { id } = app.billing.subscribe({ customer, price: "price_pro" });
  await app.announce(ONLY_US);

  expect(await ada.active()).toMatchObject([{ plan: "pro", stripeSubscriptionId: id }]);
});

onEachDialect(
  (dialect) => {
    test("its own tables are recognised, repaired and unlocked as the package reads them", async () => {
      const app = await start({ dialect, mode: "unlocks" });
      const [ada, free] = [await app.signUp("ada"), await app.signUp("free")];
      const acme = await ada.found("acme", "organization");
      expect(await recognisePreset(productDatabases.read(app.inspector))).toMatchObject({
        preset: "better-auth",
      });
      expect(await checkProduct(app.inspector)).toMatchObject({ accounts: 3, faults: [] });

      const { items } = await app.pay(acme, "team", { seats: 2 });
      await app.announce(ONLY_US);
      expect(await app.repair(acme)).toMatchObject({ remaining: [] });
      const periodEnd = new Date(items.data[0].current_period_end * 1000);
      expect(await acme.active()).toMatchObject([{ plan: "team", seats: 2, periodEnd }]);

      await app.scan();
      const before = await app.tables();
      await app.override(free, { plan: "pro" });
      expect(await plansOf(free)).toEqual(["pro"]);
      await app.pass(HOUR);
      expect(await app.tables()).toEqual(before);
    });
  },
  ["mysql", "sqlite"],
);
