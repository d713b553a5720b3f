import type { Catalog } from "#app/core/catalog/catalog.ts";
import { describeAgreement } from "#app/core/product-db/agreement.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached, productDatabases } from "#app/core/product-db/open.server.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { tryMapping } from "../learn/try-mapping.server.ts";
import { fault, ok, type Result, skipped, warning } from "./check.ts";

const NOT_ATTACHED = skipped("Not attached. PRODUCT_DATABASE_URL lets scans find locked payers.");

export async function checkProductQuery(inspector: Inspector, catalog: Catalog): Promise<Result[]> {
  const { configured, accounts, columns, faults } = await checkProduct(inspector, catalog);
  if (!configured) return [NOT_ATTACHED];

  return [
    ...(accounts
      ? [ok(`The query returns ${plural(accounts, "account")}, with ${columns.join(", ")}.`)]
      : []),
    ...faults.map(({ severity, problem, fix }) =>
      (severity === "error" ? fault : warning)(problem, fix),
    ),
  ];
}

/** As much as can be checked with no catalogue, or with our own database away. */
export async function checkProductConnection(inspector: Inspector): Promise<Result[]> {
  if (!inspector.settings.PRODUCT_DATABASE_URL) return [NOT_ATTACHED];

  try {
    await productDatabases.read(inspector).tables();
  } catch (error) {
    if (!isProductError(error)) throw error;
    return [fault(error.message, "Check PRODUCT_DATABASE_URL.")];
  }
  return [
    skipped("It answers. Its query is checked once the catalogue and database are in order."),
  ];
}

/** Says nothing of a query that does not run, which `checkProductQuery` has reported. */
export async function checkAgreement(
  inspector: Inspector,
  reader: StripeReader,
  catalog: Catalog,
): Promise<Result[]> {
  if (!isAttached(inspector, catalog)) return [];

  const trial = await tryMapping(inspector, reader, catalog);
  if (!trial.ok) return [skipped(`Not compared with Stripe. ${trial.error.message}`)];

  const { agreement, problem } = trial.value;
  if (problem) {
    const fix =
      "Review the mapping on the Plans page, or correct `product` and `accounts`. `init --print` drafts both from your data.";
    return [fault(problem, fix)];
  }
  return agreement.compared === 0
    ? [skipped("Not compared with Stripe, which has sold nothing to these accounts.")]
    : [ok(`Among the newest subscriptions, the query ${describeAgreement(agreement)}.`)];
}
