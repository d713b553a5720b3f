import { and, eq, ne } from "drizzle-orm";
import { z } from "zod";
import {
  type CustomerRead,
  fetchCustomer,
  storeReads,
} from "#app/accounts/customer-reads.server.ts";
import { requireAccount } from "#app/accounts/find.server.ts";
import { customerIdInput, saveAccount } from "#app/accounts/save.server.ts";
import type { BillingFacts, CustomerFacts, SubscriptionFacts } from "#app/billing/facts.ts";
import { isStripeFailure } from "#app/billing/failure.ts";
import { catalogInForce } from "#app/catalog/store.server.ts";
import { loadAccountFacts, subscriptionsOf } from "#app/entitlements/account-facts.server.ts";
import { accessDifferences, type FeatureDifference } from "#app/entitlements/difference.ts";
import { periodAt } from "#app/entitlements/entitlement.ts";
import { resolve } from "#app/entitlements/resolve/resolve.ts";
import { type Inspector, transact } from "#app/runtime/inspector.ts";
import { searchText } from "#app/search/pasted-text.ts";
import type { Actor } from "#app/staff/actor.ts";
import { ascending } from "#app/values/groups.ts";
import { type Outcome, refuse, succeed } from "#app/values/outcome.ts";
import { links } from "#db/schema/accounts.ts";

export const linkInput = z.object({ customer: searchText.pipe(customerIdInput) });

export interface LinkPreview {
  customer: Pick<CustomerFacts, "id" | "name" | "email">;
  /** The account that gains the customer, then any that lose it. */
  accounts: { id: string; differences: FeatureDifference[] }[];
}

export async function previewLink(
  inspector: Inspector,
  id: string,
  customerId: string,
): Promise<Outcome<LinkPreview>> {
  const prepared = await readForLink(inspector, id, customerId);
  if (!prepared.ok) return prepared;
  const { accountId, read } = prepared.value;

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

  const now = inspector.now();
  const accounts = loaded.map(({ id, facts }) => {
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

export async function linkCustomer(
  inspector: Inspector,
  actor: Actor,
  id: string,
  customerId: string,
): Promise<Outcome<undefined>> {
  const prepared = await readForLink(inspector, id, customerId);
  if (!prepared.ok) return prepared;
  const { accountId, read } = prepared.value;

  await saveAccount(inspector, actor, accountId, { stripeCustomerId: customerId });
  await transact(inspector, (tx) => storeReads(tx, [read], { kind: "link", actor: actor.name }));
  return succeed(undefined);
}

/** Stripe is asked first, so that a mistyped id is never linked. */
async function readForLink(
  inspector: Inspector,
  id: string,
  customerId: string,
): Promise<Outcome<{ accountId: string; read: CustomerRead }>> {
  const found = await requireAccount(inspector, id);
  if (!found.ok) return found;

  try {
    const read = await fetchCustomer(inspector, customerId, { purpose: "staff", inFull: true });
    if (read.facts.customer.state !== "missing") {
      return succeed({ accountId: found.value.accountId, read });
    }
    const message = `Stripe has no customer ${customerId} in ${inspector.mode} mode.`;
    return refuse("invalid_request", message, "customer");
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", `${error.message} Nothing was linked.`);
  }
}
