import type {
  CheckoutFacts,
  CustomerFacts,
  Purchase,
  SubscriptionFacts,
} from "#app/core/stripe/facts.ts";

export interface Buyer {
  customer: CustomerFacts;
  subscriptions: SubscriptionFacts[];
  purchases: Purchase[];
  checkouts: CheckoutFacts[];
}

export interface StripeSample {
  buyers: Buyer[];
  /** It has every subscription, so a customer that it lacks has never subscribed. */
  isWhole: boolean;
}

/** A subscription or a purchase, with whatever its checkout left in Stripe to name the account. */
export interface Sale {
  id: string;
  customer: CustomerFacts;
  subscription?: SubscriptionFacts;
  purchase?: Purchase;
  /** Its own, then its session's, then its customer's. */
  metadata: Map<string, string>;
  reference: string | null;
}

export const salesIn = ({ buyers }: StripeSample): Sale[] =>
  buyers.flatMap(({ customer, subscriptions, purchases, checkouts }) => {
    const saleOf = ({ id, metadata }: SubscriptionFacts | Purchase): Sale => {
      const session = checkouts.find(({ boundId }) => boundId === id);
      const merged = { ...customer.metadata, ...session?.metadata, ...metadata };
      const reference = session?.reference ?? null;
      return { id, customer, metadata: new Map(Object.entries(merged)), reference };
    };
    return [
      ...subscriptions.map((subscription) => ({ ...saleOf(subscription), subscription })),
      ...purchases.map((purchase) => ({ ...saleOf(purchase), purchase })),
    ];
  });

export const mailboxOf = (email: string | null | undefined): string | undefined =>
  email?.trim().toLowerCase() || undefined;
