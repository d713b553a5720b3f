// What became of the money on an invoice or a purchase. A subscription's status is never asked.
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Bill, PaymentMethod } from "./facts.ts";

export type PaymentState =
  | "paid"
  | "paid_by_credit"
  /** Too little to charge. Stripe marks it paid, and adds it to the next invoice. */
  | "carried_over"
  /** The total was zero, as for a trial. */
  | "free"
  | "partly_paid"
  /** A bank debit that has begun and may take days. */
  | "in_flight"
  | "needs_authentication"
  | "declined"
  | "not_yet_due"
  | "overdue"
  /** Unpaid, and we have seen no attempt that says why. */
  | "unpaid"
  | "draft"
  | "never_finalized"
  | "forgiven"
  | "void"
  | "refunded"
  | "disputed"
  /** The bank took a debit back after it had succeeded. */
  | "returned";

export interface Payment {
  state: PaymentState;
  /** What is left to pay, in the bill's currency. Money in flight is not paid yet. */
  owed: number;
  method: PaymentMethod | null;
  /** Why the last attempt failed, if it did and Stripe said. */
  declineCode: string | null;
}

/** `at` tells an invoice that is overdue from one that is not yet due. */
export function paymentOf(bill: Bill, at: Date | IsoTime): Payment {
  const { method = null, declineCode = null } = bill.lastAttempt ?? {};
  return {
    state: stateOf(bill, new Date(at).toISOString()),
    owed: isOwed(bill) ? (bill.remaining ?? bill.total) : 0,
    method,
    declineCode,
  };
}

function stateOf(bill: Bill, at: IsoTime): PaymentState {
  if (bill.status === "draft") return bill.hasFailedToFinalize ? "never_finalized" : "draft";
  if (bill.status === "void") return "void";
  if (isForgiven(bill)) return "forgiven";
  return bill.status === "paid" ? stateOncePaid(bill) : stateWhileOwed(bill, at);
}

function stateOncePaid(bill: Bill): PaymentState {
  if (isChargeback(bill.dispute)) return isReturned(bill) ? "returned" : "disputed";
  if (bill.refund === "full") return "refunded";
  if (bill.isCarriedOver) return "carried_over";
  if (bill.isPaidByCredit || isCoveredByUnusedTime(bill)) return "paid_by_credit";
  return bill.total > 0 ? "paid" : "free";
}

function stateWhileOwed(bill: Bill, at: IsoTime): PaymentState {
  const { outcome, declineCode } = bill.lastAttempt ?? {};
  if (outcome === "in_flight" || outcome === "needs_authentication") return outcome;
  if (declineCode === "authentication_required") return "needs_authentication";

  // Stripe makes or plans another attempt only after one has failed.
  const isRetried =
    !outcome && (bill.attempts > 1 || (bill.attempts > 0 && bill.nextAttemptAt !== null));
  if (outcome === "failed" || isRetried) return "declined";
  if (outcome === "succeeded" && bill.remaining) return "partly_paid";
  if (!bill.dueAt) return "unpaid";
  return bill.dueAt <= at ? "overdue" : "not_yet_due";
}

/** Stripe also writes an invoice off when it gives up collecting, and that one is still owed. */
export const isForgiven = ({ status, writeOffReason }: Bill): boolean =>
  status === "uncollectible" &&
  (writeOffReason === "user_forgiven" || writeOffReason === "subscription_paused");

export const isOwed = (bill: Bill): boolean =>
  bill.status === "open" || (bill.status === "uncollectible" && !isForgiven(bill));

export const isInFlight = (bill: Bill): boolean =>
  isOwed(bill) && bill.lastAttempt?.outcome === "in_flight";

/** A trial's zero invoice is marked paid, and is no payment. */
export const isPayment = (bill: Bill): boolean => bill.status === "paid" && bill.total > 0;

/** Credit for unused time paid for it, as for a downgrade or the renewal that follows one. */
export const isCoveredByUnusedTime = ({ status, total, lines }: Bill): boolean =>
  status === "paid" && (total < 0 || (total === 0 && lines.some(({ amount }) => amount < 0)));

/** Open or lost. An inquiry (`warning_…`) has taken no money, and a won dispute gave it back. */
export const isChargeback = (status: string | null): boolean =>
  status !== null && !status.startsWith("warning_") && status !== "won" && status !== "prevented";

export const isOpenChargeback = (status: string | null): boolean =>
  isChargeback(status) && status !== "lost";

const RETURN_REASONS = ["insufficient_funds", "incorrect_account_details", "bank_cannot_process"];

/** A debit that fails after it has succeeded arrives as a dispute, which the customer never made. */
export const isReturned = ({ dispute, disputeReason = "" }: Bill): boolean =>
  isChargeback(dispute) && RETURN_REASONS.includes(disputeReason);

/** The whole of it went back, by a refund or by credit notes. */
export const isGivenBack = ({ refund, credited = 0, total }: Bill): boolean =>
  refund === "full" || (total > 0 && credited >= total);

export const isDebit = (method: PaymentMethod | null | undefined): boolean =>
  /debit|bank_account/.test(method?.type ?? "");
