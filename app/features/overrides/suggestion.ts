import {
  type Catalog,
  findFeature,
  findPlan,
  type PlanOrAddon,
} from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import { type DenialCause, periodAt } from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import { presentItems } from "#app/core/entitlements/resolve/purchased-items.ts";
import { type AccountFacts, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { ascending, descending } from "#app/platform/lib/groups.ts";

export interface Suggestion {
  effect: Exclude<OverrideEffect, { type: "block" }>;
  why: string;
}

export const RECENT_DAYS = 30;

interface Complaint {
  /** The feature that the customer asks for, if that is known. */
  feature?: string;
  /** Only a whole plan can get to this product. */
  needsPlan: boolean;
  /** The plans that the account has had of late. */
  recentPlans: string[];
}

/** The unlock that gives back what the account has lost, or what it is asking for. */
export function suggestUnlock(
  catalog: Catalog,
  facts: AccountFacts,
  { feature, needsPlan, recentPlans }: Complaint,
  now: Date,
): Suggestion | null {
  const { timeline, sources } = resolve(catalog, facts, now);
  const present = periodAt(timeline, now);
  const held = findPlan(catalog, present.plan);
  const { lapses } = sourcesAt(sources, now.toISOString());

  const asked = feature ? findFeature(catalog, feature) : undefined;
  const helps = (plan: PlanOrAddon): boolean =>
    plan !== catalog.defaultPlan &&
    (!asked || plan.features.includes(asked.key) || Object.hasOwn(plan.limits, asked.key));
  const isAbove = ({ rank }: PlanOrAddon): boolean => rank > (held?.rank ?? -1);
  const asPlan = ({ key }: PlanOrAddon, why: string): Suggestion => ({
    effect: { type: "plan", plan: key },
    why,
  });

  const [lost] = [
    ...lapses.flatMap((lapse) =>
      plansBehind(catalog, facts, lapse).map((plan) => ({
        plan,
        why: describeReason(lapse.reason, lapse.detail).description,
      })),
    ),
    ...recentPlans
      .flatMap((key) => findPlan(catalog, key) ?? [])
      .map((plan) => ({ plan, why: `They had it within the last ${RECENT_DAYS} days.` })),
  ]
    .filter(({ plan }) => isAbove(plan) && helps(plan))
    .sort(descending(({ plan }) => plan.rank));
  if (lost) return asPlan(lost.plan, `${lost.plan.name} is what they are missing. ${lost.why}`);

  const expired = facts.overrides
    .filter(({ id }) => lapses.some(({ origin }) => origin === id))
    .sort(descending(({ expiresAt }) => expiresAt))
    .map(({ effect }) => effect)
    .find((effect) => "feature" in effect && (!asked || effect.feature === asked.key));
  if (!needsPlan && (expired?.type === "feature" || expired?.type === "limit")) {
    return { effect: expired, why: "An earlier override gave this, and has run out." };
  }

  // Our record may be right while the product locks them out.
  const lacksAsked = asked && (asked.type === "limit" || !present.features[asked.key]?.allowed);
  if (!lacksAsked)
    return held && helps(held)
      ? asPlan(held, `${held.name} is what they have by our record.`)
      : null;
  if (!needsPlan) return null;

  const [lowest] = catalog.plans
    .filter((plan) => isAbove(plan) && helps(plan))
    .sort(ascending(({ rank }) => rank));
  const why = `Your app can be given only a whole plan, and ${lowest?.name} is the next with ${asked.name}.`;
  return lowest ? asPlan(lowest, why) : null;
}

/** The plans of the subscription, purchase or override that has lapsed. */
function plansBehind(
  catalog: Catalog,
  facts: AccountFacts,
  { origin }: DenialCause,
): PlanOrAddon[] {
  const isOrigin = ({ id }: { id: string }): boolean => id === origin;
  const items = [
    ...facts.subscriptions
      .filter(isOrigin)
      .flatMap((one) => presentItems(catalog, one, facts.remembered[one.id] ?? [])),
    ...facts.purchases.filter(isOrigin).flatMap((one) => itemsBought(catalog, one)),
  ];
  const granted = facts.overrides
    .filter(isOrigin)
    .flatMap(({ effect }) => (effect.type === "plan" && findPlan(catalog, effect.plan)) || []);

  return [...items.map(({ offer }) => offer).filter(({ type }) => type === "plan"), ...granted];
}
