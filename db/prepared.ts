import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Database } from "./client.ts";

const dialect = new PgDialect({ casing: "snake_case" });

/**
 * As `db.execute`, but each connection keeps the statement, which saves a round trip and the
 * planning. Only for a hot path, and only where the text is the same whatever the values.
 */
export async function executePrepared<Row>(db: Database, statement: SQL): Promise<Row[]> {
  const query = dialect.sqlToQuery(statement);
  return (await db._.session.prepareQuery(query, undefined, "kept", false).execute()) as Row[];
}
