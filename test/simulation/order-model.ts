/**
 * What one subscription or purchase gives at an instant. Each gift is a `source`, what was `sold`
 * and its `quantity`. One that is paid for also says `until` when.
 */
import { DAY, MINUTE } from "./units.ts";

export const PLAN_ORDER = ["free", "pro", "team"];
export const PASS_DAYS = 10;

export function giftsOf(order, policy, time) {
  if (!order.items) return giftsOfPurchase(order.bills[0], policy, time);

  const owes = order.bills.some(({ state }) => state === "open");
  return order.items.flatMap((item) => {
    const bills = billsFor(item, order);
    const gift = giftOfItem({ ...order, item, bills, owes }, policy, time);
    return [gift ?? [], policy.paid_time === "keep" ? cutShort(item, order, time) : []].flat();
  });
}

export const turningPointsOf = ({ status, items = [], cancelAt, bills }, policy) => [
  cancelAt,
  ...items.map(({ until }) => until),
  status === "trialing" ? trialEndOf(items[0], policy) : null,
  ...bills.flatMap((bill) => [
    bill.state === "open" ? graceEndOf(bill, policy) : null,
    ...bill.lines.map((line) => (status ? line.until : endOfPurchase(bill))),
  ]),
];

export const isChargedBack = ({ dispute }) => ["needs_response", "lost"].includes(dispute?.status);

const revokesRefund = (bill, policy) => policy.refund === "revoke" && bill.refund?.isFull;
const revokesDispute = (bill, policy) => policy.dispute === "revoke" && isChargedBack(bill);
const stands = (bill, policy) => !revokesRefund(bill, policy) && !revokesDispute(bill, policy);

/** Only an event says when a Checkout session's debit cleared. */
export const paidOn = ({ paidAt, attempts: [first] }) =>
  paidAt && first?.isUndated && first.outcome === "paid" ? first.at : paidAt;

export function endOfPurchase(bill) {
  const [paidAt, [{ price, from, until }]] = [paidOn(bill), bill.lines];
  if (price === "price_credits" || !paidAt) return null;
  if (until > from) return until;
  if (price.endsWith("pass")) return paidAt + PASS_DAYS * DAY;
  // Only its product is in the catalogue, so without a period it is a fee.
  return price.endsWith("lifetime") ? Infinity : null;
}

export const givesOncePaid = (bill) => endOfPurchase({ ...bill, paidAt: bill.issuedAt }) !== null;

/** Money for nothing that the catalogue names, which has come or is clearing, and has not gone back. */
export const isUnexplained = ({ items, bills: [bill] }) =>
  !items &&
  !givesOncePaid(bill) &&
  (bill.state === "paid" || bill.attempts.at(-1)?.outcome === "clearing") &&
  !bill.refund?.isFull &&
  !isChargedBack(bill);

function giftsOfPurchase(bill, policy, time) {
  const [{ sold, quantity }] = bill.lines;
  const until = endOfPurchase(bill);
  return time < until && stands(bill, policy) ? [{ source: "plan", sold, quantity, until }] : [];
}

/** The bills that charge for this item, each with the `line` that says for what. */
export function billsFor(item, { bills }) {
  const isOfItem = ({ sold }) => (sold === "extra") === (item.sold === "extra");

  return bills.flatMap((bill, index) => {
    const lines = bill.lines.filter(isOfItem);
    const line = lines.findLast(({ isCredit }) => !isCredit);
    return line && !bill.isTrial && bill.state !== "draft" ? { ...bill, index, line } : [];
  });
}

function giftOfItem(subscription, policy, time) {
  const { status, item, bills, cancelAt } = subscription;
  if (cancelAt && time >= cancelAt) return null;
  if (isRevoked(item, bills, policy, time)) return null;

  if (subscription.collectionPaused && policy.paused_collection === "revoke") {
    const lastPaid = bills.findLast((bill) => bill.state === "paid" && isKept(bill));
    if (!(time < lastPaid?.line.until)) return null;
  }

  if (status === "active") {
    const upgrade = bills.at(-1);
    const isUnpaid =
      upgrade?.isChange && upgrade.state === "open" && !subscription.hasPendingChange;
    const earlier =
      lastKeptOf(bills, policy) ??
      bills.findLast(isSettled) ??
      bills.findLast(({ isChange }) => !isChange);
    if (!isUnpaid) return { source: "plan", ...item };
    return earlier && { source: "plan", ...lowerOf(item, earlier.line) };
  }
  if (status === "trialing")
    return time < trialEndOf(item, policy) ? { source: "trial", ...item } : null;
  if (status === "past_due" || subscription.pausedOverPayment) {
    return giftInArrears(subscription, policy, time);
  }
  return null;
}

const trialEndOf = ({ until }, policy) => until + policy.trial_leeway_minutes * MINUTE;

function isRevoked(item, bills, policy, time) {
  const charges = bills.filter(
    ({ state, charged, line }) => state === "paid" && charged > 0 && line.until === item.until,
  );
  return (
    time < item.until &&
    charges.length > 0 &&
    (charges.some((bill) => revokesDispute(bill, policy)) ||
      charges.every((bill) => revokesRefund(bill, policy)))
  );
}

const isKept = (bill) => !bill.refund?.isFull && !isChargedBack(bill);

const rank = ({ sold }) => PLAN_ORDER.indexOf(sold);
const byWorth = (a, b) => rank(a) - rank(b) || a.quantity - b.quantity;

/** The item as it is or as it was paid for, whichever is less, until the paid date. */
const lowerOf = (item, paid) => {
  const [{ sold, quantity }] = [item, paid].sort(byWorth);
  return { sold, quantity, until: paid.until };
};

/** Paid time that a cancellation, a pause or a downgrade has taken from this item. */
export function cutShort(item, order, time) {
  const isOver =
    !["active", "trialing", "past_due"].includes(order.status) ||
    time >= (order.cancelAt ?? Infinity);
  return paidTimeLeft(billsFor(item, order), order, time).filter(
    (paid) => isOver || byWorth(paid, item) > 0,
  );
}

/** The lines that were paid for and still run, unless the money or the time was given back. */
function paidTimeLeft(bills, { credits, endedAt }, time) {
  return bills.flatMap((bill) => {
    const { sold, quantity, until } = bill.line;
    const isCredited = credits.some(
      (credit) => credit.sold === sold && credit.until === until && credit.afterBill >= bill.index,
    );

    const { from } = bill.line;
    const unused = (bill.total * (until - Math.max(from, endedAt ?? from))) / (until - from);
    const isRefunded = bill.refund?.amount >= unused / 2;

    const isLeft =
      bill.state === "paid" && isKept(bill) && !isCredited && !isRefunded && time < until;
    return isLeft ? { source: "plan", sold, quantity, until } : [];
  });
}

const isSettled = ({ state }) => state === "paid" || state === "forgiven";

/** Never, for a bill that has neither a due date nor a failed payment. */
function graceEndOf({ dueAt, issuedAt, attempts }, { grace }) {
  const failures = attempts.filter(({ failedAt }) => failedAt);
  const dated = failures.find(({ isUndated }) => !isUndated);
  const start = dueAt ?? dated?.failedAt ?? (failures.length > 0 && issuedAt);
  return start && grace.days !== "retries" ? start + grace.days * DAY : Infinity;
}

/** Never, while a debit that began in time is clearing. */
export function endOfGrace(unpaid, policy) {
  const end = Math.min(...unpaid.map((bill) => graceEndOf(bill, policy)));
  const isHeldOpen = unpaid.some(({ attempts }) =>
    attempts.some(({ outcome, at }) => outcome === "clearing" && at < end),
  );
  return isHeldOpen ? Infinity : end;
}

export const unpaidRun = (bills) =>
  bills.slice(bills.findLastIndex(isSettled) + 1).filter(({ state }) => state === "open");

const lastKeptOf = (bills, policy) =>
  bills.findLast((bill) => isSettled(bill) && stands(bill, policy));

function giftInArrears({ status, item, bills, owes }, policy, time) {
  const unpaid = unpaidRun(bills);
  if (status === "past_due" && unpaid.length === 0) {
    const settled = owes ? bills.findLast(isSettled)?.line : item;
    return settled && { source: "plan", ...lowerOf(item, settled) };
  }

  const lastKept = lastKeptOf(bills, policy);
  if (!lastKept) return null;
  const { sold, quantity, until } = lowerOf(item, lastKept.line);

  // Only a change of plan can be owed inside a period that is paid for.
  if (time < until) return { source: "plan", sold, quantity, until };
  if (unpaid.length === 0 || (policy.grace.days === "retries" && status !== "past_due"))
    return null;

  return time < endOfGrace(unpaid, policy) ? { source: "grace", sold, quantity } : null;
}
