import { type Catalog, findPlan, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { type DenialCause, PRODUCT_ORIGIN, type Sources } from "../entitlement.ts";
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
  if (kind === "trial" && hasLiveSubscription(catalog, subscriptions)) return {};

  const origin = PRODUCT_ORIGIN;
  const held = { origin, from: null, until };
  const offer = findPlan(catalog, plan);
  const gives = offer && allowancesOf({ offer, quantity });

  const reason = kind === "trial" ? "trial_ended" : "grant_ended";
  const features = gives ? Object.keys(gives) : null;
  const endings: DenialCause[] =
    until && !wasSubscribedAfter(subscriptions, until)
      ? [{ reason, origin, features, from: until, until: null }]
      : [];

  // With no plan to give, the lapse keeps a denial from saying that the account never paid.
  return offer && gives
    ? {
        grants: [{ ...held, kind, offer: { type: "plan", key: offer.key }, gives }],
        lapses: endings,
      }
    : { lapses: [{ ...held, reason: "not_in_plan", features }, ...endings] };
}

/** What became of a later subscription explains a denial better than the end of an older grant. */
const wasSubscribedAfter = (subscriptions: SubscriptionFacts[], time: IsoTime): boolean =>
  subscriptions.some(
    ({ status, createdAt, endedAt }) =>
      status !== "incomplete_expired" && (endedAt ?? createdAt ?? "") > time,
  );

/** The `granted_by` that holds at this time, whether or not its plan can be read. */
export const externalGrantAt = (grants: ProductGrant[], at: Date): ProductGrant | undefined =>
  grants.find(({ kind, until }) => kind === "external" && (!until || at < new Date(until)));
