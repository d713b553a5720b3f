import { expect, test } from "vitest";
import { DAY, START, setUp, setUpSubscriber } from "./setup.ts";

async function latestIntent(stripe, customer) {
  const { data } = await stripe.paymentIntents.list({ customer, expand: ["data.latest_charge"] });

  return data[0];
}

test("a paid charge names its card, its payer and its receipt", async () => {
  const { billing, stripe } = await setUp();
  const { customer } = billing.checkout({ price: "price_pro", last4: "1881", name: "Ada" });

  expect(await latestIntent(stripe, customer.id)).toMatchObject({
    status: "succeeded",
    amount_received: 2000,
    last_payment_error: null,
    latest_charge: {
      billing_details: { name: "Ada" },
      description: "Subscription creation",
      failure_code: null,
      outcome: { type: "authorized" },
      payment_method_details: { type: "card", card: { last4: "1881" } },
      receipt_number: expect.stringMatching(/^\d{4}-\d{4}$/),
    },
  });
});

test.each([
  ["expired_card", "expired_card"],
  ["insufficient_funds", "card_declined"],
])("a card declined for %s has the code %s, until it pays", async (declines, code) => {
  const { billing, stripe, id, customer } = await setUpSubscriber();
  billing.renew(id, { payment: { declines } });

  expect(await latestIntent(stripe, customer)).toMatchObject({
    status: "requires_payment_method",
    last_payment_error: {
      code,
      decline_code: declines,
      payment_method: { card: { last4: "4242" } },
    },
    latest_charge: { failure_code: code, outcome: { reason: declines }, receipt_number: null },
  });

  billing.attempt(id, "succeeds");
  expect((await latestIntent(stripe, customer)).last_payment_error).toBeNull();
});

test("a payment that needs authentication makes no charge", async () => {
  const payment = "needs_authentication";
  const { billing, stripe, id, customer, read, takeTypes } = await setUpSubscriber();
  billing.renew(id, { payment });

  expect(takeTypes()).toContain("invoice.payment_action_required");
  expect((await read()).status).toBe("past_due");
  expect(await latestIntent(stripe, customer)).toMatchObject({
    status: "requires_action",
    latest_charge: null,
  });
  expect(billing.subscribe({ customer, price: "price_pro", payment }).status).toBe("incomplete");
});

test("a checkout by bank debit is active and unpaid until the debit clears", async () => {
  const { billing, stripe, takeTypes } = await setUp();
  const { customer, session, subscription } = billing.checkout({
    price: "price_pro",
    method: "sepa_debit",
    payment: "processing",
  });
  const read = () => stripe.checkout.sessions.retrieve(session.id, { expand: ["invoice"] });
  takeTypes();

  expect(subscription.status).toBe("active");
  expect(await read()).toMatchObject({
    payment_status: "unpaid",
    invoice: { status: "open", attempt_count: 1, next_payment_attempt: null },
  });
  expect(await latestIntent(stripe, customer.id)).toMatchObject({
    status: "processing",
    latest_charge: {
      status: "pending",
      paid: false,
      payment_method_details: { type: "sepa_debit" },
    },
  });

  billing.clearDebit(session.id);
  expect(takeTypes()).toEqual(["invoice.paid", "checkout.session.async_payment_succeeded"]);
  expect(await read()).toMatchObject({
    payment_status: "paid",
    invoice: { attempt_count: 1, amount_paid: 2000 },
  });
});

test.each([
  [false, "past_due", "open"],
  [true, "active", "void"],
])("a bounced debit (voidsInvoice: %s) leaves it %s", async (voidsInvoice, status, invoice) => {
  const { billing, stripe, id, customer, read, passDays } = await setUpSubscriber();
  passDays(30);
  billing.renew(id, { payment: "processing" });
  passDays(4);
  billing.bounceDebit(id, { voidsInvoice, code: "account_closed" });

  expect(await read()).toMatchObject({ status, latest_invoice: { status: invoice } });
  expect((await latestIntent(stripe, customer)).latest_charge).toMatchObject({
    created: START + 30 * DAY,
    failure_code: "account_closed",
    payment_method_details: { type: "us_bank_account" },
  });
  expect(() => billing.clearDebit(id)).toThrow("No debit is in flight");
});

test("only paying the latest invoice restores a subscription, and never a cancelled one", async () => {
  const { billing, id, read } = await setUpSubscriber();
  const [older] = [1, 2].map(() => billing.renew(id, { payment: "fails" }));

  billing.attempt(older.id, "succeeds");
  expect((await read()).status).toBe("past_due");

  billing.cancel(id);
  expect(billing.attempt(id, "fails").next_payment_attempt).toBeNull();
  billing.attempt(id, "succeeds");
  expect(await read()).toMatchObject({ status: "canceled", latest_invoice: { status: "paid" } });
});

test("an unpaid subscription's renewals stay drafts until all is paid", async () => {
  const { billing, id, read } = await setUpSubscriber();
  billing.renew(id, { payment: "fails" });
  billing.markUnpaid(id);
  billing.renew(id);
  expect(await read()).toMatchObject({
    status: "unpaid",
    latest_invoice: { status: "draft", number: null },
  });

  expect(billing.payOpenInvoices(id)).toHaveLength(2);
  expect((await read()).status).toBe("active");
});

test("an invoice paid in part stays open, and the rest can come outside Stripe", async () => {
  const { billing, stripe, id, customer, read, takeTypes } = await setUpSubscriber({
    sendInvoice: true,
  });
  billing.markOverdue(id);
  takeTypes();

  billing.payInPart(id, 500);
  expect(takeTypes()).toEqual(["invoice_payment.paid"]);
  expect(await read()).toMatchObject({
    status: "past_due",
    latest_invoice: { status: "open", amount_remaining: 1500 },
  });

  billing.payOutOfBand(id);
  const [invoice] = (await stripe.invoices.list({ expand: ["data.payments"] })).data;
  expect(invoice).toMatchObject({ status: "paid", amount_paid_off_stripe: 1500 });
  expect(invoice.payments.data).toMatchObject([
    { status: "paid", payment: { type: "payment_record" } },
    { status: "paid", amount_paid: 500, is_default: false },
    { status: "canceled", is_default: true },
  ]);
  expect((await stripe.charges.list({ customer })).data).toMatchObject([{ amount: 500 }]);
  expect((await read()).status).toBe("active");
});

test("an invoice written off after its last retry is still owed", async () => {
  const { billing, id, read } = await setUpSubscriber();
  const reason = "max_payment_attempts";
  billing.renew(id, { payment: "fails" });
  billing.markUncollectible(id, { reason });

  expect(await read()).toMatchObject({
    status: "past_due",
    latest_invoice: { status_details: { uncollectible: { reason } } },
  });
});

test("a credit note shows on the invoice and not on its charge", async () => {
  const { billing, stripe, id, customer, read, takeTypes } = await setUpSubscriber();
  billing.creditNote(id, { amount: 500 });

  expect(takeTypes()).toEqual(["credit_note.created"]);
  expect((await read()).latest_invoice.post_payment_credit_notes_amount).toBe(500);
  expect((await stripe.creditNotes.list({ customer })).data).toMatchObject([{ total: 500 }]);
  expect((await latestIntent(stripe, customer)).latest_charge.amount_refunded).toBe(0);
  expect(() => billing.creditNote(id, { amount: 2000 })).toThrow("has 1500 left");
});

test("a renewal in two steps moves the period on before it is paid", async () => {
  const { billing, id, read, passDays } = await setUpSubscriber();
  passDays(30);
  billing.renew(id, { draft: true });
  expect(await read()).toMatchObject({
    status: "active",
    items: { data: [{ current_period_start: START + 30 * DAY }] },
    latest_invoice: { status: "draft", automatically_finalizes_at: START + 30 * DAY + 3600 },
  });

  billing.finalize(id, { payment: "fails" });
  expect(await read()).toMatchObject({ status: "past_due", latest_invoice: { status: "open" } });
});

test("an invoice that fails to finalize needs attention, and the subscription stays active", async () => {
  const { billing, id, read, takeTypes } = await setUpSubscriber();
  const invoice = billing.renew(id, { finalization: "fails" }).id;

  expect(takeTypes()).toContain("invoice.finalization_failed");
  expect(await read()).toMatchObject({
    status: "active",
    collection_details: { requires_attention: { failed_invoice_finalization: { invoice } } },
    latest_invoice: { status: "draft", last_finalization_error: { type: "invalid_request_error" } },
  });

  billing.finalize(id);
  expect(await read()).toMatchObject({
    collection_details: null,
    latest_invoice: { status: "paid", last_finalization_error: null },
  });
});
