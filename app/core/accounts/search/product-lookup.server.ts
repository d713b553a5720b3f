// What search asks the product's database: about people who have signed up since the last scan.
import { and, isNull } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { accountsWithAddress } from "#app/core/product-db/addresses.server.ts";
import { isProductError, productError } from "#app/core/product-db/errors.ts";
import { isAttached, openProduct } from "#app/core/product-db/open.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts } from "#db/schema/accounts.ts";
import { requireAccount } from "../find.server.ts";
import { copyMembers, openMembers } from "../members/copy.server.ts";
import type { Clues } from "./clues.ts";
import { type Found, matchOf } from "./match.ts";
import { type Lookup, NOTHING_FOUND } from "./stripe-lookup.server.ts";

const DEADLINE = 3 * SECOND;

/** The accounts that the product has under this id or address. They are registered on the way. */
export async function lookUpInProduct(
  inspector: Inspector,
  text: string,
  { addresses }: Clues,
): Promise<Lookup> {
  const byId = await requireAccount(inspector, text);
  if (byId.ok) {
    return { found: [{ id: byId.value.accountId, match: matchOf("id", text) }], caveat: null };
  }

  const catalog = await catalogInForce(inspector);
  if (addresses.length === 0 || !isAttached(inspector, catalog)) return NOTHING_FOUND;

  try {
    const late = (): Error => productError("It did not answer in time.");
    const asked = Promise.all(addresses.map((one) => holdersOf(inspector, catalog, one)));
    return { found: (await withDeadline(asked, DEADLINE, late)).flat(), caveat: null };
  } catch (error) {
    if (!isProductError(error)) throw error;
    return { found: [], caveat: `Your app's database could not be searched. ${error.message}` };
  }
}

async function holdersOf(
  inspector: Inspector,
  catalog: Catalog,
  address: string,
): Promise<Found[]> {
  const owners = await accountsWithAddress(await openProduct(inspector, catalog), address);
  const people = owners.length === 0 ? await openMembers(inspector, catalog) : null;
  const ids = people ? await accountsWithAddress(people, address) : owners;
  if (ids.length === 0) return [];

  await Promise.all(ids.map((id) => requireAccount(inspector, id)));
  if (people) await copyMembers(inspector, await people.database.read(people.source, ids));

  // The product still has the address of somebody whom we have erased.
  const kept = await inspector.db
    .select({ id: accounts.id })
    .from(accounts)
    .where(and(isAnyOf(accounts.id, ids), isNull(accounts.erasedAt)));
  return kept.map(({ id }) => ({ id, match: matchOf(people ? "member" : "email", address) }));
}
