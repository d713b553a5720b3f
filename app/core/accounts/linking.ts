import type { BillingFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import { identifier } from "#app/platform/lib/text.ts";

/** `none` is a customer that nothing links, listed under its own id. */
export type LinkSource =
  "manual" | "subscription_metadata" | "product" | "customer_metadata" | "checkout" | "none";

/** The accounts that someone other than Stripe's objects has named for a customer. */
interface Claims {
  manualAccountId: string | null;
  productAccountId: string | null;
  checkoutAccountId: string | null;
}

interface LinkableCustomer extends Claims {
  id: string;
  facts: BillingFacts | null;
}

export interface Link {
  customerId: string;
  accountId: string;
  source: LinkSource;
  subscriptionIds: string[];
}

/** The accounts that a customer pays for. The first is the one that its id stands for. */
export function linksOf(customer: LinkableCustomer, metadataKey: string): [Link, ...Link[]] {
  const subscriptions = customer.facts?.subscriptions ?? [];
  const named = (metadata: Record<string, string> | undefined): string | undefined =>
    identifier.safeParse(metadata?.[metadataKey]).data;

  // A subscription added by hand in Stripe's Dashboard has no metadata, but its sibling does.
  const sibling = subscriptions.map(({ metadata }) => named(metadata)).find(Boolean);

  const ownerOf = (subscription?: SubscriptionFacts): Pick<Link, "accountId" | "source"> => {
    const candidates: [LinkSource, string | null | undefined][] = [
      ["manual", customer.manualAccountId],
      ["subscription_metadata", named(subscription?.metadata)],
      ["product", customer.productAccountId],
      ["customer_metadata", named(customer.facts?.customer.metadata)],
      ["checkout", customer.checkoutAccountId],
      ["subscription_metadata", sibling],
    ];
    const [source, accountId] = candidates.find(([, id]) => id) ?? [];
    return source && accountId ? { accountId, source } : { accountId: customer.id, source: "none" };
  };

  const linkFor = (paid: SubscriptionFacts[]): Link => ({
    customerId: customer.id,
    ...ownerOf(paid[0]),
    subscriptionIds: paid.map(({ id }) => id),
  });

  const [first = [], ...others] = groupBy(subscriptions, (one) => ownerOf(one).accountId).values();
  return [linkFor(first), ...others.map(linkFor)];
}
