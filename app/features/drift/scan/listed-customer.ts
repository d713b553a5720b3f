import {
  anonymousCheckout,
  anonymousCustomer,
  anonymousSchedule,
  anonymousSubscription,
} from "#app/core/stripe/anonymous.ts";
import type {
  CheckoutFacts,
  CustomerFacts,
  InvoiceFacts,
  ScheduleFacts,
  SubscriptionFacts,
} from "#app/core/stripe/facts.ts";
import type { ListedObject, ListedReversal, ListedSale } from "#app/core/stripe/listed-object.ts";
import type { Charge } from "#app/core/stripe/objects/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

/** All that a scan's pages showed of one customer. */
export interface ListedCustomer {
  profile: CustomerFacts | null;
  clockTime: IsoTime | undefined;
  /** Each with its latest invoice alone. */
  subscriptions: SubscriptionFacts[];
  hasMoreItems: boolean;
  schedules: ScheduleFacts[];
  checkouts: CheckoutFacts[];
  sales: ListedSale[];
  /** Those that are owed, or that sold something once. */
  invoices: InvoiceFacts[];
  charges: Charge[];
  reversals: ListedReversal[];
}

export function mergeListed(objects: ListedObject[]): ListedCustomer {
  const subscribed = objects.filter((one) => one.type === "subscription");
  const profiles = objects.filter((one) => one.type === "customer");
  const sales = objects.filter((one) => one.type === "sale");

  return {
    profile: [...subscribed, ...profiles, ...sales].find((one) => one.customer)?.customer ?? null,
    clockTime: profiles.find(({ clockTime }) => clockTime)?.clockTime,
    subscriptions: subscribed.map(({ facts }) => facts),
    hasMoreItems: subscribed.some(({ facts, hasMoreItems }) => hasMoreItems && !hasEnded(facts)),
    schedules: [
      ...subscribed.flatMap(({ schedule }) => schedule ?? []),
      ...objects.flatMap((one) => (one.type === "schedule" ? one.facts : [])),
    ],
    checkouts: [...objects.filter((one) => one.type === "checkout"), ...sales].map(
      ({ facts }) => facts,
    ),
    sales,
    invoices: objects.flatMap((one) => (one.type === "invoice" ? one.facts : [])),
    charges: objects.flatMap((one) => (one.type === "charge" ? one.charge : [])),
    reversals: objects.filter((one): one is ListedReversal => "chargeId" in one),
  };
}

/** In the form in which an erased customer is stored, so that its name is not taken for news. */
export const anonymousListing = (listed: ListedCustomer, keys: string[]): ListedCustomer => ({
  ...listed,
  profile: listed.profile && anonymousCustomer(listed.profile, keys),
  subscriptions: listed.subscriptions.map((one) => anonymousSubscription(one, keys)),
  schedules: listed.schedules.map((one) => anonymousSchedule(one, keys)),
  checkouts: listed.checkouts.map((one) => anonymousCheckout(one, keys)),
});
