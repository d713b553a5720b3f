import { arrayOverlaps } from "drizzle-orm";
import { type Registration, registerAccounts } from "#app/core/accounts/register.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers } from "#db/schema/accounts.ts";

export const PRODUCT_LINK: Cause = { kind: "link", actor: "product database" };

interface LinkOptions {
  /** Queues a read of each customer that has never had one. */
  readNew?: boolean;
  /** The customers that several accounts name. Without it, no customer leaves its account. */
  shared?: Map<string, string[]>;
}

/**
 * Registers these accounts and the customers that they name, and passes over those with nothing
 * new. A row that names only a subscription gains that subscription's customer, if we know it.
 */
export async function linkAccounts(
  inspector: Inspector,
  found: ProductAccount[],
  { readNew = false, shared }: LinkOptions = {},
): Promise<void> {
  const mayMove = (customerId: string, from: string): boolean =>
    shared !== undefined && !shared.get(customerId)?.includes(from);

  const ownerOf = await subscriptionOwners(inspector, found);
  const customersOf = ({ customerIds, subscriptionIds }: ProductAccount): string[] =>
    distinct([
      ...customerIds,
      ...subscriptionIds.flatMap((id) => ownerOf.get(id.toLowerCase()) ?? []),
    ]);

  const ids = found.map(({ id }) => id);
  const [known, claims] = await Promise.all([
    inspector.db
      .select({ id: accounts.id, name: accounts.ownName, email: accounts.ownEmail })
      .from(accounts)
      .where(isAnyOf(accounts.id, ids)),
    inspector.db
      .select({ id: customers.id, claimant: customers.productAccountId })
      .from(customers)
      .where(isAnyOf(customers.id, found.flatMap(customersOf))),
  ]);
  const storedOf = new Map(known.map((account) => [account.id, account]));
  const claimantOf = new Map(claims.map(({ id, claimant }) => [id, claimant]));

  const registrations = found.flatMap((account): Registration[] => {
    const { id } = account;
    const customerIds = customersOf(account).filter((customerId) => {
      const claimant = claimantOf.get(customerId);
      if (claimant === id) return false;
      return (
        !claimant || (account.customerIds.includes(customerId) && mayMove(customerId, claimant))
      );
    });
    for (const customerId of customerIds) claimantOf.set(customerId, id);

    // An empty column must not clear what staff or the API have given.
    const [name, email] = [account.name ?? undefined, account.email ?? undefined];
    const stored = storedOf.get(id);
    const isSame =
      stored && (name ?? stored.name) === stored.name && (email ?? stored.email) === stored.email;
    return isSame && customerIds.length === 0 ? [] : [{ id, name, email, customerIds }];
  });
  if (registrations.length === 0) return;

  const options = { claim: "productAccountId", cause: PRODUCT_LINK, readNew } as const;
  await transact(inspector, (tx) => registerAccounts(tx, registrations, options));
}

/** By subscription id in lower case, for the accounts that name no customer. */
async function subscriptionOwners(
  { db }: Inspector,
  found: ProductAccount[],
): Promise<Map<string, string>> {
  const wanted = found
    .filter(({ customerIds }) => customerIds.length === 0)
    .flatMap(({ subscriptionIds }) => subscriptionIds.map((id) => id.toLowerCase()));
  if (wanted.length === 0) return new Map();

  const owners = await db
    .select({ id: customers.id, references: customers.references })
    .from(customers)
    .where(arrayOverlaps(customers.references, wanted));
  return new Map(owners.flatMap(({ id, references }) => references.map((one) => [one, id])));
}
