import { getTableColumns, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";

/** For `onConflictDoUpdate`: these fields take the values of the row that was being inserted. */
export function incoming<Field extends string>(...fields: Field[]): Record<Field, SQL> {
  const entries = fields.map((field) => [
    field,
    sql`excluded.${sql.identifier(toSnakeCase(field))}`,
  ]);
  return Object.fromEntries(entries);
}

/**
 * For `insert(table).select(…)`: whole rows as one JSON parameter. With `values`, building a
 * parameter for every cell of a batch costs more than running the statement.
 */
export function wholeRows<Table extends PgTable>(table: Table, rows: Table["$inferSelect"][]): SQL {
  const columns = Object.entries(getTableColumns(table)).map(
    ([field, column]) => `"${field}" ${column.getSQLType()}`,
  );
  return sql`select * from jsonb_to_recordset(${JSON.stringify(rows)}::jsonb)
    as given (${sql.raw(columns.join(", "))})`;
}
