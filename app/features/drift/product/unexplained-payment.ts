// Money that gives nothing by our rules, and that may all the same be why a row is open. Pure.
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { Bill, Purchase } from "#app/core/stripe/facts.ts";
import {
  isChargeback,
  isGivenBack,
  isInFlight,
  isPayment,
  paymentOf,
} from "#app/core/stripe/payment.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import { type Amounts, amountIn, monthlyBill } from "#app/features/findings/billed.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { formatDay, type IsoTime } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";

export const timeOf = ({ paidAt, createdAt }: Bill): IsoTime => paidAt ?? createdAt ?? "";

/**
 * The payments that the catalogue does not explain and that may have bought access, newest first.
 * One is let go only if the account went on to pay for its plan, and that cost more: a credit pack
 * of long ago is, and a lifetime deal at a price that the catalogue lacks is not.
 */
export function unexplainedPayments(catalog: Catalog, orders: Orders): Purchase[] {
  const last = lastPaymentForAccess(catalog, orders);

  return orders.purchases
    .filter((purchase) => {
      // The one-time lines of a subscription's invoice are its fees.
      if (purchase.subscriptionId || !stands(purchase)) return false;

      const amount = unnamedAmount(catalog, purchase);
      if (amount === 0) return false;
      if (!last || timeOf(purchase) >= last.at) return true;
      return amount >= (last.price[purchase.currency ?? ""] ?? 0);
    })
    .sort(descending(timeOf));
}

const stands = (bill: Bill): boolean =>
  (bill.status === "paid" || isInFlight(bill)) && !isGivenBack(bill) && !isChargeback(bill.dispute);

/** Before discounts, since a coupon for all of a lifetime deal still sells it. */
function unnamedAmount(catalog: Catalog, purchase: Purchase): number {
  const { lines, total } = purchase;
  if (lines.length === 0) return total;

  return lines
    .filter((line) => itemsBought(catalog, { ...purchase, lines: [line] }).length === 0)
    .reduce((sum, { amount }) => sum + Math.max(0, amount), 0);
}

/** `price` is that of a month of the subscription, or of the whole purchase. */
function lastPaymentForAccess(
  catalog: Catalog,
  { subscriptions, purchases }: Orders,
): { at: IsoTime; price: Amounts } | undefined {
  return [
    ...subscriptions.flatMap((one) =>
      one.invoices.filter(isPayment).map((paid) => ({ at: timeOf(paid), price: monthlyBill(one) })),
    ),
    ...purchases
      .filter((one) => isPayment(one) && itemsBought(catalog, one).length > 0)
      .map((one) => ({ at: timeOf(one), price: amountIn(one.currency, one.total) })),
  ].sort(descending(({ at }) => at))[0];
}

/** The bills for a plan above this rank whose money is on its way: clearing, or not yet due. */
export function pendingPayments(catalog: Catalog, orders: Orders, rank: number, now: Date): Bill[] {
  const isForMore = ({ lines }: Bill): boolean =>
    lines.some(({ price, amount }) => {
      const offer = price && planOrAddonForPrice(catalog, price);
      return amount > 0 && offer?.type === "plan" && offer.rank > rank;
    });

  return [
    ...orders.subscriptions.flatMap(({ invoices }) => invoices.filter(isInFlight)),
    ...orders.purchases.filter(
      (one) =>
        !one.subscriptionId &&
        ["in_flight", "not_yet_due"].includes(paymentOf(one, timeFor(one, now)).state),
    ),
  ].filter(isForMore);
}

/** Such as "$99.00 on 31 Jan 2030". */
export function describePayment(bill: Bill): string {
  const amount = formatMoney(bill.total, bill.currency ?? "");
  return timeOf(bill) ? `${amount} on ${formatDay(timeOf(bill))}` : amount;
}
