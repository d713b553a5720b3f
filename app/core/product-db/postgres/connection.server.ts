import postgres from "postgres";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import { withoutPrismaOptions } from "#db/address.ts";
import { isProductError, type ProductErrorKind, productError } from "../errors.ts";

export type Session = postgres.TransactionSql;

export const TIMEOUTS = {
  /** For one account. */
  lookup: 2 * SECOND,
  /** For each statement of a write. */
  write: 5 * SECOND,
  sample: 5 * SECOND,
  /** For each step of a pass over all accounts. */
  pass: 60 * SECOND,
};

const CONNECT_SECONDS = 5;

/** Short, since the product's own requests queue up behind the locks that we already hold. */
const WRITE_LOCK_TIMEOUT = 2 * SECOND;

interface Terms {
  timeout: number;
  writes?: boolean;
  /** Makes row-level security an error, where it would otherwise hide rows in silence. */
  refusesRowSecurity?: boolean;
}

export interface Connection {
  transaction<T>(terms: Terms, work: (session: Session) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export function connect(url: string): Connection {
  // Nothing is prepared or set for the session, so that a transaction pooler may sit between.
  const client = postgres(withoutPrismaOptions(url, { keepSchema: true }), {
    max: 4,
    prepare: false,
    connect_timeout: CONNECT_SECONDS,
    queue_timeout: CONNECT_SECONDS,
    idle_timeout: 30,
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

/** Gives up even on a database that has stopped answering altogether, and then never commits. */
async function transaction<T>(
  client: postgres.Sql,
  { timeout, writes = false, refusesRowSecurity = false }: Terms,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  let late: Error | undefined;
  const giveUp = (): Error => {
    late = productError("The product's database did not answer in time.");
    return late;
  };

  const mode = writes ? "isolation level repeatable read" : "read only";
  const running = client.begin(mode, async (session) => {
    await session.unsafe(`select
      set_config('statement_timeout', '${timeout}', true),
      set_config('lock_timeout', '${writes ? WRITE_LOCK_TIMEOUT : 0}', true),
      set_config('idle_in_transaction_session_timeout', '${TIMEOUTS.pass}', true),
      set_config('row_security', '${!refusesRowSecurity}', true)`);
    const result = await work(session);
    if (late) throw late;
    return { result };
  });

  try {
    const deadline = (writes ? 3 : 1) * timeout + CONNECT_SECONDS * SECOND;
    return (await withDeadline(running, deadline, giveUp)).result;
  } catch (error) {
    if (isProductError(error)) throw error;
    throw productError(`The product's database: ${describeError(error)}`, kindOf(error), error);
  }
}

function kindOf(error: unknown): ProductErrorKind {
  const sqlState = error instanceof Error && "code" in error ? String(error.code) : "";
  if (/^(42|3F)/.test(sqlState)) return "schema";
  // Bad data, a constraint, or a trigger's refusal.
  if (/^(2[1-3]|P0)/.test(sqlState)) return "rejected";
  return ["40001", "40P01"].includes(sqlState) ? "conflict" : "outage";
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Through JSON, so that any type arrives as text, and a time as ISO 8601 whatever the DateStyle. */
export const asText = (expression: string): string => `to_jsonb(${expression}) #>> '{}'`;
