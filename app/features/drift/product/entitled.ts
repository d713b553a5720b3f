import { type Catalog, findPlan, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import { type Access, type Grant, periodAt } from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import { hasUnmappedPrice } from "#app/core/entitlements/resolve/purchased-items.ts";
import {
  type AccountFacts,
  leadingSubscription,
  NOTHING_BOUGHT,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import { buildTimeline } from "#app/core/entitlements/resolve/timeline.ts";
import type { ItemFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { type IsoTime, latest } from "#app/platform/lib/instants.ts";

/** The level of the default plan, and of no plan. A paid plan's level is its rank. */
export const UNPAID = -1;

export const levelOf = (catalog: Catalog, plan: string | null): number =>
  plan === catalog.defaultPlan?.key ? UNPAID : (findPlan(catalog, plan)?.rank ?? UNPAID);

/** What an account is entitled to, in the terms that a product's row can express. */
export interface Entitled {
  /** From Stripe's state alone. */
  earned: Access;
  /** With the overrides, as our record has it. */
  recorded: Access;
  /** The same, less a grace that keeps nothing beyond the default plan. */
  access: Access;
  /** The lowest level that honours the payment, and the highest that anything explains. */
  floor: number;
  ceiling: number;
  /** Something beyond the default plan is held, if only an add-on or one feature. */
  holdsAnything: boolean;
  isBlocked: boolean;
  /** A price or status that we don't know may earn more than we can tell. */
  isUncertain: boolean;
  /** The one behind the plan, else the one that speaks for the account. */
  subscription: SubscriptionFacts | undefined;
  item: ItemFacts | undefined;
  /** The last moment at which Stripe's own dates or the clock show a change. */
  changedAt: IsoTime | null;
}

export function entitledAt(catalog: Catalog, facts: AccountFacts, now: Date): Entitled {
  const at = now.toISOString();
  const accessFrom = (some: AccountFacts): Access =>
    periodAt(resolve(catalog, some, now).timeline, now);

  const { timeline, sources } = resolve(catalog, facts, now);
  const recorded = periodAt(timeline, now);
  const earned = facts.overrides.length > 0 ? accessFrom({ ...facts, overrides: [] }) : recorded;
  const { grants, blocks } = sourcesAt(sources, at);

  const isPlan = ({ offer }: Grant): boolean => offer?.type === "plan";
  const payers = facts.subscriptions.filter(({ id }) =>
    grants.some((one) => one.origin === id && isPlan(one) && one.offer?.key === earned.plan),
  );
  const subscription = leadingSubscription(payers.length > 0 ? payers : facts.subscriptions);

  const isEmptyGrace =
    earned.source === "grace" &&
    accessDifferences(catalog, accessFrom(NOTHING_BOUGHT), earned).length === 0;
  const withoutGrace = {
    ...sources,
    grants: sources.grants.filter(({ kind }) => kind !== "grace"),
  };

  const moments = [
    ...[...sources.grants, ...sources.blocks].flatMap(({ from, until }) => [from, until]),
    ...facts.overrides.map(({ startsAt }) => startsAt),
    ...facts.subscriptions.flatMap(momentsOf),
  ];

  return {
    earned,
    recorded,
    access: isEmptyGrace ? periodAt(buildTimeline(catalog, withoutGrace, now), now) : recorded,
    floor: isEmptyGrace ? UNPAID : levelOf(catalog, earned.plan),
    ceiling: Math.max(
      UNPAID,
      ...grants.filter(isPlan).map(({ offer }) => levelOf(catalog, offer?.key ?? null)),
    ),
    holdsAnything: grants.some(({ kind }) => kind !== "default"),
    isBlocked: blocks.some(({ feature }) => feature === "all"),
    isUncertain: facts.subscriptions.some(
      (one) =>
        !hasEnded(one) && (hasUnmappedPrice(catalog, one) || !KNOWN_STATUSES.includes(one.status)),
    ),
    subscription,
    item:
      subscription?.items.find(
        ({ price }) => planOrAddonForPrice(catalog, price)?.key === earned.plan,
      ) ?? subscription?.items[0],
    changedAt: latest(moments.filter((moment) => moment !== null && moment <= at)),
  };
}

const momentsOf = (subscription: SubscriptionFacts): (IsoTime | null)[] => [
  subscription.createdAt,
  subscription.endedAt,
  ...subscription.items.map(({ periodStart }) => periodStart),
  ...subscription.invoices.flatMap(({ createdAt, paidAt }) => [createdAt, paidAt]),
];
