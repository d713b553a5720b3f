// `accounts.match_email`: links a customer that nothing else links to the account with its address.
import { isDeepStrictEqual } from "node:util";
import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { Claim } from "#app/core/accounts/link/claims.ts";
import {
  addressOf,
  emailClaim,
  withEmailMatch,
  withOutdatedEmail,
} from "#app/core/accounts/link/email-claims.ts";
import { linkRules } from "#app/core/accounts/link/rules.ts";
import { lockCustomers, relink } from "#app/core/accounts/relink.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { accountsWithAddress } from "#app/core/product-db/addresses.server.ts";
import type { Product } from "#app/core/product-db/open.server.ts";
import { passOver } from "#app/core/product-db/pass.server.ts";
import { foldedAddress } from "#app/platform/lib/addresses.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { PRODUCT_LINK } from "./link.server.ts";

const BATCH = 250;

interface Unnamed {
  id: string;
  email: string;
  claims: Claim[];
}

/** The customers that have an address, and something for which nothing else names an account. */
function unnamedCustomers({ db }: Inspector, only?: SQL): Promise<Unnamed[]> {
  const email = sql<string>`${customers.facts} #>> '{customer,email}'`;
  return db
    .selectDistinctOn([customers.id], { id: customers.id, email, claims: customers.claims })
    .from(links)
    .innerJoin(customers, eq(customers.id, links.customerId))
    .where(and(inArray(links.source, ["none", "email"]), sql`trim(${email}) <> ''`, only));
}

/** Matches every such customer, in one pass over the product. Throws a product error. */
export async function matchAllByEmail(
  inspector: Inspector,
  catalog: Catalog,
  product: Product,
): Promise<void> {
  if (!linkRules(catalog).matchesEmail) return;
  const unnamed = await unnamedCustomers(inspector);
  if (unnamed.length === 0) return;

  const holders = new Map(
    unnamed.map(({ email }): [string, string[]] => [foldedAddress(email), []]),
  );
  const gone = new Set(unnamed.flatMap(({ claims }) => emailClaim(claims)?.accountId ?? []));
  await passOver(inspector, product, catalog, ({ accounts }) => {
    for (const { id, rows } of accounts) {
      gone.delete(id);
      for (const address of distinct(rows.map(({ raw }) => foldedAddress(raw.email)))) {
        holders.get(address)?.push(id);
      }
    }
  });
  await storeMatches(inspector, unnamed, holders, gone);
}

interface Match {
  /** The account that has just been found to have the address. */
  accountIds: string[];
  /** The customer has no match, and its account may be about to sign up. */
  isOpen: boolean;
}

/** Matches one customer, if it needs that. Throws a product error. */
export async function matchByEmail(
  inspector: Inspector,
  catalog: Catalog,
  product: Product,
  customerId: string,
): Promise<Match> {
  const settled = { accountIds: [], isOpen: false };
  if (!linkRules(catalog).matchesEmail) return settled;

  const [customer] = await unnamedCustomers(inspector, eq(customers.id, customerId));
  const earlier = customer && emailClaim(customer.claims);
  if (!customer || (earlier && !earlier.isOutdated)) return settled;

  const holders = await accountsWithAddress(product, customer.email);
  await storeMatches(inspector, [customer], new Map([[foldedAddress(customer.email), holders]]));
  return {
    accountIds: holders.length === 1 ? holders : [],
    isOpen: holders.length === 0 && !earlier,
  };
}

/** `holders` are the accounts that have each address, and `gone` those that have no row now. */
async function storeMatches(
  inspector: Inspector,
  unnamed: Unnamed[],
  holders: Map<string, string[]>,
  gone = new Set<string>(),
): Promise<void> {
  const claimsAfter = (claims: Claim[], address: string): Claim[] => {
    const isGone = gone.has(emailClaim(claims)?.accountId ?? "");
    return withEmailMatch(isGone ? withOutdatedEmail(claims) : claims, holders.get(address) ?? []);
  };
  const changed = unnamed
    .filter(
      ({ claims, email }) => !isDeepStrictEqual(claimsAfter(claims, foldedAddress(email)), claims),
    )
    .map(({ id }) => id);

  while (changed.length > 0) {
    const ids = changed.splice(0, BATCH);
    await transact(inspector, async (tx) => {
      // Worked out again under the lock, since a read may have brought a new address meanwhile.
      const matched = (await lockCustomers(tx, ids)).map((customer) => ({
        ...customer,
        claims: claimsAfter(customer.claims, addressOf(customer)),
      }));
      await relink(tx, matched, PRODUCT_LINK);
    });
  }
}
