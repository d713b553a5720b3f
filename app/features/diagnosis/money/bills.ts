import { type Catalog, type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { Bill, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isGivenBack, isOwed, type Payment, paymentOf } from "#app/core/stripe/payment.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import { descending, distinct } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

/** One invoice or purchase, with what became of its money. */
export interface Billed extends Payment {
  bill: Bill;
  /** The id of its subscription, or else of the purchase that it is. */
  orderId: string;
  subscription?: SubscriptionFacts;
  purchase?: Purchase;
  /** The plans and add-ons that it is for. */
  offers: PlanOrAddon[];
  /** The present, which on a test clock is the clock's. */
  now: IsoTime;
}

/** Newest first. The one-time lines of a subscription's invoice are counted with that invoice. */
export function billsOf(catalog: Catalog, orders: Orders, now: Date): Billed[] {
  const read = (bill: Bill, order: SubscriptionFacts | Purchase): Omit<Billed, "offers"> => {
    const at = timeFor(order, now).toISOString();
    return { ...paymentOf(bill, at), bill, orderId: order.id, now: at };
  };

  const invoices = orders.subscriptions.flatMap((subscription) =>
    subscription.invoices.map((invoice) => ({
      ...read(invoice, subscription),
      subscription,
      offers: offersOn(catalog, invoice, subscription),
    })),
  );
  const purchases = orders.purchases
    .filter(({ subscriptionId }) => !subscriptionId)
    .map((purchase) => ({
      ...read(purchase, purchase),
      purchase,
      offers: distinct(itemsBought(catalog, purchase).map(({ offer }) => offer)),
    }));
  return [...invoices, ...purchases].sort(descending(({ bill }) => bill.createdAt ?? ""));
}

function offersOn(catalog: Catalog, { lines }: Bill, { items }: SubscriptionFacts): PlanOrAddon[] {
  const offers = lines.flatMap(({ price, amount }) => {
    // A line may name its price by id alone, and the item has the product and lookup key too.
    const whole = items.find((item) => item.price.id === price?.id)?.price ?? price;
    return (whole && amount > 0 && planOrAddonForPrice(catalog, whole)) || [];
  });
  return distinct(offers);
}

/** Money came, and has not gone back. */
export const isKept = ({ state, bill }: Billed): boolean => state === "paid" && !isGivenBack(bill);

/** A Checkout session completes unpaid only while a delayed method is under way. */
export const isClearing = ({ state, purchase }: Billed): boolean =>
  state === "in_flight" || (state === "unpaid" && purchase?.via === "checkout");

export const isUnpaid = (billed: Billed): boolean => isOwed(billed.bill) && !isClearing(billed);

/** An attempt to pay it is known to have failed. A void invoice keeps its last attempt. */
export const hasFailed = ({ state, bill }: Billed): boolean =>
  state === "declined" || (state === "void" && bill.lastAttempt?.outcome === "failed");

/** It is past its due date, and nobody has tried and failed to pay it. */
export const isOverdue = ({ state, bill: { dueAt }, now }: Billed): boolean =>
  state === "overdue" || (state === "partly_paid" && dueAt !== null && dueAt <= now);

/** It should have been paid by now. */
export const isLate = (billed: Billed): boolean =>
  billed.state === "partly_paid" ? isOverdue(billed) : billed.state !== "not_yet_due";

/** It shows that they have paid or are paying, whatever happened afterwards. */
export const showsPayment = (billed: Billed): boolean =>
  isClearing(billed) ||
  billed.state === "partly_paid" ||
  (billed.bill.status === "paid" && billed.state !== "free");
