// The one reading of an account's money. Whatever a reply says about money, it takes from here.
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Grant } from "#app/core/entitlements/entitlement.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import { hasEnded, unappliedPayment } from "#app/core/stripe/subscription-state.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { CaseFile } from "../case-file.ts";
import { type Billed, billsOf, isClearing, isKept, isUnpaid, showsPayment } from "./bills.ts";
import {
  comingStarts,
  ordersPaidTwice,
  type PaidDays,
  type PlanOrder,
  paidDaysLeft,
  replacedOrders,
  type Start,
} from "./orders.ts";

/** Counted from an invoice's due date, or else from when it was finalised. */
const LINK_LASTS = 30 * DAY;

export interface Debt extends Billed {
  /** Null if it has expired, or a payment may be under way that we cannot see. */
  link: string | null;
}

/** Empty if Stripe could not be read: what we stored may have changed since. */
export interface Money {
  bills: Billed[];
  /** Unpaid, and worth paying: that would keep or restore access. */
  debts: Debt[];
  clearing: Billed[];
  /** Payments after which Stripe did not put their subscription right. */
  unapplied: Billed[];
  /** Payments for nothing that the catalogue gives. */
  unexplained: Billed[];
  /** The ids of the orders whose place another has taken. */
  replaced: string[];
  duplicates: PlanOrder[];
  paidDays: PaidDays[];
  starts: Start[];
  /** All of the account's bills were read, and none is left to pay. */
  isSettled: boolean;
  /** Everywhere that a payment could be was read, and there is none. */
  hasNoPayment: boolean;
}

export function readMoney(file: CaseFile, grants: Grant[]): Money {
  const { catalog, now, coverage, otherCustomers, missingCustomers, linkConflicts } = file;
  const orders = coverage.problem
    ? { subscriptions: [], purchases: [], schedules: [] }
    : file.facts;
  const bills = billsOf(catalog, orders, now);
  const ledger = { ...orders, catalog, now, bills, grants };
  const replaced = replacedOrders(ledger);
  const current = bills.filter(({ orderId }) => !replaced.includes(orderId));

  const seesCharges = !coverage.unreadable.includes("Charges");
  const isWhole =
    seesCharges &&
    !coverage.unreadable.includes("Checkout Sessions") &&
    !coverage.problem &&
    !coverage.isPartial &&
    missingCustomers.length === 0;
  const mayHavePaidElsewhere =
    coverage.searchProblem !== null ||
    linkConflicts.length > 0 ||
    file.productDifferences.some(({ kind }) => kind === "shared_customer") ||
    otherCustomers.some(({ hasPaid }) => hasPaid);

  return {
    bills,
    debts: current
      .filter((one) => isUnpaid(one) && isWorthPaying(catalog, one))
      .map((one) => ({ ...one, link: linkToPay(one, seesCharges) })),
    clearing: bills.filter(isClearing),
    unapplied: current.filter(
      ({ bill, subscription }) => subscription && unappliedPayment(subscription) === bill,
    ),
    unexplained: bills.filter((one) => one.purchase && isKept(one) && one.offers.length === 0),
    replaced,
    duplicates: ordersPaidTwice(ledger),
    paidDays: paidDaysLeft(ledger),
    starts: comingStarts(ledger),
    isSettled: isWhole && !bills.some(isOutstanding),
    hasNoPayment: isWhole && !mayHavePaidElsewhere && !bills.some(showsPayment),
  };
}

/** Money that is owed, is about to be asked for, or was taken back or never collected. */
function isOutstanding({ state, owed, bill, subscription }: Billed): boolean {
  if (state === "carried_over") return !subscription || subscription.invoices[0] === bill;
  if (state === "void") return subscription?.invoices[0] === bill && !hasEnded(subscription);
  const isUnsettled = ["draft", "never_finalized", "disputed", "returned"].includes(state);
  return owed > 0 || (isUnsettled && bill.total > 0);
}

function isWorthPaying(catalog: Catalog, billed: Billed): boolean {
  const { subscription, purchase, bill, state, now } = billed;
  if (!subscription) {
    // A Checkout session whose payment failed cannot be paid again.
    if (purchase?.via !== "invoice") return false;
    const items = itemsBought(catalog, { ...purchase, paidAt: now });
    return items.some(({ until }) => !until || until > now);
  }

  const { status, pauseReason, cancelAt } = subscription;
  if (hasEnded(subscription) || (cancelAt && cancelAt <= now)) return false;
  if (status === "paused") return pauseReason?.endsWith("_payment_failure") === true;

  const isAboutToBeCharged = status === "active" && state === "unpaid" && bill.attempts === 0;
  return !isAboutToBeCharged;
}

function linkToPay({ bill, state, now }: Billed, seesCharges: boolean): string | null {
  const issuedAt = bill.dueAt ?? bill.finalizedAt ?? bill.createdAt;
  if (!issuedAt || later(issuedAt, LINK_LASTS).toISOString() <= now) return null;

  const mayBeClearing = !seesCharges && !bill.lastAttempt && bill.attempts > 0;
  return mayBeClearing && state !== "declined" ? null : bill.paymentUrl;
}
