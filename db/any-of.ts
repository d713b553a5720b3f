import { type SQL, type SQLWrapper, sql } from "drizzle-orm";

/** `inArray` for a batch of ids: one parameter, where that builds and sends one for each. */
export const isAnyOf = (column: SQLWrapper, ids: readonly string[]): SQL =>
  sql`${column} = any(${sql.param(ids)}::text[])`;
