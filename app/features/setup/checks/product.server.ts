import type { Catalog } from "#app/core/catalog/catalog.ts";
import { recogniseProduct } from "#app/core/product-db/recognise.server.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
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
  const recognition = await recogniseProduct(inspector);

  if (recognition.state === "not_configured") return [NOT_ATTACHED];
  if (recognition.state === "unreachable") {
    return [fault(recognition.problem, "Check PRODUCT_DATABASE_URL.")];
  }
  return [
    skipped("It answers. Its query is checked once the catalogue and database are in order."),
  ];
}
