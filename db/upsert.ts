import { type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";

/** For `onConflictDoUpdate`: these fields take the values of the row that was being inserted. */
export function incoming<Field extends string>(...fields: Field[]): Record<Field, SQL> {
  const entries = fields.map((field) => [
    field,
    sql`excluded.${sql.identifier(toSnakeCase(field))}`,
  ]);
  return Object.fromEntries(entries);
}
