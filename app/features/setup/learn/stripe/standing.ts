import { leadingSubscription } from "#app/core/entitlements/resolve/resolve.ts";
import type { ItemFacts, PriceFacts, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isGivenBack } from "#app/core/stripe/payment.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Sale } from "./sample.ts";

/**
 * `cut_short` ended with some of its period left, and `bought` has paid only for something that
 * does not recur. Products differ on both, as on `overdue`, so none of the three judges a rule.
 */
export type State = "paying" | "overdue" | "ended" | "cut_short" | "bought" | "never" | "unknown";

/** Where an account stands in Stripe. */
export interface Standing {
  state: State;
  /** Stripe's status, with `leaving` for a subscription that is set to end. */
  stage: string;
  subscription?: SubscriptionFacts;
  /** The one that is its plan. */
  item?: ItemFacts;
  purchases: Purchase[];
}

export const NEVER: Standing = { state: "never", stage: "", purchases: [] };

export const UNKNOWN: Standing = { ...NEVER, state: "unknown" };

export function standingOf(
  sales: Sale[],
  isPlan: (price: PriceFacts) => boolean,
  now: IsoTime,
): Standing {
  const itemOf = ({ items }: SubscriptionFacts): ItemFacts | undefined =>
    items
      .filter(({ price }) => isPlan(price))
      .sort((a, b) => Number(a.price.isMetered ?? false) - Number(b.price.isMetered ?? false))[0];

  const purchases = sales
    .flatMap(({ purchase }) => purchase ?? [])
    .filter((one) => one.status === "paid" && !isGivenBack(one));
  const subscription = leadingSubscription(
    sales.flatMap(({ subscription: one }) => (one && itemOf(one) ? one : [])),
  );
  const item = subscription && itemOf(subscription);
  const state = subscription ? stateOf(subscription, item, now) : "never";

  const isLeaving = state === "paying" && subscription?.cancelAt;
  const hasOnlyBought = purchases.length > 0 && ["never", "ended"].includes(state);
  return {
    state: hasOnlyBought ? "bought" : state,
    stage: isLeaving ? "leaving" : (subscription?.status ?? ""),
    subscription,
    item,
    purchases,
  };
}

function stateOf(
  subscription: SubscriptionFacts,
  item: ItemFacts | undefined,
  now: IsoTime,
): State {
  switch (subscription.status) {
    case "active":
    case "trialing":
      return subscription.pausedCollection ? "unknown" : "paying";
    case "past_due":
      return "overdue";
    case "incomplete":
    case "incomplete_expired":
      return "never";
    case "canceled": {
      const wasPaid =
        subscription.invoices[0]?.status === "paid" && subscription.invoices[0].total > 0;
      return wasPaid && (item?.periodEnd ?? "") > now ? "cut_short" : "ended";
    }
    default:
      return "unknown";
  }
}
