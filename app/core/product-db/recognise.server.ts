import { PRESET_NAMES, type PresetName } from "#app/core/catalog/product-section.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { ProductDatabase } from "./database.ts";
import { isProductError, isSchemaError } from "./errors.ts";
import { describeFirst, productDatabases } from "./open.server.ts";
import { PRESETS } from "./presets/index.ts";
import { proposeQuery } from "./propose.ts";

export type Recognition =
  | { state: "not_configured" }
  | { state: "unreachable"; problem: string }
  | { state: "preset"; preset: PresetName; label: string }
  /** A guess from the names of columns, for the adopter to read before trusting it. */
  | { state: "query"; query: string }
  | { state: "unrecognised" };

/** The preset that fits the product's database, else a query that might. Needs no catalogue. */
export async function recogniseProduct(inspector: Inspector): Promise<Recognition> {
  if (!inspector.settings.PRODUCT_DATABASE_URL) return { state: "not_configured" };

  try {
    const database = productDatabases.read(inspector);
    for (const preset of PRESET_NAMES) {
      const { label, layouts } = PRESETS[preset];
      const queries = layouts(database.dialect).map(({ query }) => query);
      if (queries.length > 0 && (await runs(database, queries)))
        return { state: "preset", preset, label };
    }

    const { dialect } = database;
    const query = proposeQuery(
      (await database.tables()).map(({ name, columns }) => ({
        name: dialect.table(name),
        columns: columns.map((column) => dialect.column(column.name)),
      })),
    );
    const isUsable = query !== null && (await runs(database, [query]));
    return isUsable ? { state: "query", query } : { state: "unrecognised" };
  } catch (error) {
    if (!isProductError(error)) throw error;
    return { state: "unreachable", problem: error.message };
  }
}

async function runs(database: ProductDatabase, queries: string[]): Promise<boolean> {
  try {
    await describeFirst(database, queries);
    return true;
  } catch (error) {
    if (isSchemaError(error)) return false;
    throw error;
  }
}
