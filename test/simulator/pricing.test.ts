import { expect, test } from "vitest";
import { DAY, START, setUp, setUpSubscriber } from "./setup.ts";

test("the price list holds archived prices only on request, and inline ones never", async () => {
  const { billing, stripe } = await setUp();
  billing.addPrice({ id: "price_old", active: false });
  billing.addPrice({ id: "price_once", oneTime: true });
  billing.addPrice({ id: "price_inline", inline: true });
  const ids = async (filter) => (await stripe.prices.list(filter)).data.map(({ id }) => id);

  expect(await ids()).toEqual(["price_once", "price_team", "price_pro"]);
  expect(await ids({ active: false })).toEqual(["price_old"]);
  expect(await ids({ type: "one_time" })).toEqual(["price_once"]);
});

test("volume tiers price every seat alike, and are sent only when expanded", async () => {
  const { billing, stripe } = await setUp();
  const { id } = billing.addPrice({
    tiers: [
      { upTo: 5, amount: 1000 },
      { upTo: null, amount: 800 },
    ],
  });
  const price = await stripe.prices.retrieve(id);

  expect(price).toMatchObject({ billing_scheme: "tiered", unit_amount: null });
  expect(price).not.toHaveProperty("tiers");
  expect((await stripe.prices.retrieve(id, { expand: ["tiers"] })).tiers).toHaveLength(2);
  expect([5, 6].map((quantity) => billing.checkout({ price: id, quantity }).invoice.total)).toEqual(
    [5000, 4800],
  );
});

test("usage is billed once, at a threshold or for the period just ended", async () => {
  const { billing, id, read, passDays } = await setUpSubscriber();
  const price = billing.addPrice({ metered: true, amount: 2 }).id;
  billing.addItem(id, { price, proration: "none" });
  expect((await read()).items.data[1]).not.toHaveProperty("quantity");

  billing.reportUsage(id, price, 1000);
  expect(billing.billThreshold(id)).toMatchObject({
    billing_reason: "subscription_threshold",
    lines: { data: [{ amount: 2000 }] },
  });

  billing.reportUsage(id, price, 50);
  passDays(30);
  billing.renew(id);
  expect((await read()).latest_invoice.lines.data).toMatchObject([
    { amount: 2000, period: { start: START + 30 * DAY } },
    { amount: 100, period: { start: START, end: START + 30 * DAY } },
  ]);
});

test("a coupon lowers every total and leaves the lines' amounts", async () => {
  const { billing, id, read } = await setUpSubscriber({ percentOff: 25 });
  billing.renew(id);

  expect((await read()).latest_invoice).toMatchObject({
    subtotal: 2000,
    total: 1500,
    amount_paid: 1500,
    lines: { data: [{ amount: 2000, discount_amounts: [{ amount: 500 }] }] },
  });
});

test("a prorated cancellation credits the unused half of what was paid", async () => {
  const { billing, id, read, passDays } = await setUpSubscriber({ percentOff: 25 });
  passDays(15);
  billing.cancel(id, { prorate: true });

  expect(await read()).toMatchObject({
    status: "canceled",
    latest_invoice: { status: "paid", total: -750 },
  });
});

test("a set-up fee is on the session and the first invoice only", async () => {
  const { billing, stripe } = await setUp();
  const fee = billing.addPrice({ oneTime: true, amount: 9900 }).id;
  const { invoice, session, subscription } = billing.checkout({
    price: "price_pro",
    oneTimeItems: [{ price: fee }],
  });

  expect((await stripe.checkout.sessions.listLineItems(session.id)).data).toMatchObject([
    { price: { id: "price_pro" } },
    { price: { id: fee } },
  ]);
  expect([invoice.total, billing.renew(subscription.id).total]).toEqual([11_900, 2000]);
});
