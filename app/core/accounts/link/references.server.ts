import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isProductError, productError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { referenceQueries } from "#app/core/product-db/presets/index.ts";
import { accountForReference } from "#app/core/product-db/read.server.ts";
import type { CheckoutFacts } from "#app/core/stripe/facts.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Checkout } from "./checkouts.ts";
import { linkRules } from "./rules.ts";

/** A webhook or a person is waiting, and a job asks again. */
const MAX_WAIT = SECOND;

/** For work that nobody is waiting on. */
export const REFERENCE_PATIENCE = 30 * SECOND;

/**
 * Asks the product's database which account each reference stands for. If it does not answer, the
 * rest are left unchecked and link nothing yet. Call it outside any transaction.
 */
export async function checkReferences(
  inspector: Inspector,
  catalog: Catalog,
  sessions: CheckoutFacts[],
  maxWaitMs = MAX_WAIT,
): Promise<Checkout[]> {
  const checkouts = sessions.map(
    (one): Checkout => ({ ...one, accountId: null, isChecked: false }),
  );
  if (!isAttached(inspector, catalog)) {
    const needsProduct = referenceQueries(catalog).length > 0;
    return needsProduct
      ? checkouts
      : checkouts.map((one) => ({ ...one, accountId: one.reference }));
  }
  if (!linkRules(catalog).readsReference) return checkouts;

  const late = (): Error => productError("The product's database did not answer in time.");
  try {
    for (const checkout of checkouts) {
      if (!checkout.reference) continue;
      const asking = accountForReference(inspector, catalog, checkout.reference);
      checkout.accountId = await withDeadline(asking, maxWaitMs, late);
      checkout.isChecked = true;
    }
  } catch (error) {
    if (!isProductError(error)) throw error;
    inspector.log.warn({ problem: error.message }, "A Checkout reference was not checked");
  }
  return checkouts;
}
