import { type Catalog, findFeature, findPlan } from "#app/core/catalog/catalog.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import type { Grant, Sources } from "../entitlement.ts";
import { allowancesOf, type PurchasedItem } from "./purchased-items.ts";

export type OverrideEffect =
  | { type: "plan"; plan: string }
  | { type: "feature"; feature: string }
  | { type: "limit"; feature: string; limit: number | "unlimited" }
  /** `feature` may be `all`. */
  | { type: "block"; feature: string };

/** An override that is approved and has not been revoked. */
export interface OverrideFacts {
  id: string;
  effect: OverrideEffect;
  startsAt: IsoTime;
  expiresAt: IsoTime;
  /** It started when it was made. A replica with a slower clock must not wait for that moment. */
  isImmediate: boolean;
}

/** For this long, its end is what a customer has run into. After that they need the plan. */
const REMEMBERED_FOR = 7 * DAY;

/** `ordered` is what the account's subscriptions and purchases are or were for, paid or not. */
export function overrideSources(
  catalog: Catalog,
  override: OverrideFacts,
  ordered: PurchasedItem[],
): Partial<Sources> {
  const { id: origin, effect, expiresAt } = override;
  const span = { from: override.isImmediate ? null : override.startsAt, until: expiresAt };
  if (effect.type === "block") return { blocks: [{ ...span, origin, feature: effect.feature }] };

  const granted = grantedBy(catalog, effect, ordered);
  if (!granted) return {};

  const features = Object.keys(granted.gives);
  const until = later(expiresAt, REMEMBERED_FOR).toISOString();
  return {
    grants: [{ ...span, ...granted, kind: "override", origin }],
    lapses: [{ reason: "override_expired", origin, features, from: expiresAt, until }],
  };
}

/** Nothing, if the catalogue no longer has what the override names. */
function grantedBy(
  catalog: Catalog,
  effect: Exclude<OverrideEffect, { type: "block" }>,
  ordered: PurchasedItem[],
): Pick<Grant, "offer" | "gives"> | undefined {
  if (effect.type === "plan") {
    const offer = findPlan(catalog, effect.plan);
    if (!offer) return undefined;

    // Unlocking a team of fifteen must not leave it one seat.
    const own = ordered.filter((item) => item.offer === offer);
    const quantity = Math.max(1, ...own.map((item) => item.quantity));
    return { offer: { type: "plan", key: offer.key }, gives: allowancesOf({ offer, quantity }) };
  }

  const isLimit = effect.type === "limit";
  if (findFeature(catalog, effect.feature)?.type !== (isLimit ? "limit" : "boolean"))
    return undefined;
  return { offer: null, gives: { [effect.feature]: isLimit ? effect.limit : true } };
}
