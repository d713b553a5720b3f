// The customers that rows name, whether by a `cus_` id or by the `acct_` id of Accounts v2.
import {
  customerOf,
  everyIdOf,
  storedCustomersOf,
} from "#app/core/stripe/customer-accounts.server.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Product } from "./open.server.ts";
import { type ProductAccount, unknownCustomerAccounts, withCustomers } from "./product-account.ts";

/** With the customer of each `acct_` id that we have stored. Stripe is not asked. */
export async function withStoredCustomers(
  inspector: Inspector,
  accounts: ProductAccount[],
): Promise<ProductAccount[]> {
  const owners = await storedCustomersOf(inspector, accounts.flatMap(unknownCustomerAccounts));
  return owners.size > 0 ? accounts.map((account) => withCustomers(account, owners)) : accounts;
}

/** With the customer of each remaining `acct_` id that Stripe knows. Throws a `StripeFailure`. */
export async function withCustomersInStripe(
  inspector: Inspector,
  account: ProductAccount,
  purpose: ReadPurpose,
): Promise<ProductAccount> {
  const owners = new Map<string, string>();
  for (const id of unknownCustomerAccounts(account)) {
    const customerId = await customerOf(inspector, id, purpose);
    if (customerId) owners.set(id, customerId);
  }
  return withCustomers(account, owners);
}

/**
 * The customers that several accounts name, each with those accounts; only `among` if given.
 * Throws a product error.
 */
export async function sharedCustomers(
  inspector: Inspector,
  { database, source }: Product,
  among?: string[],
): Promise<Map<string, string[]>> {
  const named = await database.customerHolders(
    source,
    among && (await everyIdOf(inspector, among)),
  );
  const owners = await storedCustomersOf(inspector, [...named.keys()]);
  // One row may hold a customer's `acct_` id, and another its `cus_` id.
  const twins =
    among || owners.size === 0 ? [] : await database.customerHolders(source, [...owners.values()]);

  const holders = new Map<string, string[]>();
  for (const [id, accounts] of [...named, ...twins]) {
    const customerId = id.startsWith("cus_") ? id : owners.get(id);
    if (customerId)
      holders.set(customerId, distinct([...(holders.get(customerId) ?? []), ...accounts]));
  }
  return new Map([...holders].filter(([, accounts]) => accounts.length > 1));
}
