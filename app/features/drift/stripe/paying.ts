// What an account is paying for, and whether it pays twice. Pure.
import { type Catalog, type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback, isGivenBack } from "#app/core/stripe/payment.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import { ascending } from "#app/platform/lib/groups.ts";

export const isBilled = ({ status }: SubscriptionFacts): boolean =>
  status === "active" || status === "past_due";

/** A tiered price has no amount of its own, and is not free. */
export const isFree = ({ items }: SubscriptionFacts): boolean =>
  items.every(({ price }) => price.unitAmount === 0);

export const isPaying = (subscription: SubscriptionFacts): boolean =>
  isBilled(subscription) && !isFree(subscription);

/** The catalogue names it, and its time has not run out. One on a subscription's invoice goes with that. */
export const isCurrent = (catalog: Catalog, purchase: Purchase, now: Date): boolean =>
  !purchase.subscriptionId &&
  purchase.status === "paid" &&
  itemsBought(catalog, purchase).some(
    ({ until }) => until === null || until > timeFor(purchase, now).toISOString(),
  );

const isKept = (purchase: Purchase): boolean =>
  !isGivenBack(purchase) && !isChargeback(purchase.dispute);

/** The orders for which money is being taken, or has been taken and kept. */
export const paidOrders = (
  catalog: Catalog,
  { subscriptions, purchases }: Omit<Orders, "schedules">,
  now: Date,
): Omit<Orders, "schedules"> => ({
  subscriptions: subscriptions.filter(isPaying),
  purchases: purchases.filter(
    (one) => one.total > 0 && isCurrent(catalog, one, now) && isKept(one),
  ),
});

export interface BilledPlan {
  subscription: SubscriptionFacts;
  plan: PlanOrAddon;
  quantity: number;
}

export interface DoubleBilling {
  /** Every subscription that is billed for a plan, oldest first. */
  billed: BilledPlan[];
  /** Those that add nothing: all but the oldest, or all of them beside `owned`. */
  needless: SubscriptionFacts[];
  /** A purchase that gives as much as any of them, for good. */
  owned: Purchase | undefined;
}

/** Null unless a plan is being paid for twice. */
export function doubleBilling(
  catalog: Catalog,
  { subscriptions, purchases }: Omit<Orders, "schedules">,
): DoubleBilling | null {
  // One that is set to end is a change of plan under way, and one of add-ons alone is no second plan.
  const billed = subscriptions
    .filter((one) => isPaying(one) && !one.cancelAt)
    .sort(ascending(({ createdAt }) => createdAt ?? ""))
    .flatMap((subscription) =>
      subscription.items
        .flatMap(({ price, quantity }) => {
          const plan = planOrAddonForPrice(catalog, price);
          return plan?.type === "plan" ? { subscription, plan, quantity } : [];
        })
        .slice(0, 1),
    );

  const covers = (purchase: Purchase, { plan, quantity }: BilledPlan): boolean =>
    itemsBought(catalog, purchase).some(
      (one) =>
        one.until === null &&
        one.offer.type === "plan" &&
        one.offer.rank >= plan.rank &&
        one.quantity >= quantity,
    );
  const owned = purchases.find(
    (one) =>
      !one.subscriptionId &&
      one.status === "paid" &&
      isKept(one) &&
      billed.every((plan) => covers(one, plan)),
  );

  const needless = billed.slice(owned ? 0 : 1).map(({ subscription }) => subscription);
  return needless.length > 0 ? { billed, needless, owned } : null;
}
