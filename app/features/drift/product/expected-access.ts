import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type StripeAccess, stripeAccessAt } from "#app/core/entitlements/billing-state.ts";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import { type Access, type Grant, periodAt } from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import { hasUnmappedPrice } from "#app/core/entitlements/resolve/purchased-items.ts";
import {
  type AccountFacts,
  NOTHING_BOUGHT,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import { pastDueRule } from "#app/core/product-db/vocabulary.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { type IsoTime, latest } from "#app/platform/lib/instants.ts";
import { type Prepaid, prepaidPlan } from "./prepaid.ts";
import { rankOf, UNPAID } from "./ranks.ts";

/** An override in force that a row can express: a plan, or a block of everything. */
export interface RowOverride {
  id: string;
  /** Null for a block. */
  plan: string | null;
  until: IsoTime | null;
}

/** What an account is entitled to, in the terms that a product's row can express. */
export interface ExpectedAccess {
  /** From every source, as our record has it. */
  recorded: Access;
  stripe: StripeAccess;
  prepaid: Prepaid | undefined;
  /** A block first, then the highest plan and the latest end. */
  overrides: RowOverride[];
  isBlocked: boolean;
  /** The lowest rank that honours the payment, and the highest that anything explains. */
  minPlanRank: number;
  maxPlanRank: number;
  /** Something beyond the default plan is held, if only an add-on or one feature. */
  holdsAnything: boolean;
  /** A price or status that we don't know may earn more than we can tell. */
  isUncertain: boolean;
  /** A payment is overdue, and the product has a rule of its own for that. */
  isLeftToProduct: boolean;
  /** The last moment at which Stripe's own dates or the clock show a change. */
  changedAt: IsoTime | null;
}

export function expectedAccess(catalog: Catalog, facts: AccountFacts, now: Date): ExpectedAccess {
  const at = now.toISOString();
  const { subscriptions, purchases } = facts;
  const { timeline, sources, sold } = resolve(catalog, facts, now);
  const { grants, blocks } = sourcesAt(sources, at);
  const stripe = stripeAccessAt(catalog, facts, sold, now);

  const rule = pastDueRule(catalog);
  const mayDo = (what: "locks" | "keeps"): boolean => rule === what || rule === "unknown";
  const isPastDue = stripe.subscription?.status === "past_due";
  const mayLock =
    stripe.grant?.kind === "grace"
      ? mayDo("locks") || isEmptyGrace(catalog, facts, now)
      : rule === "unknown" && isPastDue && stripe.grant?.origin === stripe.subscription?.id;
  const explained = [...grants, ...(mayDo("keeps") ? keptWhileRetried(catalog, facts, now) : [])];

  const planOf = ({ offer }: Grant): string | null => (offer?.type === "plan" ? offer.key : null);
  const blocking = blocks.filter(({ feature }) => feature === "all");
  const granting = grants
    .filter((grant) => grant.kind === "override" && planOf(grant))
    .sort(
      descending(
        (grant) => rankOf(catalog, planOf(grant)),
        ({ until }) => until ?? "",
      ),
    );

  const moments = [
    ...sold.flatMap(({ from, until }) => [from, until]),
    ...subscriptions.flatMap(momentsOf),
    ...purchases.flatMap(({ createdAt, paidAt }) => [createdAt, paidAt]),
  ];

  return {
    recorded: periodAt(timeline, now),
    stripe,
    prepaid: prepaidPlan(catalog, stripe),
    overrides: [
      ...blocking.map(({ origin, until }) => ({ id: origin, plan: null, until })),
      ...granting.map((one) => ({ id: one.origin ?? "", plan: planOf(one), until: one.until })),
    ],
    isBlocked: blocking.length > 0,
    minPlanRank: mayLock ? UNPAID : rankOf(catalog, stripe.grant?.offer?.key),
    maxPlanRank: Math.max(UNPAID, ...explained.map((grant) => rankOf(catalog, planOf(grant)))),
    holdsAnything: explained.some(({ kind }) => kind !== "default"),
    isUncertain: subscriptions.some(
      (one) =>
        !hasEnded(one) && (hasUnmappedPrice(catalog, one) || !KNOWN_STATUSES.includes(one.status)),
    ),
    isLeftToProduct: rule !== "grace" && isPastDue,
    changedAt: latest(moments.filter((moment) => moment !== null && moment <= at)),
  };
}

/** A grace that keeps nothing beyond the default plan. */
function isEmptyGrace(
  catalog: Catalog,
  { subscriptions, remembered }: AccountFacts,
  now: Date,
): boolean {
  const accessOf = (facts: AccountFacts): Access =>
    periodAt(resolve(catalog, facts, now).timeline, now);
  const inGrace = accessOf({ ...NOTHING_BOUGHT, subscriptions, remembered });
  return accessDifferences(catalog, accessOf(NOTHING_BOUGHT), inGrace).length === 0;
}

/** What overdue subscriptions give in a product that keeps access through all of Stripe's retries. */
function keptWhileRetried(catalog: Catalog, facts: AccountFacts, now: Date): Grant[] {
  const subscriptions = facts.subscriptions
    .filter(({ status }) => status === "past_due")
    .map((one) => ({ ...one, status: "active", invoices: [] }));
  if (subscriptions.length === 0) return [];

  const { sources } = resolve(catalog, { ...NOTHING_BOUGHT, subscriptions }, now);
  return sourcesAt(sources, now.toISOString()).grants;
}

const momentsOf = (subscription: SubscriptionFacts): (IsoTime | null)[] => [
  subscription.createdAt,
  subscription.endedAt,
  ...subscription.items.map(({ periodStart }) => periodStart),
  ...subscription.invoices.flatMap(({ createdAt, paidAt }) => [createdAt, paidAt]),
];
