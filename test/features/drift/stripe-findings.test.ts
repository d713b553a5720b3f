import { describe, expect, test } from "vitest";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { addOneTimePrices, SELLING_ONCE } from "./selling-once.ts";
import { named, SETTLED_CATALOG, startDriftApp } from "./support.ts";

describe("with no scan, webhooks alone", () => {
  test("raise a finding, keep it one row, and resolve it", async () => {
    const app = await startDriftApp();
    const { subscription } = await app.buy("acme");

    const invoice = app.billing.renew(subscription.id, { finalization: "fails" });
    await app.deliver();
    app.clock.advance(MINUTE);
    await app.api.post("/accounts/acme/sync");
    const [open] = await app.findings();
    expect(open).toMatchObject({
      kind: "active_but_unpaid",
      lastSeenAt: app.clock.in(0),
      firstSeenAt: app.clock.in(-MINUTE),
    });

    app.billing.finalize(invoice.id);
    await app.deliver();
    expect(await app.findings("status=all")).toMatchObject([{ id: open.id, status: "resolved" }]);
  });

  test("flag nothing that ordinary billing does", async () => {
    const app = await startDriftApp();
    const { billing } = app;
    const bought = async (account) => (await app.buy(account)).subscription.id;

    billing.refund(await bought("partly-refunded"), { amount: 500 });
    billing.dispute(await bought("inquiry"), { status: "warning_needs_response" });
    billing.scheduleCancel(await bought("switching"));
    await app.buy("switching", "price_team");
    await bought("with-addon");
    await app.buy("with-addon", "price_extra");
    billing.pauseCollection(await bought("paused-with-time-left"));
    await app.buy("first-trial", "price_pro", { trialDays: 14 });
    await app.buy("abandoned", "price_pro", { metadata: {}, payment: "fails" });

    expect(await app.findings("status=all")).toEqual([]);
  });
});

test("an invoice that falls due with no event is noticed when it does", async () => {
  const app = await startDriftApp();
  const { id: customer } = app.billing.createCustomer({ metadata: { account_id: "acme" } });
  app.billing.subscribe({ customer, price: "price_pro", sendInvoice: true, daysUntilDue: 14 });
  await app.deliver();
  expect(await app.findings()).toEqual([]);

  app.clock.advance(15 * DAY);
  await app.runDelayedJobs();
  expect(await app.findings()).toMatchObject([
    { kind: "active_but_unpaid", revenue: {}, stake: { oneTime: { usd: 2000 } } },
  ]);
});

test("an invoice paid 12 hours after dunning cancelled is not applied, until they subscribe again", async () => {
  const app = await startDriftApp();
  const { subscription, customer } = await app.buy("acme");
  app.clock.advance(31 * DAY);
  const invoice = app.billing.renew(subscription.id, { payment: "fails" });
  app.billing.cancel(subscription.id, { reason: "payment_failed" });
  app.clock.advance(DAY / 2);
  app.billing.attempt(invoice.id);
  await app.deliver();
  expect(await app.findings()).toMatchObject([
    { kind: "paid_not_applied", summary: expect.stringContaining("start a new subscription") },
  ]);

  app.billing.subscribe({ customer: customer.id, price: "price_pro", trialDays: 28 });
  await app.deliver();
  expect(await app.findings()).toEqual([]);
});

test("a tiered price that bills $6,000 a month has $6,000 at stake", async () => {
  const app = await startDriftApp();
  const tiers = [{ upTo: 10, amount: 20_000 }, { amount: 15_000 }];
  await app.buy("acme", app.billing.addPrice({ tiers }).id, { quantity: 40 });

  expect(await app.findings()).toMatchObject([{ revenue: { usd: 600_000 } }]);
});

describe("an unlinked customer", () => {
  test("may be a guest who bought a plan, and is not one who bought a credit pack", async () => {
    const app = await startDriftApp({ catalog: `${SELLING_ONCE}drift: { settle_seconds: 0 }` });
    addOneTimePrices(app.billing);
    const { session } = app.billing.buyOnce({ price: "price_lifetime", guest: true });
    app.billing.buyOnce({ price: "price_pack" });
    await app.deliver();

    expect(await app.findings()).toMatchObject([
      { account: session.id, kind: "unlinked_customer", stake: { oneTime: { usd: 19_900 } } },
    ]);
  });

  test("is given time for its checkout's link to arrive", async () => {
    const app = await startDriftApp({ catalog: CATALOG });
    const linked = await app.buy("linked-late", "price_pro", { metadata: {} });
    const stray = await app.buy("stray", "price_pro", { metadata: {} });
    expect(await app.findings("status=all")).toEqual([]);

    await app.api.put("/accounts/linked-late", { stripeCustomerId: linked.customer.id });
    app.clock.advance(2 * MINUTE);
    await app.runDelayedJobs();

    expect(named(await app.findings("status=all"))).toEqual([
      `${stray.customer.id} unlinked_customer`,
    ]);
  });

  test("hands its other findings to the account that it is linked to", async () => {
    const app = await startDriftApp();
    const { customer } = await app.buy("stray", "price_unmapped", { metadata: {} });

    await app.api.put("/accounts/acme", { stripeCustomerId: customer.id });

    expect(named(await app.findings())).toEqual(["acme unmapped_price"]);
    expect(named(await app.findings(`account=${customer.id}&status=resolved`))).toEqual([
      `${customer.id} unlinked_customer`,
      `${customer.id} unmapped_price`,
    ]);
  });
});

describe("a price that the catalogue lacks", () => {
  test("is no finding while there is no catalogue, and follows the catalogue from then on", async () => {
    const bare = await startDriftApp({ catalog: null });
    await bare.buy("mapped");
    await bare.buy("unmapped", "price_unmapped");
    expect(await bare.findings("status=all")).toEqual([]);

    await (await bare.startAnother({ catalog: SETTLED_CATALOG })).settle();
    expect(named(await bare.findings())).toEqual(["unmapped unmapped_price"]);

    const catalog = SETTLED_CATALOG.replace("[price_pro]", "[price_pro, price_unmapped]");
    await (await bare.startAnother({ catalog })).settle();
    expect(await bare.findings()).toEqual([]);
  });
});

describe("a repeat trial", () => {
  test.each([
    ["customer", { customer: "cus_same", email: null }, { customer: "cus_same" }],
    ["e-mail address", { email: "sam@example.com" }, { email: "Sam+again@Example.com" }],
    ["card", { cardFingerprint: "same" }, { cardFingerprint: "same" }],
  ])(
    "is known by its %s, even if we hear of the first trial last",
    async (trait, first, second) => {
      const app = await startDriftApp();
      const earlier = app.buySilently("first", { trialDays: 7, ...first });
      app.silently(() => app.billing.cancel(earlier.subscription.id));
      app.clock.advance(DAY);
      await app.buy("second", "price_pro", {
        trialDays: 7,
        subscriptionMetadata: { account_id: "second" },
        ...second,
      });

      await app.api.post(`/accounts/${earlier.customer.id}/sync`);
      await app.settle();

      expect(await app.findings()).toMatchObject([
        { account: "second", kind: "repeat_trial", summary: expect.stringContaining(trait) },
      ]);
    },
  );
});
