// What may happen to a bill, whether of a subscription or of a purchase.
import { isClearing } from "./ledger.ts";
import { drawFailure } from "./shop.ts";
import { DAY } from "./units.ts";

const DEBIT_TAKES = 5 * DAY;

/** Stripe collects nothing from a deleted customer. */
const payable = (ledger) => (ledger.payer?.deleted ? [] : ledger.payable());
const stillCollected = (ledger) =>
  payable(ledger).filter(({ invoice }) => invoice.status === "open");
const retried = (ledger) =>
  stillCollected(ledger).filter(({ invoice }) => invoice.next_payment_attempt);

/** A step on one of the bills that `among` gives: mostly the newest, which bears most on access. */
const onBill = (weight, among, act) => ({
  weight,
  when: (ledger) => among(ledger).length > 0,
  act(step) {
    const bills = among(step.ledger);
    const bill = step.random.chance(0.75) ? bills.at(-1) : step.random.pick(bills);
    return { bill: step.ledger.bills.indexOf(bill) + 1, ...act({ ...step, bill }) };
  },
});

const attempt = (draw) => (step) => {
  const payment = draw(step);
  step.billing.attempt(step.bill.id, payment);
  return { payment };
};

export const BILL_STEPS = {
  "pays all that is owed": {
    weight: 3,
    when: ({ subscription, ...ledger }) =>
      subscription && stillCollected(ledger).length > 0 && !ledger.bills.some(isClearing),
    act: ({ billing, ledger }) => void billing.payOpenInvoices(ledger.id),
  },
  "pays by card": onBill(
    2,
    payable,
    attempt(() => "succeeds"),
  ),
  "tries again by debit": onBill(
    4,
    payable,
    attempt(() => "processing"),
  ),
  "is declined again": onBill(
    3,
    (ledger) => (ledger.paysByDebit ? [] : retried(ledger)),
    attempt(({ random }) => drawFailure(random)),
  ),

  "pays in part": onBill(
    2,
    (ledger) =>
      stillCollected(ledger).filter(({ part, invoice }) => !part && invoice.amount_due > 2),
    ({ billing, bill, time }) => {
      bill.part = { amount: Math.floor(bill.invoice.amount_due / 3), at: time };
      billing.payInPart(bill.id, bill.part.amount);
      return { amount: bill.part.amount };
    },
  ),
  "has an invoice written off": onBill(
    2,
    (ledger) => (ledger.subscription?.pending_update ? [] : stillCollected(ledger)),
    ({ billing, bill, random }) => {
      // Stripe voids no invoice that has a payment.
      const ways = ["user_forgiven", "user_forgiven", "max_payment_attempts"];
      const reason = random.pick(bill.part ? ways : [...ways, "void"]);

      if (reason === "void") billing.voidInvoice(bill.id);
      else billing.markUncollectible(bill.id, { reason });
      return { reason };
    },
  ),

  "is refunded": onBill(
    2,
    (ledger) => ledger.charged().filter((bill) => !bill.refund),
    ({ billing, bill, random, time }) => {
      const paid = bill.session?.amount_total ?? bill.invoice.amount_paid;
      const charge = bill.part?.amount ?? paid;
      const amount = random.chance(0.7) ? charge : Math.ceil(charge / 2);

      billing.refund(bill.id, { amount });
      bill.refund = { amount, isFull: amount === paid, at: time };
      return { amount, of: paid };
    },
  ),
  "disputes a charge": onBill(
    2,
    (ledger) => ledger.charged().filter((bill) => !bill.dispute),
    ({ billing, bill, random }) => {
      const isReturned = bill.attempts.at(-1).isDebit && !bill.part && random.chance(0.5);
      const terms = isReturned
        ? { reason: "insufficient_funds" }
        : { status: random.chance(0.75) ? "needs_response" : "warning_needs_response" };

      const { id, status } = billing.dispute(bill.id, terms);
      bill.dispute = { id, status, isReturned };
      return terms;
    },
  ),
  "has a dispute closed": onBill(
    5,
    (ledger) => ledger.bills.filter((bill) => bill.dispute?.status.endsWith("response")),
    ({ billing, bill: { dispute }, random }) => {
      const isInquiry = dispute.status.startsWith("warning");
      dispute.status = isInquiry ? "warning_closed" : random.pick(["won", "lost"]);

      billing.closeDispute(dispute.id, { status: dispute.status });
      return { status: dispute.status };
    },
  ),
};

/** The bank's answers to the debits in flight. None comes later than `deadline`. */
export const debitAppointments = (ledger, deadline = Infinity) =>
  ledger.bills.filter(isClearing).map((bill) => ({
    name: "hears from the bank",
    time: Math.min(bill.attempts.at(-1).at + DEBIT_TAKES, deadline),
    act: (step) => ({ bill: ledger.bills.indexOf(bill) + 1, debit: endDebit(step, bill) }),
  }));

function endDebit({ billing, random, time }, bill) {
  const debit = bill.attempts.at(-1);
  if (random.chance(0.55)) {
    billing.clearDebit(bill.id);
    debit.outcome = "paid";
    return "clears";
  }

  const voidsInvoice = bill.invoice?.status === "open" && !bill.part && random.chance(0.3);
  billing.bounceDebit(bill.id, { voidsInvoice });
  Object.assign(debit, { outcome: "failed", failedAt: time, code: "insufficient_funds" });
  return voidsInvoice ? "bounces, and the invoice is voided" : "bounces";
}
