import { expect, test } from "vitest";
import { withCharges } from "#app/core/stripe/bills.ts";
import { invoiceObject } from "#app/core/stripe/objects/invoice.ts";
import { chargeObject, intentObject } from "#app/core/stripe/objects/payment.ts";
import { paymentOf } from "#app/core/stripe/payment.ts";
import { day, invoice, item, TODAY } from "#test/support/facts.ts";

const bill = (status, more) =>
  invoice(status, [item("price_pro")], { nextAttemptAt: null, ...more });

const attemptOf = (intent) =>
  intentObject.parse({ object: "payment_intent", id: "pi_1", ...intent }).attempt;

const charge = (more) =>
  chargeObject.parse({ object: "charge", id: "ch_1", status: "succeeded", ...more });

test.each([
  ["paid_by_credit", bill("paid", { isPaidByCredit: true })],
  ["free", bill("paid", { total: 0 })],
  ["not_yet_due", bill("open", { attempts: 0, dueAt: day(1) })],
  ["overdue", bill("open", { attempts: 0, dueAt: day(0) })],
  ["draft", bill("draft")],
  ["never_finalized", bill("draft", { hasFailedToFinalize: true })],
  ["unpaid", bill("open")],
  ["declined", bill("open", { nextAttemptAt: day(2) })],
])("with no charge read, an invoice's own fields can show that it is %s", (state, one) => {
  expect(paymentOf(one, TODAY).state).toBe(state);
});

// Reported in woocommerce/woocommerce-gateway-stripe#3354: the payment is held for 26 hours.
test("an Indian card's renewal is in flight before it has a charge", () => {
  const held = withCharges(
    bill("open", { nextAttemptAt: day(1) }),
    [],
    attemptOf({ status: "processing" }),
  );

  expect(paymentOf(held, TODAY)).toMatchObject({ state: "in_flight", owed: 2000 });
});

// Reported in mozilla/fxa#11789 and storj/storj#5569.
test.each([
  ["is below the minimum charge is carried over", 30, "carried_over"],
  ["their credit covers is paid by it", -470, "paid_by_credit"],
])("an invoice that %s", (_, ending_balance, state) => {
  const paid = { object: "invoice", id: "in_1", status: "paid", total: 30, amount_due: 0 };
  expect(paymentOf(invoiceObject.parse({ ...paid, ending_balance }).facts, TODAY).state).toBe(
    state,
  );
});

test("an invoice that waits for a bank transfer needs no authentication", () => {
  const waiting = attemptOf({
    status: "requires_action",
    next_action: { type: "display_bank_transfer_instructions" },
  });

  expect(paymentOf(withCharges(bill("open", { dueAt: day(9) }), [], waiting), TODAY).state).toBe(
    "not_yet_due",
  );
});

test("a second card that is waiting on its bank outranks the first card's decline", () => {
  const declined = charge({
    status: "failed",
    failure_code: "card_declined",
    outcome: { reason: "do_not_honor" },
  });
  const stateWith = (intent) => paymentOf(withCharges(bill("open"), [declined], intent), TODAY);

  expect(stateWith(null)).toMatchObject({ state: "declined", declineCode: "do_not_honor" });
  expect(stateWith(attemptOf({ status: "requires_action" })).state).toBe("needs_authentication");
});

test("an invoice paid in two parts is refunded only when both are", () => {
  const [refunded, kept] = [charge({ refunded: true }), charge({})];

  expect(withCharges(bill("paid"), [refunded, kept]).refund).toBe("partial");
  expect(withCharges(bill("paid"), [refunded, refunded]).refund).toBe("full");
});
