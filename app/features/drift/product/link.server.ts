import { isDeepStrictEqual } from "node:util";
import { type SQL, sql } from "drizzle-orm";
import type { Claim } from "#app/core/accounts/link/claims.ts";
import { disowns, readRow, withRow } from "#app/core/accounts/link/row-claims.ts";
import { type Registration, registerAccounts } from "#app/core/accounts/register.server.ts";
import { lockCustomers } from "#app/core/accounts/relink.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { accounts, customers } from "#db/schema/accounts.ts";

export const PRODUCT_LINK: Cause = { kind: "link", actor: "product database" };

interface LinkOptions {
  /** Queues a read of each customer that has never had one. */
  readNew?: boolean;
  /** The customers that several accounts name. Without it, no customer leaves its account. */
  shared?: Map<string, string[]>;
}

/**
 * Registers these accounts and links what their rows name. Says whether anything changed; if
 * nothing has, it costs one statement.
 */
export async function linkAccounts(
  inspector: Inspector,
  found: ProductAccount[],
  { readNew = false, shared }: LinkOptions = {},
): Promise<boolean> {
  const known = await loadKnown(inspector, found);
  const ownerOf = new Map(
    known.customers.flatMap(({ id, subscriptionIds }) => subscriptionIds.map((one) => [one, id])),
  );
  const readings = new Map(
    found.map((account) => [account.id, readRow(account, (id) => ownerOf.get(id))]),
  );
  const naming = groupBy(
    [...readings.values()].flatMap((row) => [...row.scopes.keys()].map((id) => ({ id, row }))),
    ({ id }) => id,
  );

  const claimsAfter = ({ id, claims }: Claimed): Claim[] => {
    const earlier = claims.flatMap(({ accountId }) => readings.get(accountId) ?? []);
    const present = naming.get(id)?.map(({ row }) => row) ?? [];
    return distinct([...earlier, ...present]).reduce((soFar, row) => {
      const holders = shared && (shared.get(id) ?? [row.accountId]);
      return withRow({ id, claims: soFar }, row, holders);
    }, claims);
  };

  const claimsOf = new Map(known.customers.map(({ id, claims }) => [id, claims]));
  const changed = distinct([...claimsOf.keys(), ...naming.keys()]).filter((id) => {
    const claims = claimsOf.get(id) ?? [];
    return !isDeepStrictEqual(claimsAfter({ id, claims }), claims);
  });
  const registrations = withNews(found, known.accounts);
  if (changed.length === 0 && registrations.length === 0) return false;

  await transact(inspector, async (tx) => {
    const locked = await lockCustomers(tx, changed);
    await registerAccounts(tx, registrations, {
      cause: PRODUCT_LINK,
      readNew,
      claimed: locked.map((customer) => ({ ...customer, claims: claimsAfter(customer) })),
      isCorrection({ from, customerId }) {
        const row = readings.get(from);
        return row !== undefined && disowns(row, customerId);
      },
    });
  });
  return true;
}

/** The accounts that are new, or have a new name or address. */
function withNews(found: ProductAccount[], known: Known["accounts"]): Registration[] {
  const storedOf = new Map(known.map((account) => [account.id, account]));

  return found.flatMap((account) => {
    // An empty column must not clear what staff or the API have given.
    const [name, email] = [account.name ?? undefined, account.email ?? undefined];
    const stored = storedOf.get(account.id);
    const isSame =
      stored &&
      (stored.isErased ||
        ((name ?? stored.name) === stored.name && (email ?? stored.email) === stored.email));
    return isSame ? [] : { id: account.id, name, email };
  });
}

interface Claimed {
  id: string;
  claims: Claim[];
}

type Known = {
  accounts: { id: string; name: string | null; email: string | null; isErased: boolean }[];
  /** Those that the rows name now, by their own id or a subscription's, or named before. */
  customers: (Claimed & { subscriptionIds: string[] })[];
};

async function loadKnown({ db }: Inspector, found: ProductAccount[]): Promise<Known> {
  const list = (pick: (account: ProductAccount) => string | string[]): SQL =>
    sql`${sql.param(found.flatMap(pick))}::text[]`;
  const accountIds = list(({ id }) => id);
  const references = list(({ subscriptionIds }) => subscriptionIds.map((id) => id.toLowerCase()));

  const [known] = await db.execute<Known>(sql`
    select
      (select coalesce(jsonb_agg(jsonb_build_object(
          'id', id, 'name', own_name, 'email', own_email, 'isErased', erased_at is not null)), '[]')
        from ${accounts} where id = any(${accountIds})) as accounts,
      (select coalesce(jsonb_agg(jsonb_build_object('id', id, 'claims', claims, 'subscriptionIds',
          coalesce(jsonb_path_query_array(facts, '$.subscriptions[*].id'), '[]'))), '[]')
        from ${customers} where id = any(array(
          select unnest(${list(({ customerIds }) => customerIds)})
          union select id from unnest(${references}) as named, lateral (
            select id from ${customers} where "references" @> array[named] offset 0) as owners
          union select id from unnest(${accountIds}) as account, lateral (
            select id from ${customers} where claims @> jsonb_build_array(
              jsonb_build_object('source', 'product', 'accountId', account)) offset 0) as claimed
        ))) as customers`);
  return known ?? { accounts: [], customers: [] };
}
