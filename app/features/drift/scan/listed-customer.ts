import { isDeepStrictEqual } from "node:util";
import {
  anonymousCheckout,
  anonymousCustomer,
  anonymousSubscription,
} from "#app/core/stripe/anonymous.ts";
import type {
  BillingFacts,
  CheckoutFacts,
  CustomerFacts,
  SubscriptionFacts,
} from "#app/core/stripe/facts.ts";
import type { ListedObject } from "#app/core/stripe/listed-object.ts";
import { isOpenChargeback } from "#app/core/stripe/payment.ts";
import { hasEnded, periodStartOf, presentPayments } from "#app/core/stripe/subscription-state.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";

type Reversal = Extract<ListedObject, { type: "refund" | "dispute" }>;

/** All that a scan's pages showed of one customer. */
export interface ListedCustomer {
  profile: CustomerFacts | null;
  /** Each with its latest invoice alone. */
  subscriptions: SubscriptionFacts[];
  hasMoreItems: boolean;
  checkouts: CheckoutFacts[];
  reversals: Reversal[];
}

export function mergeListed(objects: ListedObject[]): ListedCustomer {
  const subscribed = objects.filter((one) => one.type === "subscription");
  const profiles = [...subscribed, ...objects.filter((one) => one.type === "customer")];

  return {
    profile: profiles.find(({ customer }) => customer)?.customer ?? null,
    subscriptions: subscribed.map(({ facts }) => facts),
    hasMoreItems: subscribed.some(({ hasMoreItems }) => hasMoreItems),
    checkouts: objects.flatMap((one) => (one.type === "checkout" ? one.facts : [])),
    reversals: objects.filter((one) => one.type === "refund" || one.type === "dispute"),
  };
}

/** In the form in which an erased customer is stored, so that its name is not taken for news. */
export const anonymousListing = (listed: ListedCustomer, keys: string[]): ListedCustomer => ({
  ...listed,
  profile: listed.profile && anonymousCustomer(listed.profile, keys),
  subscriptions: listed.subscriptions.map((one) => anonymousSubscription(one, keys)),
  checkouts: listed.checkouts.map((one) => anonymousCheckout(one, keys)),
});

/** Whether access follows from the pages alone, with no need of invoices, charges or more items. */
export const isSelfExplanatory = (listed: ListedCustomer): boolean =>
  !listed.hasMoreItems &&
  listed.subscriptions.every(isHealthy) &&
  !hasUnrecordedReversal(listed.reversals, listed.subscriptions);

const isHealthy = (subscription: SubscriptionFacts): boolean =>
  hasEnded(subscription) ||
  (["active", "trialing"].includes(subscription.status) &&
    subscription.invoices.every(({ status }) => status === "paid"));

/** Whether the pages showed anything that the stored facts do not say. */
export function showsNews(listed: ListedCustomer, stored: BillingFacts): boolean {
  const { profile } = listed;
  if (profile?.state === "deleted") return stored.customer.state !== "deleted";
  if (profile && !isDeepStrictEqual(profile, stored.customer)) return true;

  const known = new Map(stored.subscriptions.map((one) => [one.id, essenceOf(one)]));
  return (
    listed.hasMoreItems ||
    listed.subscriptions.some((one) => !isDeepStrictEqual(essenceOf(one), known.get(one.id))) ||
    hasUnrecordedReversal(listed.reversals, stored.subscriptions)
  );
}

/** Whether a subscription that we take to be alive was on no page. */
export function lacksLiveSubscription(listed: ListedCustomer, stored: BillingFacts): boolean {
  const listedIds = new Set(listed.subscriptions.map(({ id }) => id));
  return (
    stored.customer.state === "present" &&
    stored.subscriptions.some((one) => !hasEnded(one) && !listedIds.has(one.id))
  );
}

/** The part of a subscription that a page and the customer's own read both show. */
function essenceOf(subscription: SubscriptionFacts): object {
  if (hasEnded(subscription)) return { status: subscription.status };

  const [invoice] = subscription.invoices;
  return {
    ...subscription,
    // Seen only while the key may read payment methods.
    cardFingerprint: null,
    invoices: invoice && [invoice.id, invoice.status, invoice.attempts > 0],
  };
}

function hasUnrecordedReversal(reversals: Reversal[], subscriptions: SubscriptionFacts[]): boolean {
  const live = subscriptions.filter((one) => !hasEnded(one));

  return reversals.some((reversal) => {
    const charged = live.filter((one) => mayPayForPresentPeriod(reversal, one));
    const payments = charged.flatMap(presentPayments);
    if (reversal.type === "refund") {
      return payments.length > 0 && !payments.some(({ refund }) => refund === reversal.refund);
    }

    // An open chargeback is a finding whichever period it is for, and so is its end.
    const recorded = live.flatMap(({ invoices }) => invoices.map(({ dispute }) => dispute));
    const matters = payments.length > 0 || [reversal.status, ...recorded].some(isOpenChargeback);
    return live.length > 0 && matters && !recorded.includes(reversal.status);
  });
}

/** A first charge can come a little before the period that it pays for. */
const mayPayForPresentPeriod = (
  { chargedAt }: Reversal,
  subscription: SubscriptionFacts,
): boolean =>
  !chargedAt || later(chargedAt, DAY).toISOString() >= (periodStartOf(subscription) ?? "");
