// The documented order: which accounts are named for a subscription, and by whom.
import type { BillingFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import type { Checkout } from "./checkouts.ts";
import type { Claim } from "./claims.ts";
import { accountInMetadata, isIgnored, type LinkRules } from "./rules.ts";

/** Strongest first. `none` is a customer that nothing links, listed under its own id. */
export const LINK_SOURCES = [
  "manual",
  "subscription_metadata",
  "product",
  "checkout_metadata",
  "customer_metadata",
  "checkout",
  "none",
] as const;

export type LinkSource = (typeof LINK_SOURCES)[number];

export interface LinkableCustomer {
  id: string;
  facts: BillingFacts | null;
  claims: Claim[];
  checkouts: Checkout[];
}

export interface Candidate {
  accountId: string;
  source: LinkSource;
  /** It names the subscription itself, or its customer, or only fills in where nothing does. */
  reach: "binding" | "default" | "fallback";
  isOutdated?: true;
}

type Named = Omit<Candidate, "reach">;

/** Those that `accounts.ignore` leaves to be linked. */
export function linkableSubscriptions(
  { facts, checkouts }: LinkableCustomer,
  rules: LinkRules,
): SubscriptionFacts[] {
  return (facts?.subscriptions ?? []).filter((subscription) => {
    const session = checkouts.find(({ boundId }) => boundId === subscription.id);
    return !isIgnored(rules, subscription, { ...facts?.customer.metadata, ...session?.metadata });
  });
}

/** The accounts named for a subscription, or with none for the customer. The first has it. */
export function candidatesFor(
  customer: LinkableCustomer,
  rules: LinkRules,
  subscription?: SubscriptionFacts,
): Candidate[] {
  const id = subscription?.id;
  const siblings = linkableSubscriptions(customer, rules).filter((one) => one.id !== id);

  const claimed = (source: Claim["source"], boundId: string | null | undefined): Claim[] =>
    customer.claims
      .filter((claim) => claim.source === source && claim.boundId === boundId)
      .sort(ascending(({ isOutdated }) => Number(isOutdated ?? false)));
  const sessions = (boundId: string | null | undefined): Checkout[] =>
    customer.checkouts.filter((checkout) => checkout.boundId === boundId);
  const by = (source: LinkSource, claims: Claim[]): Named[] =>
    claims.map(({ accountId, isOutdated }) => ({ accountId, source, isOutdated }));
  const inMetadata = (source: LinkSource, objects: Pick<Checkout, "metadata">[]): Named[] =>
    objects
      .flatMap(({ metadata }) => accountInMetadata(rules, metadata) ?? [])
      .map((accountId) => ({ accountId, source }));
  const referenced = (boundId: string | null | undefined): Named[] =>
    sessions(boundId).flatMap(({ accountId }) =>
      accountId && rules.readsReference ? { accountId, source: "checkout" as const } : [],
    );

  // A removed link stays removed for this subscription; a removed default, for later ones too.
  const ranked = (reach: Candidate["reach"], named: Named[]): Candidate[] => {
    const removed = [...claimed("removed", id), ...(reach === "binding" ? [] : removedDefaults)];
    return named
      .filter(({ accountId }) => !removed.some((claim) => claim.accountId === accountId))
      .map((one) => ({ ...one, reach }));
  };
  const removedDefaults = claimed("removed", null);

  const bindings = ranked("binding", [
    ...by("manual", claimed("manual", id)),
    ...inMetadata("subscription_metadata", subscription ? [subscription] : []),
    ...by("product", claimed("product", id)),
    ...inMetadata("checkout_metadata", sessions(id)),
  ]);
  const reference = ranked("binding", referenced(id));
  const defaults = ranked("default", [
    ...by("manual", claimed("manual", null)),
    ...by("product", claimed("product", null)),
    ...inMetadata("customer_metadata", customer.facts ? [customer.facts.customer] : []),
  ]);
  const fallbacks = ranked("fallback", [
    ...by("checkout", claimed("sync", id)),
    ...inMetadata("checkout_metadata", sessions(null)),
    ...referenced(null),
    ...by("checkout", claimed("sync", null)),
    // A subscription added by hand in Stripe's Dashboard has no metadata, but its sibling does.
    ...inMetadata("subscription_metadata", siblings),
  ]);

  // Many products put a user's or an order's id in the reference. So against the customer's own
  // link, it needs a sign that this customer pays for several accounts.
  const paysForDefault = (sibling: SubscriptionFacts): boolean => {
    const [named] = referenced(sibling.id);
    return named ? named.accountId === defaults[0]?.accountId : wasRunning(sibling, subscription);
  };
  const isReferenceTrusted =
    defaults.some(({ accountId }) => accountId === reference[0]?.accountId) ||
    siblings.some(paysForDefault);

  return isReferenceTrusted
    ? [...bindings, ...reference, ...defaults, ...fallbacks]
    : [...bindings, ...defaults, ...reference, ...fallbacks];
}

/** Whether `earlier` was under way when `later` was bought. The answer never changes with time. */
function wasRunning(earlier: SubscriptionFacts, later: SubscriptionFacts | undefined): boolean {
  const boughtAt = later?.createdAt ?? "";
  if (earlier.status === "incomplete" || earlier.status === "incomplete_expired") return false;
  return (earlier.createdAt ?? "") <= boughtAt && (!earlier.endedAt || earlier.endedAt > boughtAt);
}
