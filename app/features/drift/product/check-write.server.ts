import type { Catalog } from "#app/core/catalog/catalog.ts";
import { WRITE_PARAMETERS } from "#app/core/catalog/product-section.ts";
import type { ProductSource, ProductTransaction } from "#app/core/product-db/database.ts";
import type { RowEdit } from "#app/core/product-db/edits.server.ts";
import { productError } from "#app/core/product-db/errors.ts";
import { openProduct } from "#app/core/product-db/open.server.ts";
import { layoutOf } from "#app/core/product-db/presets/index.ts";
import type { RowValues } from "#app/core/product-db/presets/preset.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

/** Checks the names and privileges that a write needs, and writes nothing. Throws a product error. */
export async function checkWrite(inspector: Inspector, catalog: Catalog): Promise<void> {
  const { database, source } = await openProduct(inspector, catalog, {
    address: "write",
    fresh: true,
  });
  const sql = catalog.product?.write?.sql;

  await database.write(async (transaction) => {
    if (sql) return transaction.check(sql);
    for (const edit of possibleEdits(catalog, source, inspector.now()))
      await checkEdit(transaction, edit);
  });
}

/** With made-up values, chosen to take a preset down each of its paths. */
function possibleEdits(catalog: Catalog, source: ProductSource, now: Date): RowEdit[] {
  const { table, columns: { account_id: key = "", ...written } = {} } =
    catalog.product?.write ?? {};
  if (table) {
    const set = Object.fromEntries(Object.values(written).map((column) => [column, null]));
    return [{ table, where: { [key]: null }, set }];
  }

  const layout = layoutOf(catalog, source);
  const values = Object.fromEntries(WRITE_PARAMETERS.map((name) => [name, name])) as RowValues;
  const full = Object.fromEntries(source.columns.map((column) => [column, "read"]));
  const terms = { values, cancelAt: null, now: now.toISOString(), newId: "" };
  return [
    { ...terms, row: full, account: full },
    { ...terms, row: full, account: full, values: { ...values, has_access: false } },
    { ...terms, row: null, account: {} },
  ].flatMap((write) => layout?.edits(write) ?? []);
}

async function checkEdit(
  transaction: ProductTransaction,
  { table, where, set }: RowEdit,
): Promise<void> {
  const { columns, mayAddAndRemove, barredCommands } = await transaction.describeTable(table);

  const absent = Object.keys({ ...where, ...set }).find((column) => !columns.has(column));
  if (absent) throw productError(`The table ${table} has no column "${absent}".`, "schema");

  if (!where && !mayAddAndRemove) {
    const needs = `insert, update and delete on ${table}, and usage on its sequence if it has one`;
    throw productError(`The role needs ${needs}.`, "schema");
  }
  const command = barredCommands.find((one) => !where || one === "update");
  if (command) {
    const problem = `Row-level security has no policy that lets the role ${command} in ${table}.`;
    throw productError(problem, "schema");
  }
  const barred = Object.keys(set).find((column) => !columns.get(column)?.isWritable);
  if (barred) throw productError(`The role may not update "${barred}" in ${table}.`, "schema");
}
