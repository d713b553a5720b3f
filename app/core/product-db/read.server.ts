import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import {
  isProductError,
  type ProductSession,
  readTransaction,
  TIMEOUTS,
} from "./connection.server.ts";
import { type ProductAccount, toProductAccount } from "./product-account.ts";
import { rowsOf } from "./rows.server.ts";
import { isAttached, type ProductSource, productSource } from "./source.server.ts";

export type ProductReading =
  | { state: "not_configured" }
  | { state: "unreachable"; problem: string }
  | { state: "no_row" }
  | { state: "found"; account: ProductAccount };

/** One account's rows as they are now, read by key. It can take seconds to give up. */
export async function readProductAccount(
  inspector: Inspector,
  accountId: string,
  { fresh = false } = {},
): Promise<ProductReading> {
  const catalog = await catalogInForce(inspector);
  if (!isAttached(inspector, catalog)) return { state: "not_configured" };

  try {
    const source = await productSource(inspector, catalog, { fresh });
    const account = await readTransaction(inspector, TIMEOUTS.lookup, (session) =>
      accountIn(session, source, catalog, accountId),
    );
    return account ? { state: "found", account } : { state: "no_row" };
  } catch (error) {
    if (!isProductError(error)) throw error;
    return { state: "unreachable", problem: error.message };
  }
}

export async function accountIn(
  session: ProductSession,
  source: ProductSource,
  catalog: Catalog,
  accountId: string,
): Promise<ProductAccount | null> {
  const rows = (await rowsOf(session, source, [accountId])).get(accountId);
  return rows ? toProductAccount(catalog, accountId, rows) : null;
}
