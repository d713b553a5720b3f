import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { BillingFacts, Metadata, Purchase } from "#app/core/stripe/facts.ts";
import { isGivenBack } from "#app/core/stripe/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Checkout } from "./checkouts.ts";
import type { Claim } from "./claims.ts";
import { isIgnored, isSold, type LinkRules } from "./rules.ts";

export interface LinkableCustomer {
  id: string;
  facts: BillingFacts | null;
  purchases: Purchase[];
  claims: Claim[];
  checkouts: Checkout[];
}

/** What a link binds: a subscription, a purchase, or a schedule that has yet to start. */
export interface Order {
  id: string;
  /** An `extra` is a purchase that the catalogue does not name, such as a credit pack. */
  kind: "subscription" | "purchase" | "extra" | "schedule";
  prices: PriceReference[];
  metadata: Metadata;
  createdAt: IsoTime | null;
  endedAt: IsoTime | null;
  /** Its first payment went through, or was not needed. */
  hasBegun: boolean;
  /** It may give access, now or later. */
  isRunning: boolean;
}

/** Those that `accounts.ignore` leaves to be linked, subscriptions first. */
export function ordersOf(
  { facts, purchases, checkouts }: LinkableCustomer,
  rules: LinkRules,
): Order[] {
  const subscriptions = (facts?.subscriptions ?? []).map(
    (one): Order => ({
      ...basicsOf(one),
      kind: "subscription",
      prices: one.items.map(({ price }) => price),
      endedAt: one.endedAt,
      hasBegun: !one.status.startsWith("incomplete"),
      isRunning: !hasEnded(one),
    }),
  );
  const bought = purchases.filter(standsAlone).map(
    (one): Order => ({
      ...basicsOf(one),
      kind: isSold(rules, one) ? "purchase" : "extra",
      prices: one.lines.flatMap(({ price }) => price ?? []),
      hasBegun: one.status === "paid",
      isRunning: isSold(rules, one) && one.status === "paid" && !isGivenBack(one),
    }),
  );
  const scheduled = (facts?.schedules ?? []).filter(standsAlone).map(
    (one): Order => ({
      ...basicsOf(one),
      kind: "schedule",
      prices: one.phases.flatMap(({ items }) => items.map(({ price }) => price)),
      hasBegun: false,
      isRunning: false,
    }),
  );

  return [...subscriptions, ...bought, ...scheduled].filter((order) => {
    const session = checkouts.find(({ boundId }) => boundId === order.id);
    return !isIgnored(rules, order, { ...facts?.customer.metadata, ...session?.metadata });
  });
}

/** One that belongs to a subscription goes wherever that does. */
const standsAlone = ({ subscriptionId }: { subscriptionId: string | null }): boolean =>
  subscriptionId === null;

const basicsOf = ({
  id,
  metadata,
  createdAt,
}: Pick<Order, "id" | "metadata" | "createdAt">): Pick<
  Order,
  "id" | "metadata" | "createdAt" | "endedAt"
> => ({ id, metadata, createdAt, endedAt: null });

/** The ids of all that can be linked, ignored or not. */
export const orderIdsOf = ({
  facts,
  purchases,
}: Pick<LinkableCustomer, "facts" | "purchases">): string[] =>
  [
    ...(facts?.subscriptions ?? []),
    ...[...purchases, ...(facts?.schedules ?? [])].filter(standsAlone),
  ].map(({ id }) => id);
