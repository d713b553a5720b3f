import { PRESET_NAMES, type PresetName } from "#app/core/catalog/product-section.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isProductError, readTransaction, TIMEOUTS } from "./connection.server.ts";
import { PRESETS } from "./presets.ts";
import { proposeQuery, type Table } from "./propose.ts";
import { describeSource, isSchemaError } from "./source.server.ts";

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
    for (const preset of PRESET_NAMES) {
      const { label, queries } = PRESETS[preset];
      if (await runs(inspector, queries)) return { state: "preset", preset, label };
    }

    const query = proposeQuery(await readableTables(inspector));
    const isUsable = query !== null && (await runs(inspector, [query]));
    return isUsable ? { state: "query", query } : { state: "unrecognised" };
  } catch (error) {
    if (!isProductError(error)) throw error;
    return { state: "unreachable", problem: error.message };
  }
}

async function runs(inspector: Inspector, queries: string[]): Promise<boolean> {
  try {
    await describeSource(inspector, queries);
    return true;
  } catch (error) {
    if (isSchemaError(error)) return false;
    throw error;
  }
}

/** Our own schemas are left out, since we may share the product's database. */
function readableTables(inspector: Inspector): Promise<Table[]> {
  return readTransaction(
    inspector,
    TIMEOUTS.pass,
    (session) => session<Table[]>`
      select pg_class.oid::regclass::text as name,
        jsonb_agg(quote_ident(attname) order by attnum) as columns
      from pg_class join pg_attribute on attrelid = pg_class.oid
      where relkind in ('r', 'p', 'v') and not relispartition and attnum > 0 and not attisdropped
        and relnamespace::regnamespace::text !~ '^(pg_|information_schema$|inspector(_jobs)?$)'
        and has_schema_privilege(relnamespace, 'usage')
        and has_column_privilege(pg_class.oid, attnum, 'select')
      group by pg_class.oid order by name`,
  );
}
