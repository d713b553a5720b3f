import type { Catalog } from "#app/core/catalog/catalog.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { bareStatement } from "#app/platform/lib/sql-text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import {
  errorCode,
  type ProductSession,
  productError,
  readTransaction,
  TIMEOUTS,
} from "./connection.server.ts";
import { PRESETS } from "./presets.ts";

/** The adopter's query, and what the product's database says of it. */
export interface ProductSource {
  /** The query as a table called `product`, to follow `from`. */
  table: string;
  /** As the query spells them. */
  columns: string[];
  keyType: "integer" | "uuid" | "other";
  /** Tables in which row-level security may hide rows from our role. */
  hiddenTables: string[];
}

const KEY_TYPES: Record<number, ProductSource["keyType"]> = {
  20: "integer",
  21: "integer",
  23: "integer",
  1700: "integer",
  2950: "uuid",
};

export const isAttached = ({ settings }: Inspector, { product }: Catalog): boolean =>
  Boolean(settings.PRODUCT_DATABASE_URL && product);

export function queriesOf({ product }: Catalog): string[] {
  if (product?.preset) return PRESETS[product.preset].queries;
  return product?.query ? [product.query] : [];
}

/** The query names something that is not there, or that our role may not see. */
export const isSchemaError = (error: unknown): boolean => /^(42|3F)/.test(errorCode(error));

/** Describes the first of these queries that the database accepts. Throws a product fault. */
export async function describeSource(
  inspector: Inspector,
  queries: string[],
): Promise<ProductSource> {
  const [query = "", ...others] = queries;
  try {
    return await readTransaction(inspector, TIMEOUTS.lookup, (session) => describe(session, query));
  } catch (error) {
    if (others.length === 0 || !isSchemaError(error)) throw error;
    return describeSource(inspector, others);
  }
}

async function describe(session: ProductSession, query: string): Promise<ProductSource> {
  const table = `(${bareStatement(query)}) as product`;
  const probe = `select * from ${table} limit 0`;
  const { columns } = await session.unsafe(probe, [], { simple: false });

  const key = columns.find(({ name }) => name === "account_id");
  if (!key) throw productError("The product query returns no column called account_id.");

  const isFiltered = await session
    .savepoint(async (inner) => {
      await inner`set local row_security = off`;
      await inner.unsafe(probe);
      return false;
    })
    .catch(() => true);

  return {
    table,
    columns: columns.map(({ name }) => name),
    keyType: KEY_TYPES[key.type] ?? "other",
    hiddenTables: isFiltered ? await tablesWithHiddenRows(session) : [],
  };
}

/** The locks that the probe took name its tables. A policy of `using (true)` hides nothing. */
async function tablesWithHiddenRows(session: ProductSession): Promise<string[]> {
  const tables = await session<{ name: string }[]>`
    select distinct relation::regclass::text as name
    from pg_locks
    where pid = pg_backend_pid() and row_security_active(relation) and not coalesce((
      select bool_or(polpermissive and shows_all) and bool_and(polpermissive or shows_all)
      from pg_policy, lateral (select pg_get_expr(polqual, polrelid) = 'true') as one (shows_all)
      where polrelid = relation and polcmd in ('r', '*') and exists (
        select from unnest(polroles) as role
        where case when role = 0 then true else pg_has_role(role, 'usage') end)
    ), false)
    order by name`;
  return tables.map(({ name }) => name);
}

export const describeHiddenTables = (tables: string[]): string =>
  `Row-level security hides rows of ${tables.join(", ")} from the role in PRODUCT_DATABASE_URL.`;

const lastDescribed = resource("product.source", () => ({
  current: null as { key: string; until: number; source: Promise<ProductSource> } | null,
}));

/**
 * The catalogue's source, described within the last minute unless `fresh`. Whatever decides on a
 * finding or a write asks for it fresh. Throws a product fault.
 */
export function productSource(
  inspector: Inspector,
  catalog: Catalog,
  { fresh = false } = {},
): Promise<ProductSource> {
  const cache = lastDescribed(inspector);
  const queries = queriesOf(catalog);
  const key = queries.join();
  const now = inspector.now().getTime();
  if (!fresh && cache.current?.key === key && now < cache.current.until) {
    return cache.current.source;
  }

  const source = describeSource(inspector, queries).then((described) => {
    if (described.hiddenTables.length === 0) return described;
    throw productError(describeHiddenTables(described.hiddenTables));
  });
  cache.current = { key, until: now + MINUTE, source };
  source.catch(() => {
    cache.current = null;
  });
  return source;
}
