import { expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { addOneTimePrices, SELLING_ONCE } from "../selling-once.ts";
import { startWriting } from "./writing.ts";

async function startSelling(options) {
  const app = await startWriting({ catalog: SELLING_ONCE, ...options });
  addOneTimePrices(app.billing);

  async function heard(result) {
    await app.deliver();
    await app.pass();
    return result;
  }
  return {
    ...app,
    heard,
    buyOnce: (account, price, more = { metadata: { account_id: account } }) =>
      heard(app.billing.buyOnce({ price, ...more })),
  };
}

test("follow mode opens a pass that the product missed, and locks it when it ends", async () => {
  const app = await startSelling();
  await app.product.put("acme");

  await app.buyOnce("acme", "price_pass");
  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });

  await app.pass(7 * DAY);
  await app.pass();
  expect(await app.row("acme")).toMatchObject({ plan: "free" });
  expect(await app.finding("acme")).toBeUndefined();
});

test("a guest who pays by Payment Link is flagged, and written only if the product bears the reference out", async () => {
  const app = await startSelling();
  for (const account of ["own", "typed"]) {
    await app.product.put(account, { email: `${account}@example.com` });
    const link = { guest: true, paymentLink: true, clientReferenceId: account };
    await app.buyOnce(account, "price_lifetime", { ...link, email: "own@example.com" });
  }

  expect(await app.row("own")).toMatchObject({ plan: "pro", stripe_customer_id: null });
  expect(await app.row("typed")).toMatchObject({ plan: "free" });
  expect(await app.finding("typed")).toMatchObject({ kind: "paid_but_locked", confirmed: true });
  expect((await app.api.get("/accounts/typed/repair")).body.obstacle).toContain(
    "Checkout reference",
  );
});

test("somebody who buys for good during an unlock keeps what they bought when it ends", async () => {
  const app = await startSelling({ mode: "unlocks" });
  await app.product.put("acme");
  await app.unlock("acme", { plan: "team" });

  await app.buyOnce("acme", "price_lifetime");
  expect(await app.row("acme")).toMatchObject({ plan: "team" });
  await app.pass(HOUR);
  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
});

test("an unlock during which an unlisted deal is bought stays, though extended since, until that is refunded", async () => {
  const app = await startSelling({ mode: "unlocks" });
  await app.product.put("acme");
  const before = await app.row("acme");
  await app.unlock("acme");
  await app.pass();

  const { session } = await app.buyOnce("acme", "price_deal");
  await app.unlock("acme", { plan: "pro", expiresAt: app.clock.in(DAY) });
  await app.pass(DAY);
  await app.pass();
  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
  expect((await app.finding("acme")).summary).toContain("paid $149.00");

  await app.heard(app.billing.refund(session.id));
  expect(await app.row("acme")).toEqual(before);
});

test("an unlisted deal bought during an unlock does not keep a new subscriber from a higher plan", async () => {
  const app = await startSelling();
  await app.product.put("acme");
  await app.unlock("acme");
  await app.pass();
  await app.buyOnce("acme", "price_deal");
  await app.pass(HOUR);

  await app.heard(app.billing.checkout({ price: "price_team", metadata: { account_id: "acme" } }));
  expect(await app.row("acme")).toMatchObject({ plan: "team", status: "active" });
});

test("the end of an unlock does not empty a status that the product wrote too, for a purchase", async () => {
  const app = await startSelling({ mode: "unlocks" });
  await app.product.put("acme");
  await app.unlock("acme", { plan: "team" });

  await app.buyOnce("acme", "price_lifetime");
  await app.product.put("acme", { plan: "pro", status: "active" });
  await app.pass(HOUR);

  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
});

test("an unlock that was written again over the product's record of a purchase ends with the buyer open", async () => {
  const app = await startSelling({ mode: "unlocks" });
  await app.product.put("acme");
  await app.buyOnce("acme", "price_lifetime");
  await app.unlock("acme", { plan: "team" });

  await app.product.put("acme", { plan: "pro", status: "active" });
  await app.compare();
  expect(await app.row("acme")).toMatchObject({ plan: "team" });
  await app.pass(HOUR);

  expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
});

test("the end of an unlock leaves a pass its own end, though the row had an older date", async () => {
  const app = await startSelling({ mode: "unlocks" });
  const end = app.clock.in(7 * DAY);
  await app.product.put("acme", { plan: "pro", status: "active", period_end: app.clock.in(-DAY) });
  await app.buyOnce("acme", "price_pass");

  await app.unlock("acme", { plan: "team" });
  await app.pass(HOUR);

  expect(await app.row("acme")).toMatchObject({ plan: "pro", period_end: new Date(end) });
});

test("a cancellation takes the plan despite an old credit pack, and not despite an old deal that no event told of", async () => {
  const app = await startSelling();
  const longAgo = new Date(app.clock.in(-700 * DAY));

  for (const [account, price] of [
    ["packs", "price_pack"],
    ["deal", "price_deal"],
  ]) {
    const { customer, subscription } = await app.payer(account);
    app.billing.withoutEvents(() =>
      app.billing.at(longAgo, () => app.billing.buyOnce({ price, customer: customer.id })),
    );
    await app.heard(app.billing.cancel(subscription.id));
  }

  expect(await app.row("packs")).toMatchObject({ plan: "free" });
  expect(await app.row("deal")).toMatchObject({ plan: "pro" });
  expect(await app.finding("deal")).toMatchObject({ confirmed: false });
  expect((await app.api.get("/accounts/deal/repair")).body.obstacle).toContain("paid $149.00");
});

test("a healthy renewal is compared with no read of Stripe", async () => {
  const app = await startSelling();
  const { subscription } = await app.payer("acme");
  const periodEnd = () => new Date(subscription.items.data[0].current_period_end * 1000);

  app.clock.advance(periodEnd() - app.clock.now());
  app.billing.renew(subscription.id);
  await app.product.put("acme", { period_end: periodEnd() });
  await app.deliver();
  app.stripe.reads.reset();
  await app.pass();

  expect(app.stripe.reads.gets()).toBe(0);
  expect(await app.finding("acme")).toBeUndefined();
});
