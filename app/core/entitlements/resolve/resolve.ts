import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { ascending, descending } from "#app/platform/lib/groups.ts";
import { HOUR, type IsoTime, later } from "#app/platform/lib/instants.ts";
import type { Entitlement, Sources } from "../entitlement.ts";
import { type OverrideFacts, overrideSources } from "./overrides.ts";
import { type ProductGrant, productSources } from "./product-grants.ts";
import {
  allowancesOf,
  type LastKnownItems,
  lastKnownItems,
  presentItems,
} from "./purchased-items.ts";
import { subscriptionSources } from "./subscription.ts";
import { buildTimeline } from "./timeline.ts";

/** How long a started checkout shows as pending. */
const CHECKOUT_WINDOW = HOUR;

export interface AccountFacts {
  /** Those of every linked customer. */
  subscriptions: SubscriptionFacts[];
  overrides: OverrideFacts[];
  productGrants: ProductGrant[];
  checkoutStartedAt: IsoTime | null;
  remembered: LastKnownItems;
}

export interface Resolution extends Entitlement {
  remembered: LastKnownItems;
}

export const NOTHING_BOUGHT: AccountFacts = {
  subscriptions: [],
  overrides: [],
  productGrants: [],
  checkoutStartedAt: null,
  remembered: {},
};

/** The one place where access is decided. Pure, and blind to the order of its inputs. */
export function resolve(catalog: Catalog, facts: AccountFacts, now: Date): Resolution {
  const subscriptions = facts.subscriptions.toSorted(ascending(({ id }) => id)).map((one) => ({
    subscription: one,
    present: presentItems(catalog, one, facts.remembered[one.id] ?? []),
  }));
  const ordered = subscriptions.flatMap(({ present }) => present);
  const leading = leadingSubscription(facts.subscriptions);

  const parts: Partial<Sources>[] = [
    ...subscriptions.map(({ subscription, present }) => {
      const { grants, lapses } = subscriptionSources(catalog, subscription, present);
      // An attempt that ended long ago must not explain a denial once another has taken its place.
      return {
        grants,
        lapses: hasEnded(subscription) && isOutdated(subscription, facts) ? [] : lapses,
      };
    }),
    ...facts.overrides
      .toSorted(ascending(({ id }) => id))
      .map((override) => overrideSources(catalog, override, ordered)),
    ...facts.productGrants.map((grant) => productSources(catalog, grant, facts.subscriptions)),
    defaultPlan(catalog),
    pendingCheckout(facts),
  ];
  const sources: Sources = {
    grants: parts.flatMap((part) => part.grants ?? []),
    blocks: parts.flatMap((part) => part.blocks ?? []),
    lapses: parts.flatMap((part) => part.lapses ?? []),
  };

  return {
    status: leading?.status ?? null,
    timeline: buildTimeline(catalog, sources, now),
    sources,
    remembered: Object.fromEntries(
      subscriptions.map(({ subscription, present }) => [subscription.id, lastKnownItems(present)]),
    ),
  };
}

/** The one that speaks for the account: the most alive, and of those the newest. */
export function leadingSubscription(all: SubscriptionFacts[]): SubscriptionFacts | undefined {
  const liveliness = (subscription: SubscriptionFacts): number => {
    if (hasEnded(subscription)) return -KNOWN_STATUSES.length - 1;
    const position = KNOWN_STATUSES.indexOf(subscription.status);
    return -(position === -1 ? KNOWN_STATUSES.length : position);
  };
  return all.toSorted(
    descending(
      liveliness,
      ({ createdAt }) => createdAt ?? "",
      ({ id }) => id,
    ),
  )[0];
}

const isOutdated = (ended: SubscriptionFacts, { subscriptions }: AccountFacts): boolean =>
  subscriptions.some(
    ({ createdAt, status }) =>
      status !== "incomplete_expired" && (createdAt ?? "") > (ended.createdAt ?? ""),
  );

function defaultPlan({ defaultPlan: offer }: Catalog): Partial<Sources> {
  if (!offer) return {};
  return {
    grants: [
      {
        kind: "default",
        origin: null,
        offer: { type: "plan", key: offer.key },
        gives: allowancesOf({ offer, quantity: 1 }),
        from: null,
        until: null,
      },
    ],
  };
}

/** Pending until it lapses, or until the subscription that it led to speaks for itself. */
function pendingCheckout({ checkoutStartedAt, subscriptions }: AccountFacts): Partial<Sources> {
  if (!checkoutStartedAt) return {};

  // Stripe's times are whole seconds.
  const startSecond = `${checkoutStartedAt.slice(0, -5)}.000Z`;
  if (subscriptions.some(({ createdAt }) => createdAt && createdAt >= startSecond)) return {};

  const until = later(checkoutStartedAt, CHECKOUT_WINDOW).toISOString();
  return {
    lapses: [{ reason: "payment_pending", origin: null, features: null, from: null, until }],
  };
}
