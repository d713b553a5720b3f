import { hasEnded, serviceEndOf } from "#app/core/stripe/subscription-state.ts";
import type { Case } from "./case.ts";
import {
  blockedFeatures,
  denyingGates,
  givesWhatIsAsked,
  hasWhatItAsksFor,
  isAboveDefault,
  isBehindStripe,
  isDeniedGrace,
  isRetryRuleUnknown,
  isWithheldByProduct,
  lostConflict,
  missingUnits,
  payingBeside,
  payingElsewhere,
  reachedLimit,
  unlocksInUse,
} from "./complaint.ts";
import type { DiagnosedCause } from "./diagnosis.ts";
import { chargedBack, explainingLapse, type Lapse, troubledBill } from "./lapse.ts";
import { type Billed, isClearing, isLate, isOverdue, showsPayment } from "./money/bills.ts";

/** The one cause to act on first. The earlier questions are those that would void the later. */
export function findCause(c: Case): DiagnosedCause {
  if (blockedFeatures(c).length > 0) return "blocked";

  const hasFailedEvent = c.waitingEvents.some(({ hasFailed }) => hasFailed);
  if (isBehindStripe(c)) return hasFailedEvent ? "event_failed" : "event_missed";

  const fault = hasWhatItAsksFor(c) && faultInProduct(c);
  if (fault) return fault;
  if (c.coverage.problem) return hasFailedEvent ? "event_failed" : "stripe_unreachable";

  return hasWhatItAsksFor(c) ? whatElseIsWrong(c) : whyNotEntitled(c);
}

function faultInProduct(c: Case): DiagnosedCause | undefined {
  if (c.isStranded) return "paid_under_other_customer";
  if (isWithheldByProduct(c) || missingUnits(c)) {
    // A repair would give the plan to an account whose right to it is in question.
    return c.linkConflicts.length > 0 ? "link_conflict" : "product_out_of_date";
  }
  if (denyingGates(c).length > 0) return "gate_disagrees";
  return unlocksInUse(c).some(({ reach }) => reach === "none") ? "product_out_of_date" : undefined;
}

function whatElseIsWrong(c: Case): DiagnosedCause {
  const { feature, money, actual } = c;
  const isFull = reachedLimit(c) !== undefined;
  if (!feature && lostConflict(c)) return "link_conflict";
  if ((isFull || unlocksInUse(c).length > 0) && payingElsewhere(c)) {
    return "paid_under_other_customer";
  }

  const lapse = explainingLapse(c);
  if (lapse) return causeOfLapse(c, lapse);

  const late = money.debts.find(isLate);
  if (late && (!feature || isDeniedGrace(c) || isRetryRuleUnknown(c))) return causeOfBill(late);
  if (!feature && money.unapplied.some((one) => stillMatters(c, one))) return "paid_not_applied";
  if (!feature && (money.duplicates.length > 0 || payingBeside(c))) return "double_billed";

  if (isFull) return beyondOurRecord(c) ?? "limit_reached";
  return actual.source === "external" ? "granted_elsewhere" : "has_access";
}

/** Its subscription still runs, or the time that it bought is neither over nor given. */
function stillMatters({ sources }: Case, { subscription, bill, orderId, now }: Billed): boolean {
  if (subscription && !hasEnded(subscription)) return true;
  const isGiven = sources.grants.some(({ origin }) => origin === orderId);
  return !isGiven && (serviceEndOf(bill) ?? "") > now;
}

/** The product may rightly give more than our record does, so our denial proves nothing. */
function beyondOurRecord(c: Case): DiagnosedCause | undefined {
  if (c.outsideAccess) return c.outsideAccess.plan ? undefined : "granted_elsewhere";
  if (c.missingCustomers.length > 0) return "missing_customer";
  return c.questions.length > 0 ? "unconfirmed_access" : undefined;
}

function whyNotEntitled(c: Case): DiagnosedCause {
  const { feature, money, facts, actual } = c;
  const lapse = explainingLapse(c);
  if (lapse?.reason === "unmapped_price") return "unmapped_price";
  if (lostConflict(c)) return "link_conflict";
  if (payingElsewhere(c)) return "paid_under_other_customer";

  // An old failure says nothing about access that came from elsewhere, but a running one matters.
  if (lapse?.isRunning) return causeOfLapse(c, lapse);
  const beyond = beyondOurRecord(c);
  // An odd payment is the likeliest answer to the question of why the product gives more.
  if (beyond === "unconfirmed_access" && money.unexplained.length > 0) return "unexplained_payment";
  if (beyond) return beyond;
  if (money.starts.some(({ offer }) => givesWhatIsAsked(c, offer))) return "starts_later";

  const hasPlan = isAboveDefault(actual);
  const isSinceLapse = ({ bill }: Billed): boolean =>
    !lapse || (bill.paidAt ?? "") > (lapse.endedAt ?? lapse.purchase?.createdAt ?? "");
  if (!hasPlan && money.unexplained.some(isSinceLapse)) return "unexplained_payment";
  if (lapse) return causeOfLapse(c, lapse);

  // A change that waits for its invoice leaves no lapse, nor does a purchase that names no plan.
  const awaited = troubledBill(c, undefined);
  if (awaited) return causeOfBill(awaited);
  if (!hasPlan && money.clearing.length > 0) return "payment_pending";
  if (!hasPlan && c.otherCustomers.some((one) => one.hasPaid && !one.accountId)) {
    return "unexplained_payment";
  }

  if (!feature && reachedLimit(c)) return "limit_reached";
  const hasHistory = facts.subscriptions.length > 0 || money.bills.some(showsPayment);
  return hasPlan || hasHistory || c.outsideAccess ? "not_in_plan" : "never_paid";
}

function causeOfLapse(c: Case, lapse: Lapse): DiagnosedCause {
  if (c.money.unapplied.some(({ orderId }) => orderId === lapse.origin)) return "paid_not_applied";

  if (lapse.reason === "disputed" && chargedBack(lapse)?.state === "returned") {
    return "payment_failed";
  }
  const billed = lapse.reason === "payment_failed" && troubledBill(c, lapse);
  return billed && isOverdue(billed) ? "invoice_overdue" : lapse.reason;
}

function causeOfBill(billed: Billed): DiagnosedCause {
  if (isClearing(billed) || !isLate(billed)) return "payment_pending";
  return isOverdue(billed) ? "invoice_overdue" : "payment_failed";
}
