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

/** A plan that is paid for with no end: by a subscription that renews, or by a purchase for good. */
export interface BilledPlan {
  order: SubscriptionFacts | Purchase;
  plan: PlanOrAddon;
  quantity: number;
}

export interface DoubleBilling {
  /** The orders that overlap, oldest first. */
  billed: BilledPlan[];
  /** The first purchase among them. It gives as much as any of the others. */
  owned: Purchase | undefined;
  /** Those that cost money and add nothing: all but `owned`, or else all but the oldest. */
  needless: Omit<Orders, "schedules">;
}

/** Null unless a plan is being paid for twice. */
export function doubleBilling(
  catalog: Catalog,
  { subscriptions, purchases }: Omit<Orders, "schedules">,
): DoubleBilling | null {
  // One that is set to end is a change of plan under way, and one of add-ons alone is no second plan.
  const renewing = subscriptions
    .filter((one) => isPaying(one) && !one.cancelAt)
    .flatMap((order) =>
      order.items
        .flatMap(({ price, quantity }) => {
          const plan = planOrAddonForPrice(catalog, price);
          return plan?.type === "plan" ? { order, plan, quantity } : [];
        })
        .slice(0, 1),
    );
  const forGood = purchases
    .filter((one) => !one.subscriptionId && one.status === "paid" && isKept(one))
    .sort(ascending(({ createdAt }) => createdAt ?? ""))
    .flatMap((order) =>
      itemsBought(catalog, order)
        .filter(({ offer, until }) => offer.type === "plan" && until === null)
        .map(({ offer: plan, quantity }) => ({ order, plan, quantity }))
        .slice(0, 1),
    );

  // To pay for more than was bought for good is an upgrade.
  const sufficient = forGood.filter(({ plan, quantity }) =>
    [...renewing, ...forGood].every(
      (one) => one.plan.rank <= plan.rank && one.quantity <= quantity,
    ),
  );
  const billed = [...renewing, ...sufficient].sort(ascending(({ order }) => order.createdAt ?? ""));
  const owned = sufficient[0]?.order;
  const wanted = owned ?? billed[0]?.order;

  const needless = {
    subscriptions: renewing.map(({ order }) => order).filter((one) => one !== wanted),
    purchases: sufficient
      .map(({ order }) => order)
      .filter((one) => one !== wanted && one.total > 0),
  };
  const isTwice = needless.subscriptions.length + needless.purchases.length > 0;
  return isTwice ? { billed, owned, needless } : null;
}
