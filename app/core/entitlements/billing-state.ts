import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { ItemFacts, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { descending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { type Grant, holdsAt, type SoldGrant } from "./entitlement.ts";
import { leadingPlan } from "./resolve/combine.ts";
import { leadingSubscription, type Orders } from "./resolve/resolve.ts";

/** What Stripe alone gives an account, with no override and nothing that the product declares. */
export interface StripeAccess {
  /** The grant of the highest plan. Undefined if nothing sold gives one. */
  grant: Grant | undefined;
  /** Set if that plan rests on a purchase alone. There is then no `subscription`. */
  purchase: Purchase | undefined;
  /** The subscription behind that plan, else the one that speaks for the account. */
  subscription: SubscriptionFacts | undefined;
  item: ItemFacts | undefined;
  /**
   * The most of that plan that any order has earned, else the item's. An item may hold more than
   * is paid for, or less than paid time or another order gives.
   */
  quantity: number | undefined;
}

/** The facts of Stripe's that a product copies to its row. Stored, to tell when they change. */
export interface BillingState {
  plan: string | null;
  subscriptionId: string | null;
  status: string | null;
  quantity: number | null;
  periodEnd: IsoTime | null;
}

export function stripeAccessAt(
  catalog: Catalog,
  { subscriptions, purchases }: Orders,
  sold: SoldGrant[],
  now: Date,
): StripeAccess {
  const bought = sold.filter((one) => holdsAt(one, now.toISOString()));
  // Of two passes for one plan, the one that lasts longer speaks for it.
  const grant = leadingPlan(catalog, bought.toSorted(descending(({ until }) => until ?? "~")));
  const plan = grant?.offer?.key;

  const ofPlan = bought.filter(({ offer }) => offer?.type === "plan" && offer.key === plan);
  const [earned] = ofPlan
    .filter(({ kind }) => kind !== "trial" || grant?.kind === "trial")
    .sort(descending(({ quantity }) => quantity));

  const itemOf = ({ items }: SubscriptionFacts): ItemFacts | undefined =>
    items.find(({ price }) => plan && planOrAddonForPrice(catalog, price)?.key === plan) ??
    items[0];
  const seatsOf = (one: SubscriptionFacts): number => itemOf(one)?.quantity ?? 0;

  const payers = subscriptions.filter(({ id }) =>
    ofPlan.some(({ origin, kind }) => origin === id && kind === grant?.kind),
  );
  const purchase =
    payers.length === 0 ? purchases.find(({ id }) => id === grant?.origin) : undefined;
  if (purchase)
    return {
      grant,
      purchase,
      subscription: undefined,
      item: undefined,
      quantity: earned?.quantity,
    };

  // Of two subscriptions to one plan, the larger sets the limits.
  const largest = payers.filter((one) => payers.every((other) => seatsOf(other) <= seatsOf(one)));
  const subscription = leadingSubscription(largest.length > 0 ? largest : subscriptions);
  const item = subscription && itemOf(subscription);
  return { grant, purchase, subscription, item, quantity: (earned ?? item)?.quantity };
}

export const billingState = ({
  grant,
  purchase,
  subscription,
  item,
  quantity,
}: StripeAccess): BillingState => ({
  plan: grant?.offer?.key ?? null,
  subscriptionId: subscription?.id ?? null,
  status: subscription?.status ?? null,
  quantity: (item && quantity) ?? null,
  periodEnd: (purchase ? grant?.until : item?.periodEnd) ?? null,
});

export const NOTHING_BILLED: BillingState = {
  plan: null,
  subscriptionId: null,
  status: null,
  quantity: null,
  periodEnd: null,
};
