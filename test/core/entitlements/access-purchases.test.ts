import { describe, expect, test } from "vitest";
import { paymentOf } from "#app/core/stripe/payment.ts";
import { allowedBy, deniedFor } from "#test/support/facts.ts";
import { useShop } from "./shop.ts";

const shop = useShop("refund: revoke");

function buy(price, more = {}, days = 0) {
  const { id } = shop.newAccount();
  return {
    id,
    ...shop.daysAgo(days, () => shop.billing.buyOnce({ price, clientReferenceId: id, ...more })),
  };
}

function invoice(lines, more = {}, days = 0) {
  const { id, own } = shop.newAccount();
  const customer = shop.billing.createCustomer(own).id;
  return {
    id,
    invoice: shop.daysAgo(days, () => shop.billing.invoiceOnce({ customer, lines, ...more })),
  };
}

const forGood = allowedBy("plan", { plan: "pro", until: null });

describe("a price that the catalogue names", () => {
  test.each([
    ["through Checkout", {}],
    ["as a guest by Payment Link", { guest: true, paymentLink: true }],
    ["with a coupon for all of it", { free: true }],
    ["with an invoice for the receipt", { createInvoice: true }],
  ])("gives a lifetime plan that is bought %s, counted once", async (_how, options) => {
    const { id, session } = buy("price_lifetime", options, 900);

    expect(await shop.ask(id)).toMatchObject(forGood);
    await shop.api.post(`/accounts/${id}/sync`);
    expect((await shop.factsOf(id)).purchases.map((one) => one.id)).toEqual([session.id]);
  });

  test("a guest is no Stripe customer in the API", async () => {
    const { id } = buy("price_lifetime", { guest: true });
    await shop.deliver();

    expect((await shop.api.get(`/accounts/${id}`)).body).toMatchObject({
      plan: "pro",
      customers: [],
    });
  });

  test("a week's pass lasts for its days", async () => {
    const [running, over] = [buy("price_week", {}, 2), buy("price_week", {}, 8)];

    expect(await shop.ask(running.id)).toMatchObject(allowedBy("plan", { until: shop.day(5) }));
    expect(await shop.ask(over.id)).toMatchObject(deniedFor("grant_ended"));
  });

  test("a pass paid by debit is pending while that clears, and counts from then", async () => {
    const { id, session } = buy("price_week", { payment: "processing", method: "sepa_debit" }, 6);
    expect(await shop.ask(id)).toMatchObject({
      ...deniedFor("payment_pending"),
      message: expect.stringContaining("still clearing"),
    });

    shop.daysAgo(1, () => shop.billing.clearDebit(session.id));
    expect(await shop.ask(id)).toMatchObject(allowedBy("plan", { until: shop.day(6) }));
  });

  test("a guest's debit that bounces buys nothing", async () => {
    const { id, session } = buy("price_lifetime", { guest: true, payment: "processing" }, 6);
    await shop.deliver();
    shop.billing.bounceDebit(session.id);

    expect(await shop.ask(id)).toMatchObject(deniedFor("payment_failed"));
  });

  test("add-ons bought once add up, beyond the lines that come with a session", async () => {
    const packs = Array.from({ length: 11 }, () => ({ price: "price_pack" }));
    const { id, customer } = buy(undefined, {
      items: [...packs, { price: "price_priority", quantity: 2 }],
    });
    shop.billing.buyOnce({ price: "price_priority", customer: customer.id, clientReferenceId: id });

    expect(await shop.ask(id, "projects")).toMatchObject(allowedBy("addon", { limit: 303 }));
  });

  test("a lifetime deal outlives its lookup key, and an earlier subscription's end", async () => {
    const { id, own } = shop.newAccount();
    const { customer, subscription } = shop.billing.checkout({ price: "price_pro", ...own });
    shop.billing.invoiceOnce({ customer: customer.id, lines: [{ price: "price_deal" }] });
    shop.billing.buyOnce({ customer: customer.id, price: "price_deal" });
    await shop.deliver();

    shop.billing.transferLookupKey("launch_deal", shop.billing.addPrice({ oneTime: true }).id);
    shop.billing.cancel(subscription.id);
    await shop.api.post(`/accounts/${id}/sync`);

    expect(await shop.ask(id)).toMatchObject(forGood);
    const { purchases } = await shop.factsOf(id);
    expect(purchases.map(({ lines }) => lines[0].price.lookupKey)).toEqual([
      "launch_deal",
      "launch_deal",
    ]);
  });

  test("an add-on bought once beside a subscription stays after it", async () => {
    const { id, own } = shop.newAccount();
    const oneTimeItems = [{ price: "price_priority" }];
    const { subscription } = shop.billing.checkout({ price: "price_pro", oneTimeItems, ...own });
    expect((await shop.ask(id, "projects")).limit).toBe(120);

    shop.billing.cancel(subscription.id);
    shop.daysAgo(-1, () =>
      shop.billing.buyOnce({ price: "price_priority", clientReferenceId: id }),
    );
    expect((await shop.ask(id, "projects")).limit).toBe(203);
    expect(await shop.ask(id)).toMatchObject(deniedFor("canceled"));
  });

  test("one customer buys for two workspaces, and each has its own", async () => {
    const [first, second] = [shop.newAccount().id, shop.newAccount().id];
    const { customer } = shop.billing.checkout({ price: "price_team", clientReferenceId: first });
    shop.billing.buyOnce({
      price: "price_lifetime",
      customer: customer.id,
      clientReferenceId: second,
    });

    expect([(await shop.ask(first)).plan, (await shop.ask(second)).plan]).toEqual(["team", "pro"]);
  });
});

describe("a price that only its product matches", () => {
  test("a year of Team on a stand-alone invoice is Team for that year", async () => {
    const { id } = invoice([{ price: "price_team_once", quantity: 8, days: 365 }], {}, 5);

    expect(await shop.ask(id, "seats")).toMatchObject(
      allowedBy("plan", { plan: "team", limit: 8, until: shop.day(360) }),
    );
  });

  test("gives nothing while its invoice is unpaid, and says whether that is late", async () => {
    const lines = [{ price: "price_team_once", days: 365 }];
    const [early, late] = [10, 31].map((days) => invoice(lines, { daysUntilDue: 30 }, days));
    await shop.deliver();
    for (const { id } of [early, late]) await shop.api.post(`/accounts/${id}/sync`);

    expect(await shop.ask(early.id, "sso")).toMatchObject(deniedFor("payment_pending"));
    expect(await shop.ask(late.id, "sso")).toMatchObject({
      ...deniedFor("payment_failed"),
      message: expect.stringContaining("an invoice is overdue"),
    });

    shop.billing.payOutOfBand(late.invoice.id);
    expect((await shop.ask(late.id, "sso")).allowed).toBe(true);
  });

  test("a set-up fee is not a lifetime plan, however it is billed", async () => {
    const { id, own } = shop.newAccount();
    const fee = [{ price: "price_team_once" }];
    const { customer } = shop.billing.checkout({ price: "price_pro", oneTimeItems: fee, ...own });
    shop.billing.buyOnce({ customer: customer.id, items: fee });
    shop.billing.invoiceOnce({ customer: customer.id, lines: fee });

    expect(await shop.ask(id, "sso")).toMatchObject({ ...deniedFor("not_in_plan"), plan: "pro" });
  });
});

test("a credit pack and a bare payment give nothing, and are kept as paid", async () => {
  const { id } = shop.newAccount();
  const { customer } = shop.billing.checkout({ price: "price_pro", clientReferenceId: id });
  await shop.deliver();
  shop.daysAgo(2, () =>
    shop.billing.buyOnce({
      customer: customer.id,
      price: "price_pack",
      clientReferenceId: "order_7",
    }),
  );
  shop.daysAgo(1, () => shop.billing.chargeOnce({ customer: customer.id, amount: 700 }));
  shop.billing.chargeOnce({ customer: customer.id, amount: 900, payment: "fails" });
  await shop.deliver();
  await shop.api.post(`/accounts/${id}/sync`);

  const { purchases } = await shop.factsOf(id);
  expect(purchases.map((one) => [one.via, one.total, paymentOf(one, shop.day(0)).state])).toEqual([
    ["payment", 700, "paid"],
    ["checkout", 500, "paid"],
  ]);
  expect((await shop.api.get("/accounts/order_7")).status).toBe(404);
});

describe.each([
  ["a customer's", {}],
  ["a guest's", { guest: true }],
])("%s lifetime purchase, two years old,", (_whose, options) => {
  async function bought() {
    const sale = buy("price_lifetime", options, 730);
    await shop.deliver();
    return sale;
  }

  test("ends with a full refund, and not with a partial one", async () => {
    const { id, session } = await bought();

    shop.billing.refund(session.id, { amount: 1000 });
    expect(await shop.ask(id)).toMatchObject(forGood);
    shop.billing.refund(session.id);
    expect(await shop.ask(id)).toMatchObject({
      ...deniedFor("refunded"),
      until: null,
      message: expect.stringContaining("your purchase was refunded"),
    });
  });

  test("ends with a chargeback, and returns when that is won", async () => {
    const { id, session } = await bought();

    const dispute = shop.billing.dispute(session.id);
    expect(await shop.ask(id)).toMatchObject({ ...deniedFor("disputed"), until: null });
    shop.billing.closeDispute(dispute.id, { status: "won" });
    expect(await shop.ask(id)).toMatchObject(forGood);
  });
});

test("a chargeback is seen behind a hundred newer charges, some of them refunded", async () => {
  const { id, own } = shop.newAccount();
  const { customer, subscription } = shop.daysAgo(9, () =>
    shop.billing.checkout({ price: "price_pro", ...own }),
  );
  const charges = shop.billing.withoutEvents(() =>
    Array.from({ length: 110 }, () =>
      shop.billing.chargeOnce({ customer: customer.id, amount: 500 }),
    ),
  );
  for (const charge of charges.slice(-6)) shop.billing.refund(charge.id);
  shop.billing.dispute(subscription.id);

  expect(await shop.ask(id)).toMatchObject(deniedFor("disputed"));
  expect((await shop.factsOf(id)).purchases).toHaveLength(100);
});
