import type { Catalog } from "#app/core/catalog/catalog.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { connect } from "./connect.server.ts";
import type { ProductDatabase, ProductSource } from "./database.ts";
import { isSchemaError, productError } from "./errors.ts";
import { presetOf } from "./presets/index.ts";
import type { Dialect } from "./tables.ts";

/** The read address may be a replica that lags, so whatever leads to a write uses the other. */
const ADDRESSES = { read: "PRODUCT_DATABASE_URL", write: "PRODUCT_WRITE_DATABASE_URL" } as const;

export type Address = keyof typeof ADDRESSES;

/** The product's database, with the catalogue's query as that database describes it. */
export interface Product {
  database: ProductDatabase;
  source: ProductSource;
}

export const isAttached = ({ settings }: Inspector, { product }: Catalog): boolean =>
  Boolean(settings.PRODUCT_DATABASE_URL && product);

const databaseAt = (address: Address): ((inspector: Inspector) => ProductDatabase) =>
  resource(`product.${address}`, ({ settings }, onClose) => {
    const url = settings[ADDRESSES[address]];
    if (!url) throw productError(`${ADDRESSES[address]} is not set.`);

    const database = connect(url);
    onClose(database.close);
    return database;
  });

export const productDatabases = { read: databaseAt("read"), write: databaseAt("write") };

/** Throws a product error if the preset's stack does not run on this database. */
export function queriesOf(catalog: Catalog, dialect: Dialect): string[] {
  const preset = presetOf(catalog);
  if (!preset) return [catalog.product?.query ?? ""];

  const queries = preset.layouts(dialect).map(({ query }) => query);
  if (queries.length > 0) return queries;
  throw productError(
    `The preset for ${preset.label} needs Postgres. Give a query instead.`,
    "schema",
  );
}

/** Describes the first of these queries that the database accepts. */
export async function describeFirst(
  database: ProductDatabase,
  [query = "", ...others]: string[],
): Promise<ProductSource> {
  try {
    return await database.describe(query);
  } catch (error) {
    if (others.length === 0 || !isSchemaError(error)) throw error;
    return describeFirst(database, others);
  }
}

export const describeHiddenTables = (tables: string[], address: Address = "read"): string =>
  `Row-level security hides rows of ${tables.join(", ")} from the role in ${ADDRESSES[address]}.`;

const described = resource(
  "product.sources",
  () => new Map<Address, { key: string; until: number; source: ProductSource }>(),
);

/**
 * Throws a product error. A description is kept for a minute unless `fresh`, but never under
 * row-level security, where a changed policy would hide rows without any error.
 */
export async function openProduct(
  inspector: Inspector,
  catalog: Catalog,
  { address = "read", fresh = false }: { address?: Address; fresh?: boolean } = {},
): Promise<Product> {
  const database = productDatabases[address](inspector);
  const queries = queriesOf(catalog, database.dialect);
  const [key, now] = [queries.join(), inspector.now().getTime()];

  const kept = described(inspector).get(address);
  if (!fresh && kept?.key === key && now < kept.until) return { database, source: kept.source };
  described(inspector).delete(address);

  const source = await describeFirst(database, queries);
  if (source.hiddenTables.length > 0) {
    throw productError(describeHiddenTables(source.hiddenTables, address));
  }
  if (!source.hasRowSecurity)
    described(inspector).set(address, { key, until: now + MINUTE, source });
  return { database, source };
}
