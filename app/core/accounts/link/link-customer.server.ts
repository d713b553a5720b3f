import { and, eq, ne } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts, subscriptionsOf } from "#app/core/entitlements/account-facts.server.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import type { BillingFacts, CustomerFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { links } from "#db/schema/accounts.ts";
import { type CustomerRead, fetchCustomer, storeReads } from "../customer-reads.server.ts";
import { requireAccount } from "../find.server.ts";
import { customerIdInput, saveAccount } from "../save.server.ts";
import { searchText } from "../search/pasted-text.ts";

export const customerChoice = z.object({ customer: searchText.pipe(customerIdInput) });

export const accountChoice = z.object({
  account: identifier.refine(
    (id) => !id.startsWith("cus_"),
    "Enter the product's id of the account, not Stripe's",
  ),
  isNew: z.stringbool().default(false),
});

interface Link {
  customer: string;
  account: string;
  /** An unknown account is refused unless it is said to be new, so a typo strands no payment. */
  isNew?: boolean;
}

export interface LinkPreview {
  customer: Pick<CustomerFacts, "id" | "name" | "email">;
  /** The account that gains the customer, then any that lose it. */
  accounts: { id: string; differences: FeatureDifference[] }[];
}

export async function previewLink(inspector: Inspector, link: Link): Promise<Outcome<LinkPreview>> {
  const prepared = await readForLink(inspector, link);
  if (!prepared.ok) return prepared;
  const { accountId, read } = prepared.value;
  const customerId = link.customer;

  const losers = await inspector.db
    .select({ id: links.accountId })
    .from(links)
    .where(
      and(
        eq(links.customerId, customerId),
        ne(links.accountId, accountId),
        ne(links.source, "none"),
      ),
    );
  const [catalog, loaded] = await Promise.all([
    catalogInForce(inspector),
    loadAccountFacts(inspector, [accountId, ...losers.map((loser) => loser.id)]),
  ]);

  const isKnown = loaded.some(({ id }) => id === accountId);
  const affected = isKnown ? loaded : [{ id: accountId, facts: NOTHING_BOUGHT }, ...loaded];

  const now = inspector.now();
  const accounts = affected.map(({ id, facts }) => {
    const subscriptions = [
      ...facts.subscriptions.filter((one) => one.customerId !== customerId),
      ...(id === accountId ? everySubscription(read.facts) : []),
    ];
    const before = periodAt(resolve(catalog, facts, now).timeline, now);
    const after = periodAt(resolve(catalog, { ...facts, subscriptions }, now).timeline, now);
    return { id, differences: accessDifferences(catalog, before, after) };
  });

  const { name, email } = read.facts.customer;
  return succeed({
    customer: { id: customerId, name, email },
    accounts: accounts.sort(ascending((account) => Number(account.id !== accountId))),
  });
}

const everySubscription = (facts: BillingFacts): SubscriptionFacts[] =>
  subscriptionsOf(
    facts,
    facts.subscriptions.map(({ id }) => id),
  );

/** Returns the account's own id. */
export async function linkCustomer(
  inspector: Inspector,
  actor: Actor,
  link: Link,
): Promise<Outcome<string>> {
  const prepared = await readForLink(inspector, link);
  if (!prepared.ok) return prepared;
  const { accountId, read } = prepared.value;

  await saveAccount(inspector, actor, accountId, { stripeCustomerId: link.customer });
  await transact(inspector, (tx) => storeReads(tx, [read], { kind: "link", actor: actor.name }));
  return succeed(accountId);
}

/** Stripe is asked first, so that a mistyped id is never linked. */
async function readForLink(
  inspector: Inspector,
  { customer: customerId, account, isNew }: Link,
): Promise<Outcome<{ accountId: string; read: CustomerRead }>> {
  const found = await requireAccount(inspector, account);
  if (!found.ok && !isNew) {
    const message = `There is no account "${account}". Check the id, or register it as new.`;
    return refuse("not_found", message, "account");
  }
  const accountId = found.ok ? found.value.accountId : account;

  try {
    const read = await fetchCustomer(inspector, customerId, { purpose: "staff", inFull: true });
    if (read.facts.customer.state !== "missing") return succeed({ accountId, read });

    const message = `Stripe has no customer ${customerId} in ${inspector.mode} mode.`;
    return refuse("invalid_request", message, "customer");
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", `${error.message} Nothing was linked.`);
  }
}
