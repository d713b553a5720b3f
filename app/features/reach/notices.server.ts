import { type Change, type Forecast, rolledBack } from "#app/core/accounts/preview.server.ts";
import { type Catalog, planInWords } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { readAccount } from "#app/core/product-db/read.server.ts";
import { assessAccount } from "#app/features/drift/product/assess.server.ts";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import { writeMode } from "#app/features/drift/repair/write-mode.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { noticeOfRow, noticeWithoutRow, type Tense } from "./notice.ts";
import { forecastOf, type RowForecast, type RowRequest } from "./request.ts";
import { productRoutes } from "./routes.server.ts";

/** The account as an action would leave it: by rehearsing the action, or by its new facts. */
type Outlook = Change | AccountFacts;

/** How far an action would get. The product is only read, and nothing is stored. */
export async function forecastNotices(
  inspector: Inspector,
  accountIds: string[],
  outlook: Outlook,
  { isOverride }: Pick<RowRequest, "isOverride"> = {},
): Promise<Notice[]> {
  const catalog = await catalogInForce(inspector);
  const rows: RowForecast[] = [];
  for (const id of isAttached(inspector, catalog) ? accountIds : []) {
    rows.push(await forecastRow(inspector, catalog, id, outlook, { reason: "", isOverride }));
  }
  return noticesOf(inspector, catalog, rows, "will");
}

export const forecastBy =
  (inspector: Inspector): Forecast =>
  (accountIds, change) =>
    forecastNotices(inspector, accountIds, change);

async function forecastRow(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  outlook: Outlook,
  request: RowRequest,
): Promise<RowForecast> {
  const canWrite = writeMode(inspector, catalog) !== null;

  try {
    // Before the rehearsal, which must not hold its locks while the product answers.
    const product = await readAccount(inspector, catalog, accountId, canWrite ? "write" : "read");
    const seen =
      typeof outlook === "function"
        ? await rolledBack(inspector, (tx) =>
            outlook(tx).then(() => assessAccount(tx, catalog, accountId, product)),
          )
        : await assessAccount(inspector, catalog, accountId, product, { facts: outlook });
    return forecastOf(seen, request, canWrite);
  } catch (error) {
    if (!isProductError(error)) throw error;
    const summary = canWrite
      ? `${error.message} If you go ahead, we keep trying for an hour.`
      : error.message;
    return { account: accountId, has: null, state: "unknown", summary };
  }
}

/** What the customer has after an action: by the product's rows, or failing those by our record. */
export async function resultNotices(
  inspector: Inspector,
  accountId: string,
  rows: RowOutcome[],
): Promise<Notice[]> {
  const { catalog, record } = await lookUpRecord(inspector, accountId);
  const notices = await noticesOf(inspector, catalog, rows, "did");
  if (!record || rows.some(({ has }) => has)) return notices;

  const plan = planInWords(catalog, periodAt(record.timeline, inspector.now()));
  return [{ tone: "success", title: `By our record they have ${plan}`, text: "" }, ...notices];
}

async function noticesOf(
  inspector: Inspector,
  catalog: Catalog,
  rows: RowForecast[],
  tense: Tense,
): Promise<Notice[]> {
  const routes = await productRoutes(inspector, catalog);
  return routes.database === "not_connected"
    ? [noticeWithoutRow(routes, tense)]
    : rows.map((row) => noticeOfRow(routes, row, tense, rows.length > 1));
}
