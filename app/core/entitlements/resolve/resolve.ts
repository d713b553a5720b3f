import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Purchase, ScheduleFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isInFlight } from "#app/core/stripe/payment.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { ascending, descending } from "#app/platform/lib/groups.ts";
import { HOUR, type IsoTime, later } from "#app/platform/lib/instants.ts";
import type { Entitlement, SoldGrant, Sources } from "../entitlement.ts";
import { type OverrideFacts, overrideSources } from "./overrides.ts";
import { type ProductGrant, productSources } from "./product-grants.ts";
import { itemsBought, purchaseSources } from "./purchase.ts";
import {
  allowancesOf,
  type LastKnownItems,
  lastKnownItems,
  presentItems,
} from "./purchased-items.ts";
import { subscriptionSources } from "./subscription.ts";
import { onTestClock } from "./test-clock.ts";
import { buildTimeline } from "./timeline.ts";

/** How long a started checkout shows as pending. */
const CHECKOUT_WINDOW = HOUR;

/** What Stripe has sold to an account, through any linked customer. */
export interface Orders {
  subscriptions: SubscriptionFacts[];
  purchases: Purchase[];
  /** They give nothing, and explain what is to come. */
  schedules: ScheduleFacts[];
}

export interface AccountFacts extends Orders {
  overrides: OverrideFacts[];
  productGrants: ProductGrant[];
  checkoutStartedAt: IsoTime | null;
  remembered: LastKnownItems;
}

export interface Resolution extends Entitlement {
  /** The grants from Stripe, with the quantities that a record does not keep. */
  sold: SoldGrant[];
  remembered: LastKnownItems;
}

export const NOTHING_BOUGHT: AccountFacts = {
  subscriptions: [],
  purchases: [],
  schedules: [],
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
  const purchases = facts.purchases.toSorted(ascending(({ id }) => id));
  const ordered = [
    ...subscriptions.flatMap(({ present }) => present),
    ...purchases.flatMap((one) => itemsBought(catalog, one)),
  ];

  // An attempt that ended long ago must not explain a denial once another has taken its place.
  const begun = [
    ...facts.subscriptions.filter(({ status }) => status !== "incomplete_expired"),
    ...purchases.filter(
      (one) =>
        one.status === "paid" &&
        itemsBought(catalog, one).some(({ offer }) => offer.type === "plan"),
    ),
  ];
  const isOutdated = ({ createdAt }: Purchase | SubscriptionFacts): boolean =>
    begun.some((one) => (one.createdAt ?? "") > (createdAt ?? ""));
  const leading = leadingSubscription(facts.subscriptions);

  const fromStripe = [
    ...subscriptions.map(({ subscription, present }) => {
      const { grants, lapses } = subscriptionSources(catalog, subscription, present);
      const isOver = hasEnded(subscription) && isOutdated(subscription);
      return onTestClock({ grants, lapses: isOver ? [] : lapses }, subscription.clockTime, now);
    }),
    ...purchases.map((purchase) => {
      const { grants, lapses } = purchaseSources(catalog, purchase);
      const isOver = !isInFlight(purchase) && isOutdated(purchase);
      return onTestClock({ grants, lapses: isOver ? [] : lapses }, purchase.clockTime, now);
    }),
  ];
  const parts: Partial<Sources>[] = [
    ...fromStripe.map(({ grants, lapses }) => ({
      grants: grants.map(({ quantity: _, ...grant }) => grant),
      lapses,
    })),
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
    sold: fromStripe.flatMap(({ grants }) => grants),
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

/** Pending until it lapses, or until the order that it led to speaks for itself. */
function pendingCheckout({
  checkoutStartedAt,
  subscriptions,
  purchases,
}: AccountFacts): Partial<Sources> {
  if (!checkoutStartedAt) return {};

  // Stripe's times are whole seconds.
  const startSecond = `${checkoutStartedAt.slice(0, -5)}.000Z`;
  const times = [
    ...subscriptions.map(({ createdAt }) => createdAt),
    ...purchases.map((one) => one.paidAt ?? one.createdAt),
  ];
  if (times.some((time) => time && time >= startSecond)) return {};

  const until = later(checkoutStartedAt, CHECKOUT_WINDOW).toISOString();
  return {
    lapses: [{ reason: "payment_pending", origin: null, features: null, from: null, until }],
  };
}
