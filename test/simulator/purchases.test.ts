import { expect, test } from "vitest";
import { DAY, START, setUp } from "./setup.ts";

const EXPANSIONS = ["line_items", "payment_intent.latest_charge", "invoice", "customer"];

async function setUpShop() {
  const simulator = await setUp();
  const { billing, stripe } = simulator;
  const price = billing.addPrice({ oneTime: true, amount: 9900 }).id;

  return {
    ...simulator,
    price,
    buy: (options) => billing.buyOnce({ price, ...options }),
    read: ({ id }) => stripe.checkout.sessions.retrieve(id, { expand: EXPANSIONS }),
  };
}

test("a guest's purchase has no customer, and is found by e-mail, link or payment", async () => {
  const { buy, read, stripe, price } = await setUpShop();
  const { session, charge } = buy({ guest: true, email: "Ada@example.com", paymentLink: true });
  buy({ email: "other@example.com" });
  const find = async (filter) =>
    (await stripe.checkout.sessions.list(filter)).data.map(({ id }) => id);

  expect(await read(session)).toMatchObject({
    customer: null,
    invoice: null,
    payment_status: "paid",
    line_items: { data: [{ price: { id: price }, quantity: 1, amount_total: 9900 }] },
    payment_intent: { latest_charge: { customer: null, paid: true } },
  });
  expect(await find({ customer_details: { email: "Ada@example.com" } })).toEqual([session.id]);
  expect(await find({ customer_details: { email: "ada@example.com" } })).toEqual([]);
  expect(await find({ payment_link: session.payment_link })).toEqual([session.id]);
  expect(await find({ payment_intent: charge.payment_intent })).toEqual([session.id]);
});

test("line items come only on request, ten at a time", async () => {
  const { buy, read, stripe, price, webhooks } = await setUpShop();
  const { session } = buy({
    items: Array.from({ length: 12 }, (_, at) => ({ price, quantity: at + 1 })),
  });
  const { line_items: embedded } = await read(session);
  const rest = await stripe.checkout.sessions.listLineItems(session.id, {
    starting_after: embedded.data.at(-1).id,
  });

  expect(embedded.has_more).toBe(true);
  expect(rest.data.map((line) => line.quantity)).toEqual([11, 12]);
  expect(await stripe.checkout.sessions.retrieve(session.id)).not.toHaveProperty("line_items");
  expect(webhooks.take().at(-1).data.object).not.toHaveProperty("line_items");
});

test("a free order has a customer and no payment intent", async () => {
  const { buy, read } = await setUpShop();

  expect(await read(buy({ guest: true, free: true }).session)).toMatchObject({
    amount_total: 0,
    customer: { object: "customer" },
    payment_intent: null,
    payment_status: "no_payment_required",
  });
});

test("a declined purchase never completes", async () => {
  const { buy, read, takeTypes } = await setUpShop();
  const { session } = buy({ guest: true, payment: "fails" });

  expect(await read(session)).toMatchObject({ status: "open", payment_status: "unpaid" });
  expect(takeTypes()).toEqual([]);
});

test("a purchase by debit gets its invoice when it clears, paid by the same intent", async () => {
  const { billing, buy, read, stripe } = await setUpShop();
  const { session, invoice } = buy({ createInvoice: true, payment: "processing" });
  expect(invoice).toBeNull();

  billing.clearDebit(session.id);
  const payment = { type: "payment_intent", payment_intent: session.payment_intent };

  expect(await read(session)).toMatchObject({
    payment_status: "paid",
    invoice: { amount_paid: 9900, parent: null },
  });
  expect((await stripe.invoicePayments.list({ payment })).data).toMatchObject([
    { invoice: session.invoice },
  ]);
});

test("only the payment intent tells that a purchase's debit bounced", async () => {
  const { billing, buy, read, takeTypes } = await setUpShop();
  const { session } = buy({ guest: true, payment: "processing" });
  billing.bounceDebit(session.id);

  expect(takeTypes()).toEqual([
    "checkout.session.completed",
    "checkout.session.async_payment_failed",
  ]);
  expect(await read(session)).toMatchObject({
    status: "complete",
    payment_status: "unpaid",
    payment_intent: { status: "requires_payment_method" },
  });
});

test("a session's payment can be refunded, or returned by the bank", async () => {
  const { billing, buy, read, stripe } = await setUpShop();
  const { session } = buy({ guest: true });
  const subscribed = billing.checkout({ price: "price_pro", method: "us_bank_account" });
  billing.refund(session.id);
  billing.dispute(subscribed.session.id, { reason: "insufficient_funds" });

  expect((await read(session)).payment_intent.latest_charge.refunded).toBe(true);
  expect((await stripe.disputes.list()).data).toMatchObject([
    { amount: 2000, reason: "insufficient_funds", status: "lost" },
  ]);
});

test("a stand-alone invoice has no parent, and a bare amount no price", async () => {
  const { billing, stripe, price } = await setUpShop();
  const customer = billing.createCustomer().id;
  const lines = [
    { price, days: 7 },
    { amount: 100, description: "Postage" },
  ];
  const { id } = billing.invoiceOnce({ customer, lines, daysUntilDue: 14 });

  expect(await stripe.invoices.retrieve(id)).toMatchObject({
    billing_reason: "manual",
    due_date: START + 14 * DAY,
    parent: null,
    status: "open",
    lines: {
      data: [
        { period: { end: START + 7 * DAY } },
        { period: { start: START, end: START }, pricing: null },
      ],
    },
  });
  expect(billing.payOpenInvoices(customer)).toMatchObject([{ amount_paid: 10_000 }]);
});

test("a bare payment has only its description and metadata", async () => {
  const { billing, stripe, takeTypes } = await setUp();
  const said = { description: "Top-up", metadata: { pack: "small" } };
  const { id } = billing.chargeOnce({ amount: 700, ...said });

  expect(takeTypes()).toEqual(["payment_intent.succeeded"]);
  expect(await stripe.charges.retrieve(id, { expand: ["payment_intent"] })).toMatchObject({
    ...said,
    customer: null,
    payment_intent: said,
  });
});
