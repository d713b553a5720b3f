import postgres from "postgres";
import { SECOND } from "#app/platform/lib/instants.ts";
import { withoutPrismaOptions } from "#db/address.ts";
import { type Driver, MAX_CONNECTIONS, type Terms, TIMEOUTS } from "../driver.server.ts";
import type { ProductErrorKind } from "../errors.ts";

export type Session = postgres.TransactionSql;

export function connect(url: string): Pick<Driver<Session>, "transaction" | "close"> {
  // Nothing is prepared or set for the session, so that a transaction pooler may sit between.
  const client = postgres(withoutPrismaOptions(url, { keepSchema: true }), {
    max: MAX_CONNECTIONS,
    prepare: false,
    connect_timeout: TIMEOUTS.connect / SECOND,
    queue_timeout: TIMEOUTS.connect / SECOND,
    idle_timeout: TIMEOUTS.idle / SECOND,
    onnotice: () => {},
    connection: { application_name: "entitlement-inspector" },
    // Text goes as it is, since a `Date` would shift a time with no zone and drop microseconds.
    types: {
      time: { to: 1184, from: [1082, 1114, 1184], serialize: String, parse: String },
      flag: { to: 16, from: [16], serialize: String, parse: (text: string) => text === "t" },
    },
  });

  return {
    transaction: (terms, work) => transaction(client, terms, work),
    close: () => client.end({ timeout: 1 }),
  };
}

async function transaction<T>(
  client: postgres.Sql,
  { timeout, writes = false, refusesRowSecurity = false }: Terms,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const mode = writes ? "isolation level repeatable read" : "read only";
  const { result } = await client.begin(mode, async (session) => {
    await session.unsafe(`select
      set_config('statement_timeout', '${timeout}', true),
      set_config('lock_timeout', '${writes ? TIMEOUTS.writeLock : 0}', true),
      set_config('idle_in_transaction_session_timeout', '${TIMEOUTS.pass}', true),
      set_config('row_security', '${!refusesRowSecurity}', true)`);
    return { result: await work(session) };
  });
  return result;
}

export function kindOf(error: unknown): ProductErrorKind {
  const sqlState = error instanceof Error && "code" in error ? String(error.code) : "";
  if (/^(42|3F)/.test(sqlState)) return "schema";
  // Bad data, a constraint, or a trigger's refusal.
  if (/^(2[1-3]|P0)/.test(sqlState)) return "rejected";
  return ["40001", "40P01"].includes(sqlState) ? "conflict" : "outage";
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Through JSON, so that any type arrives as text, and a time as ISO 8601 whatever the DateStyle. */
export const asText = (expression: string): string => `to_jsonb(${expression}) #>> '{}'`;
