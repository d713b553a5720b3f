import type { ReactNode } from "react";
import { capitalised } from "#app/platform/lib/text.ts";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import type { PaymentMethod } from "../facts.ts";
import type { PaymentState } from "../payment.ts";

const STATES: Record<PaymentState, Wording> = {
  paid: { label: "Paid", tone: "success", description: "Paid in full." },
  paid_by_credit: {
    label: "Paid by credit",
    tone: "success",
    description: "Their credit covered it, so nothing was charged.",
  },
  carried_over: {
    label: "Carried over",
    tone: "neutral",
    description: "It was too little to charge, so Stripe adds it to their next invoice.",
  },
  free: { label: "Nothing to pay", tone: "neutral", description: "Its total was zero." },
  partly_paid: { label: "Partly paid", tone: "warning", description: "Some of it is still owed." },
  in_flight: {
    label: "Clearing",
    tone: "info",
    description: "The payment has begun, and their bank may take days. They need not pay again.",
  },
  needs_authentication: {
    label: "Needs confirming",
    tone: "warning",
    description: "Their bank wants them to confirm the payment.",
  },
  declined: { label: "Declined", tone: "danger", description: "The last attempt to pay failed." },
  not_yet_due: { label: "Not yet due", tone: "info", description: "They still have time to pay." },
  overdue: {
    label: "Overdue",
    tone: "warning",
    description: "Its due date has passed. No payment has failed.",
  },
  unpaid: {
    label: "Unpaid",
    tone: "warning",
    description: "It is owed, and we have seen no attempt that says why.",
  },
  draft: { label: "Draft", tone: "neutral", description: "Not yet sent or charged." },
  never_finalized: {
    label: "Never issued",
    tone: "danger",
    description: "Stripe could not finalise it, so they have not been asked to pay.",
  },
  forgiven: { label: "Forgiven", tone: "neutral", description: "Written off, and not owed." },
  void: { label: "Cancelled", tone: "neutral", description: "Withdrawn, so nothing is owed." },
  refunded: { label: "Refunded", tone: "warning", description: "All of it was given back." },
  disputed: {
    label: "Disputed",
    tone: "danger",
    description: "They disputed the payment with their bank.",
  },
  returned: {
    label: "Returned by the bank",
    tone: "danger",
    description: "The debit failed after it had seemed to succeed. They did not dispute it.",
  },
};

export const describePaymentState = (state: PaymentState): Wording => STATES[state];

export function PaymentBadge({ state }: { state: PaymentState }): ReactNode {
  return <WordingBadge {...describePaymentState(state)} />;
}

/** Card brands and types of method whose name is not their id spelled out. */
const METHOD_NAMES = new Map([
  ["amex", "American Express"],
  ["diners", "Diners Club"],
  ["jcb", "JCB"],
  ["unionpay", "UnionPay"],
  ["unknown", "Card"],
  ["us_bank_account", "Bank account"],
  ["ach_debit", "Bank account"],
  ["acss_debit", "Bank account"],
  ["sepa_debit", "SEPA Direct Debit"],
  ["bacs_debit", "Bacs Direct Debit"],
  ["au_becs_debit", "BECS Direct Debit"],
  ["customer_balance", "Bank transfer"],
  ["cashapp", "Cash App Pay"],
  ["ideal", "iDEAL"],
  ["paypal", "PayPal"],
]);

/** "Visa ending 4242" */
export function describeMethod({ type, brand, last4 }: PaymentMethod): string {
  const id = brand ?? type;
  const name = METHOD_NAMES.get(id) ?? capitalised(id.replaceAll("_", " "));
  return last4 ? `${name} ending ${last4}` : name;
}

const DECLINES = new Map([
  ["card_declined", "The bank gave no reason"],
  ["generic_decline", "The bank gave no reason"],
  ["do_not_honor", "The bank gave no reason"],
  ["expired_card", "The card has expired"],
  // Stripe asks that these be put to the customer as a plain decline.
  ["fraudulent", "Suspected fraud. Tell them only that it was declined"],
  ["lost_card", "Reported lost. Tell them only that it was declined"],
  ["stolen_card", "Reported stolen. Tell them only that it was declined"],
]);

/** Most of Stripe's codes read well once they are spelled out: "Insufficient funds". */
export const describeDecline = (code: string): string =>
  DECLINES.get(code) ?? capitalised(code.replaceAll("_", " "));
