import { expect, test } from "vitest";
import { DAY, START, setUp, setUpSubscriber } from "./setup.ts";

const UPDATED = "customer.subscription.updated";

test("a checkout emits five events, each holding the state of its moment", async () => {
  const { billing, webhooks } = await setUp();
  billing.checkout({ price: "price_pro", clientReferenceId: "account-1" });

  expect(webhooks.take()).toMatchObject([
    { type: "customer.created", created: START },
    { type: "customer.subscription.created", data: { object: { status: "incomplete" } } },
    { type: "invoice.paid", data: { object: { amount_paid: 2000 } } },
    { type: UPDATED, data: { previous_attributes: { status: "incomplete" } } },
    { type: "checkout.session.completed", data: { object: { client_reference_id: "account-1" } } },
  ]);
});

test("a trial has a paid invoice of zero, and its first real invoice comes at its end", async () => {
  const { billing, id, read, passDays } = await setUpSubscriber({ trialDays: 14 });
  expect(await read()).toMatchObject({
    status: "trialing",
    latest_invoice: { status: "paid", amount_paid: 0 },
  });

  passDays(14);
  billing.renew(id);

  expect(await read()).toMatchObject({
    status: "active",
    items: { data: [{ current_period_start: START + 14 * DAY }] },
    latest_invoice: { amount_paid: 2000, number: expect.stringMatching(/-0002$/) },
  });
});

test("a failed renewal moves the period on and is past due until paid", async () => {
  const { billing, id, read, passDays, takeTypes } = await setUpSubscriber();
  passDays(30);
  billing.renew(id, { payment: "fails" });
  expect(takeTypes()).toEqual([UPDATED, "invoice.payment_failed", UPDATED]);

  passDays(3);
  billing.retryFails(id);
  expect(await read()).toMatchObject({
    status: "past_due",
    items: { data: [{ current_period_end: START + 61 * DAY }] },
    latest_invoice: { attempt_count: 2, status_transitions: { finalized_at: START + 30 * DAY } },
  });

  billing.payOpenInvoices(id);
  expect((await read()).status).toBe("active");
});

test.each([
  ["voidInvoice", "active", "void"],
  ["markUncollectible", "active", "uncollectible"],
  ["markUnpaid", "unpaid", "open"],
  ["cancel", "canceled", "open"],
])("%s leaves a past-due subscription %s", async (action, status, invoiceStatus) => {
  const { billing, id, read } = await setUpSubscriber();
  billing.renew(id, { payment: "fails" });
  billing[action](id);

  expect(await read()).toMatchObject({
    status,
    latest_invoice: { status: invoiceStatus, next_payment_attempt: null },
  });
});

test("a first payment that fails is incomplete, then expires", async () => {
  const { billing, id, read } = await setUpSubscriber({ payment: "fails" });
  expect((await read()).status).toBe("incomplete");

  billing.expireIncomplete(id);
  expect(await read()).toMatchObject({
    status: "incomplete_expired",
    latest_invoice: { status: "void" },
  });
});

test("a subscription billed by invoice is active before it is paid", async () => {
  const { read } = await setUpSubscriber({ sendInvoice: true });

  expect(await read()).toMatchObject({
    status: "active",
    latest_invoice: { status: "open", due_date: START + 30 * DAY },
  });
});

test("an upgrade halfway through credits the old price and charges the new", async () => {
  const { billing, id, read, passDays } = await setUpSubscriber();
  passDays(15);
  billing.changePlan(id, { price: "price_team" });

  const { latest_invoice: invoice } = await read();
  expect(invoice.amount_paid).toBe(2000);
  expect(invoice.lines.data).toMatchObject([
    { amount: -1000, pricing: { price_details: { price: "price_pro" } } },
    { amount: 3000, period: { start: START + 15 * DAY, end: START + 30 * DAY } },
  ]);
});

test("a downgrade's credit comes off the next invoice", async () => {
  const { billing, id, passDays } = await setUpSubscriber({ price: "price_team" });
  passDays(24);
  billing.changePlan(id, { price: "price_pro" });

  expect(billing.renew(id).amount_paid).toBe(2000 - 800);
});

test("an add-on's proration can wait for the next invoice", async () => {
  const { billing, id, passDays } = await setUpSubscriber();
  passDays(15);
  billing.addItem(id, { price: "price_team", proration: "create_prorations" });

  expect(billing.renew(id).lines.data.map((line) => line.amount)).toEqual([3000, 2000, 6000]);
});

test("an unpaid upgrade applies at once, unless it is held as a pending update", async () => {
  const upgrade = { price: "price_team", payment: "fails" };
  const onPrice = (id) => ({ data: [{ price: { id } }] });

  const applied = await setUpSubscriber();
  applied.billing.changePlan(applied.id, upgrade);
  expect(await applied.read()).toMatchObject({ status: "past_due", items: onPrice("price_team") });

  const { billing, id, read } = await setUpSubscriber();
  billing.changePlan(id, { ...upgrade, pendingIfIncomplete: true });
  expect(await read()).toMatchObject({ status: "active", items: onPrice("price_pro") });

  billing.payOpenInvoices(id);
  expect(await read()).toMatchObject({ pending_update: null, items: onPrice("price_team") });
});

test.each([
  ["classic", true],
  ["flexible", false],
])("a %s cancellation sets cancel_at, with the flag %s", async (mode, flag) => {
  const { billing, id, read } = await setUpSubscriber();

  billing.scheduleCancel(id, { mode });
  expect(await read()).toMatchObject({ cancel_at: START + 30 * DAY, cancel_at_period_end: flag });

  billing.undoCancel(id);
  expect(await read()).toMatchObject({ cancel_at: null, cancel_at_period_end: false });
});

test("a subscription paused for a failed payment resumes when it is paid", async () => {
  const { billing, id, read } = await setUpSubscriber();
  billing.renew(id, { payment: "fails" });
  billing.pause(id, { reason: "first_payment_failure" });
  expect((await read()).status_details.paused.subscription.type).toBe("first_payment_failure");

  billing.payOpenInvoices(id);
  expect((await read()).status).toBe("active");
});

test("paused collection voids renewals and leaves the status alone", async () => {
  const { billing, id, read } = await setUpSubscriber();
  billing.pauseCollection(id);
  billing.renew(id);

  expect(await read()).toMatchObject({ status: "active", latest_invoice: { status: "void" } });
});

test("a charge counts as refunded only once all of it is", async () => {
  const { billing, stripe, id } = await setUpSubscriber();

  const { charge } = billing.refund(id, { amount: 500 });
  expect(await stripe.charges.retrieve(charge)).toMatchObject({ refunded: false });

  billing.refund(charge);
  expect(await stripe.charges.retrieve(charge)).toMatchObject({ refunded: true });
  expect((await stripe.refunds.list({ charge })).data).toMatchObject([
    { amount: 1500 },
    { amount: 500 },
  ]);
  expect(() => billing.refund(charge)).toThrow("has 0 left");
});

test("a dispute leads to its invoice by way of the payment intent", async () => {
  const { billing, stripe, id, read } = await setUpSubscriber();
  billing.closeDispute(billing.dispute(id).id, { status: "lost" });

  const [dispute] = (await stripe.disputes.list()).data;
  const payment = { type: "payment_intent", payment_intent: dispute.payment_intent };
  const payments = await stripe.invoicePayments.list({ payment });

  expect(dispute.status).toBe("lost");
  expect(payments.data).toMatchObject([{ invoice: (await read()).latest_invoice.id }]);
});

test("subscribers lose a lookup key that moves to another price", async () => {
  const { billing, read } = await setUpSubscriber();
  billing.transferLookupKey("pro", "price_team");

  expect((await read()).items.data[0].price.lookup_key).toBeNull();
});

test("seeding without events records none", async () => {
  const { billing, stripe, webhooks } = await setUp();
  billing.withoutEvents(() => billing.checkout({ price: "price_pro" }));

  expect(webhooks.pending()).toEqual([]);
  expect((await stripe.events.list()).data).toEqual([]);
  expect((await stripe.subscriptions.list()).data).toHaveLength(1);
});
