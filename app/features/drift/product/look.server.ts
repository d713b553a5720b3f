import type { Catalog } from "#app/core/catalog/catalog.ts";
import { sharedCustomers } from "#app/core/product-db/customers.server.ts";
import { productError } from "#app/core/product-db/errors.ts";
import { type Address, openProduct } from "#app/core/product-db/open.server.ts";
import { readAccount } from "#app/core/product-db/read.server.ts";
import { rowsInDoubt } from "#app/core/product-db/size.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { assessAccount } from "./assess.server.ts";
import { type Assessment, newObservations } from "./assessment.ts";
import { linkAccounts } from "./link.server.ts";

export interface LookOptions {
  address?: Address;
  /** Another account may name one of this account's customers. */
  seekSharers?: boolean;
}

/** Reads the account's rows afresh, links what they name, and plans. Throws a product error. */
export async function lookAtAccount(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  { address = "read", seekSharers = false }: LookOptions = {},
): Promise<Assessment> {
  const product = await readAccount(inspector, catalog, accountId, address);
  if (product) await linkAccounts(inspector, [product]);
  const alone = await assessAccount(inspector, catalog, accountId, product);

  const { observations, stored } = alone;
  if (!product) {
    const isAtStake = [observations, stored.findings, stored.grants, stored.loans].some(
      ({ length }) => length > 0,
    );
    if (isAtStake) await requireTrustedRows(inspector, catalog, address);
    return alone;
  }

  // Looking for sharers may read the whole table, so it is done only where one would explain a leak.
  const mayBeShared =
    seekSharers ||
    stored.findings.some(({ kind }) => kind === "shared_customer") ||
    (newObservations(alone).some(({ kind }) => kind === "access_without_payment") &&
      alone.customers.some(({ paysFor }) => paysFor.some((id) => id !== accountId)));
  if (!mayBeShared || product.customerIds.length === 0) return alone;

  const opened = await openProduct(inspector, catalog, { address });
  const shared = await sharedCustomers(inspector, opened, product.customerIds);
  await linkAccounts(inspector, [product], { shared });
  return assessAccount(inspector, catalog, accountId, product, { shared });
}

/** A missing row proves nothing while the query is missing rows that it should return. */
async function requireTrustedRows(
  inspector: Inspector,
  catalog: Catalog,
  address: Address,
): Promise<void> {
  const { database, source } = await openProduct(inspector, catalog, { address });
  const isTrusted =
    !(await rowsInDoubt.read(inspector)) && (await database.sample(source, 1)).length > 0;
  if (!isTrusted) throw productError("The product query is missing rows that it should return.");
}
