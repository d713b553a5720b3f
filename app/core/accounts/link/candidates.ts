// The documented order: which accounts are named for an order, and by whom.
import { ascending } from "#app/platform/lib/groups.ts";
import type { Checkout } from "./checkouts.ts";
import type { Claim } from "./claims.ts";
import type { LinkableCustomer, Order } from "./orders.ts";
import { accountInMetadata, type LinkRules } from "./rules.ts";

/** Strongest first. `none` is a customer that nothing links, listed under its own id. */
export const LINK_SOURCES = [
  "manual",
  "subscription_metadata",
  "product",
  "checkout_metadata",
  "customer_metadata",
  "checkout",
  "email",
  "none",
] as const;

export type LinkSource = (typeof LINK_SOURCES)[number];

export interface Candidate {
  accountId: string;
  source: LinkSource;
  /** It names the order itself, or its customer, or only fills in where nothing does. */
  reach: "binding" | "default" | "fallback";
  isOutdated?: true;
}

type Named = Omit<Candidate, "reach">;

/** The accounts named for one of the customer's `orders`, or for itself. The first has it. */
export function candidatesFor(
  customer: LinkableCustomer,
  rules: LinkRules,
  orders: Order[],
  order?: Order,
): Candidate[] {
  const named = namedFor(customer, rules, orders, order);
  if (named.length > 0 || !rules.matchesEmail) return named;

  // Anybody can type any address, so a match is never a rival to another source.
  const isRemoved = (accountId: string): boolean =>
    customer.claims.some(
      (claim) =>
        claim.source === "removed" &&
        claim.accountId === accountId &&
        (claim.boundId === null || claim.boundId === order?.id),
    );
  return customer.claims
    .filter(({ source, accountId }) => source === "email" && !isRemoved(accountId))
    .map(({ accountId }) => ({ accountId, source: "email", reach: "fallback" }));
}

function namedFor(
  customer: LinkableCustomer,
  rules: LinkRules,
  orders: Order[],
  order?: Order,
): Candidate[] {
  const id = order?.id;
  const siblings = orders.filter((one) => one !== order && one.kind !== "extra");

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

  // A removed link stays removed for this order; a removed default, for later ones too.
  const ranked = (reach: Candidate["reach"], named: Named[]): Candidate[] => {
    const removed = [...claimed("removed", id), ...(reach === "binding" ? [] : removedDefaults)];
    return named
      .filter(({ accountId }) => !removed.some((claim) => claim.accountId === accountId))
      .map((one) => ({ ...one, reach }));
  };
  const removedDefaults = claimed("removed", null);

  const isByCheckout = sessions(id).some((session) => session.id === id);
  const bindings = ranked("binding", [
    ...by("manual", claimed("manual", id)),
    ...inMetadata("subscription_metadata", order && !isByCheckout ? [order] : []),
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
    ...inMetadata(
      "subscription_metadata",
      siblings.filter(({ kind }) => kind === "subscription"),
    ),
  ]);

  // Many products put a user's or an order's id in the reference. So against the customer's own
  // link, it needs a sign that this customer pays for several accounts.
  const paysForDefault = (sibling: Order): boolean => {
    const [named] = referenced(sibling.id);
    return named ? named.accountId === defaults[0]?.accountId : wasRunning(sibling, order);
  };
  const isReferenceTrusted =
    defaults.some(({ accountId }) => accountId === reference[0]?.accountId) ||
    siblings.some(paysForDefault);

  if (order && order.kind !== "subscription") {
    // A payment that nothing names is for whoever the customer subscribes for, if that is one account.
    const subscribers = siblings
      .filter(({ kind }) => kind === "subscription")
      .flatMap((one) => namedFor(customer, rules, orders, one).slice(0, 1));
    if (subscribers.every(({ accountId }) => accountId === subscribers[0]?.accountId)) {
      fallbacks.push(...ranked("fallback", subscribers.slice(0, 1)));
    }

    // A top-up's reference is most often the id of an order, unless the product says otherwise.
    const isUnchecked = sessions(id).some(({ isChecked }) => !isChecked);
    if (order.kind === "extra" && isUnchecked)
      return [...bindings, ...defaults, ...fallbacks, ...reference];
  }

  return isReferenceTrusted
    ? [...bindings, ...reference, ...defaults, ...fallbacks]
    : [...bindings, ...defaults, ...reference, ...fallbacks];
}

/** Whether `earlier` was under way when `later` was bought. The answer never changes with time. */
function wasRunning(earlier: Order, later: Order | undefined): boolean {
  const boughtAt = later?.createdAt ?? "";
  const hadEnded = earlier.endedAt !== null && earlier.endedAt <= boughtAt;
  return earlier.hasBegun && (earlier.createdAt ?? "") <= boughtAt && !hadEnded;
}
