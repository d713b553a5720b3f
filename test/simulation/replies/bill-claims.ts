/**
 * What a reply may say about one bill. A claim `says` its key phrase, `holds` of some bills, and
 * gives the `figures` that are true of such a bill. A sentence is true if all of it fits one bill.
 * With `isAboutLast`, that must be the bill of the sentence before.
 */
import { endOfPurchase, isChargedBack, paidOn } from "../order-model.ts";
import { DAY } from "../units.ts";

const LINK_LASTS = 30 * DAY;

const REASONS = {
  expired_card: /expired/,
  insufficient_funds: /enough funds|insufficient/,
  incorrect_cvc: /security code/,
  generic_decline: /declined/,
};

const lastTry = ({ attempts }) => attempts.at(-1) ?? {};

export const isClearing = (bill) => lastTry(bill).outcome === "clearing";
export const isPayable = (bill) => bill.state === "open" && !isClearing(bill);
export const hasLink = (bill, now) => now < (bill.dueAt ?? bill.issuedAt) + LINK_LASTS;

const owed = (bill) => ({ amounts: [bill.left], dates: [bill.dueAt] });
const paid = (bill) => ({ amounts: [bill.charged], dates: [paidOn(bill)] });
const tried = (bill, date) => ({ amounts: [bill.left], dates: [date], cards: [methodOf(bill)] });

const methodOf = (bill) =>
  lastTry(bill).isDebit || bill.order.paysByDebit
    ? "bank account ending in 6789"
    : `card ending in ${bill.order.last4}`;

/** Whatever follows a colon is the reason. */
const givesReason = (text, code) => !text.includes(": ") || REASONS[code].test(text);

export const BILL_CLAIMS = {
  failed: {
    says: /did not go through|payment .*failed/,
    holds: (bill, { text }) =>
      bill.state !== "paid" &&
      lastTry(bill).outcome === "failed" &&
      givesReason(text, lastTry(bill).code),
    figures: (bill) => tried(bill, lastTry(bill).failedAt),
  },
  clearing: {
    says: /is (still )?clearing/,
    holds: isClearing,
    figures: (bill) => tried(bill, lastTry(bill).at),
  },
  "no need to pay again": { says: /no need to pay/, isAboutLast: true, holds: isClearing },
  "needs confirming": {
    says: /needs you to confirm/,
    holds: (bill) => isPayable(bill) && lastTry(bill).outcome === "unconfirmed",
    figures: (bill) => tried(bill, lastTry(bill).at),
  },
  open: {
    says: /^(An invoice|Invoice).*(due on|still open|still to pay)/,
    holds: (bill, { text, now }) =>
      isPayable(bill) &&
      (!/in part/.test(text) || bill.part) &&
      (!/was due/.test(text) || bill.dueAt <= now) &&
      (!/is due/.test(text) || bill.dueAt > now),
    figures: owed,
  },
  "next try": {
    says: /tried again/,
    isAboutLast: true,
    holds: (bill, { now }) => isPayable(bill) && bill.retryAt > now,
    figures: (bill) => ({ dates: [bill.retryAt] }),
  },
  link: {
    says: /https?:/,
    isAboutLast: true,
    holds: (bill, { now }) => isPayable(bill) && hasLink(bill, now),
    figures: (bill) => ({ links: [bill.url] }),
  },
  "new link on request": { says: /new link to pay/, isAboutLast: true, holds: isPayable },

  received: {
    says: /We (have )?received your/,
    holds: (bill) => bill.charged > 0 && !bill.refund?.isFull && !isChargedBack(bill),
    figures: paid,
  },
  "gives no plan": {
    says: /not connected to a plan/,
    isAboutLast: true,
    holds: (bill) => !bill.order.items && !endOfPurchase(bill),
  },
  "paid too late": {
    says: /did not restart it/,
    isAboutLast: true,
    holds: ({ paidAt, order }) => order.endedAt !== null && paidAt >= order.endedAt,
    figures: ({ order }) => ({ dates: [order.endedAt] }),
  },
  "not applied": {
    says: /not brought your subscription up to date/,
    isAboutLast: true,
    holds: ({ order }) => ["past_due", "unpaid", "paused"].includes(order.status),
  },
  "do not pay it again": {
    says: /do not pay that invoice again/,
    holds: (bill) => bill.state === "paid",
  },

  refunded: {
    says: /(refunded|credited back) in full/,
    holds: (bill) => bill.refund?.isFull,
    figures: paid,
  },
  returned: {
    says: /bank returned your/,
    holds: ({ dispute }, { text }) =>
      dispute?.isReturned && givesReason(text, "insufficient_funds"),
    figures: (bill) => ({ ...paid(bill), cards: [methodOf(bill)] }),
  },
  disputed: {
    says: /is disputed/,
    holds: ({ dispute }) => dispute?.status === "needs_response",
    figures: paid,
  },
  "dispute lost": {
    says: /taken back by your bank/,
    holds: ({ dispute }) => dispute?.status === "lost" && !dispute.isReturned,
    figures: paid,
  },
  "access taken back": {
    says: /^What it paid for is/,
    isAboutLast: true,
    holds: (bill, { policy }) => isChargedBack(bill) && policy.dispute === "revoke",
  },
  "period's end": {
    says: /rest of this period/,
    isAboutLast: true,
    holds: ({ order }) => order.items,
    figures: ({ order }) => ({ dates: order.items.map(({ until }) => until) }),
  },
  "pass ended": {
    says: /for a fixed time/,
    holds: (bill, { now }) =>
      !bill.order.items && endOfPurchase(bill) && endOfPurchase(bill) <= now,
    figures: (bill) => ({ dates: [paidOn(bill), endOfPurchase(bill)] }),
  },
};
