import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { withStoredCustomers } from "./customers.server.ts";
import { isProductError, isSchemaError } from "./errors.ts";
import { type Address, describeFirst, isAttached, openProduct } from "./open.server.ts";
import { referenceQueries } from "./presets/index.ts";
import { type ProductAccount, type RawRow, toProductAccount } from "./product-account.ts";

export type ProductReading =
  | { state: "not_configured" }
  | { state: "unreachable"; problem: string }
  | { state: "no_row" }
  | { state: "found"; account: ProductAccount };

/** One account's rows as they are now, read by key. It can take seconds to give up. */
export async function readProductAccount(
  inspector: Inspector,
  accountId: string,
): Promise<ProductReading> {
  const catalog = await catalogInForce(inspector);
  if (!isAttached(inspector, catalog)) return { state: "not_configured" };

  try {
    const account = await readAccount(inspector, catalog, accountId);
    return account ? { state: "found", account } : { state: "no_row" };
  } catch (error) {
    if (!isProductError(error)) throw error;
    return { state: "unreachable", problem: error.message };
  }
}

/** Null if the query returns no row for it. Throws a product error. */
export async function readAccount(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  address: Address = "read",
): Promise<ProductAccount | null> {
  const read = async (fresh: boolean): Promise<ProductAccount | null> => {
    const { database, source } = await openProduct(inspector, catalog, { address, fresh });
    const rows = await database.read(source, [accountId]);
    return accountIn(inspector, catalog, accountId, rows.get(accountId) ?? []);
  };

  // The product may have migrated since the query was described.
  return read(false).catch((error: unknown) =>
    isSchemaError(error) ? read(true) : Promise.reject(error),
  );
}

/** What these rows say of the account; null if there are none. */
export async function accountIn(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  rows: RawRow[],
): Promise<ProductAccount | null> {
  const found = rows.length > 0 ? [toProductAccount(catalog, accountId, rows)] : [];
  return (await withStoredCustomers(inspector, found))[0] ?? null;
}

/**
 * The account that a Checkout session's `client_reference_id` stands for in the product. Null if it
 * stands for none, or for several. Throws a product error.
 */
export async function accountForReference(
  inspector: Inspector,
  catalog: Catalog,
  reference: string,
): Promise<string | null> {
  const queries = referenceQueries(catalog);
  if (queries.length === 0) return (await readAccount(inspector, catalog, reference))?.id ?? null;

  const { database } = await openProduct(inspector, catalog);
  const source = await describeFirst(database, queries);
  const [only, ...others] = await database.accountsNaming(source, "reference", [reference]);
  return others.length === 0 ? (only ?? null) : null;
}
