import type { ExtractTablesWithRelations } from "drizzle-orm";
import type { PgDatabase, PgTransaction } from "drizzle-orm/pg-core";
import { drizzle, type PostgresJsQueryResultHKT } from "drizzle-orm/postgres-js";
import postgres from "postgres";

type NoRelations = Record<string, never>;

/** Anything that runs queries: the pool, or a transaction on it. */
export type Database = PgDatabase<PostgresJsQueryResultHKT, NoRelations>;

export type Transaction = PgTransaction<
  PostgresJsQueryResultHKT,
  NoRelations,
  ExtractTablesWithRelations<NoRelations>
>;

export interface Pool {
  db: Database;
  /** The driver itself, for COPY and LISTEN. */
  client: postgres.Sql;
  close(): Promise<void>;
}

export function openPool(url: string, size: number): Pool {
  const client = postgres(url, {
    max: size,
    connect_timeout: 5,
    // In seconds. Queries wait for the next attempt, and the default grows to 20 while it is down.
    backoff: 0.2,
    onnotice: () => {},
    connection: { application_name: "entitlement-inspector" },
  });

  return {
    db: drizzle(client, { casing: "snake_case" }),
    client,
    close: () => client.end({ timeout: 5 }),
  };
}

/** The SQLSTATE or socket code of a failed query, which drizzle wraps in an error of its own. */
export function databaseErrorCode(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  if ("code" in error && typeof error.code === "string") return error.code;
  return databaseErrorCode(error.cause);
}
