import { type Catalog, findPlan, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Sources } from "../entitlement.ts";
import { allowancesOf } from "./purchased-items.ts";

/** Access that the product's own row declares, with `granted_by` or `trial_end`. */
export interface ProductGrant {
  kind: "external" | "trial";
  /** Null if the row names no plan that we can read, and then it gives nothing here. */
  plan: string | null;
  quantity: number;
  /** The row's `granted_by`. Null for a trial. */
  reason: string | null;
  until: IsoTime | null;
}

/** Stands where a grant from Stripe has its subscription's id. */
export const PRODUCT_ORIGIN = "product";

/** A first payment that has not succeeded starts nothing, and the free plan replaces no trial. */
export const hasLiveSubscription = (catalog: Catalog, all: SubscriptionFacts[]): boolean =>
  all.some(
    (one) =>
      !hasEnded(one) &&
      one.status !== "incomplete" &&
      one.items.some(({ price }) => planOrAddonForPrice(catalog, price) !== catalog.defaultPlan),
  );

export function productSources(
  catalog: Catalog,
  { kind, plan, quantity, until }: ProductGrant,
  subscriptions: SubscriptionFacts[],
): Partial<Sources> {
  const offer = findPlan(catalog, plan);
  if (!offer || (kind === "trial" && hasLiveSubscription(catalog, subscriptions))) return {};

  const origin = PRODUCT_ORIGIN;
  const gives = allowancesOf({ offer, quantity });
  const features = Object.keys(gives);
  return {
    grants: [{ kind, origin, offer: { type: "plan", key: offer.key }, gives, from: null, until }],
    lapses:
      kind === "trial"
        ? [{ reason: "trial_ended", origin, features, from: until, until: null }]
        : [],
  };
}
