import postgres from "postgres";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { withoutPrismaOptions } from "#db/address.ts";

export type ProductSession = postgres.TransactionSql;

/** For one account, and for each step of a pass over all of them. */
export const TIMEOUTS = { lookup: 2 * SECOND, pass: 60 * SECOND };

const CONNECT_SECONDS = 5;

/** The product's database failed, or is not set up so that it can be trusted. */
export const productError = (message: string, cause?: unknown): Error =>
  Object.assign(new Error(message, { cause }), { name: "ProductFault" });

export const isProductError = (error: unknown): error is Error =>
  error instanceof Error && error.name === "ProductFault";

const pool = (
  setting: "PRODUCT_DATABASE_URL" | "PRODUCT_WRITE_DATABASE_URL",
  max: number,
): ((inspector: Inspector) => postgres.Sql) =>
  resource(`product.${setting}`, ({ settings }, onClose) => {
    const url = settings[setting];
    if (!url) throw productError(`${setting} is not set.`);

    // Nothing is prepared or set for the session, so that a transaction pooler may sit between.
    const client = postgres(withoutPrismaOptions(url, { keepSchema: true }), {
      max,
      prepare: false,
      connect_timeout: CONNECT_SECONDS,
      queue_timeout: CONNECT_SECONDS,
      idle_timeout: 30,
      onnotice: () => {},
      connection: { application_name: "entitlement-inspector" },
    });
    onClose(() => client.end({ timeout: 1 }));
    return client;
  });

const readers = pool("PRODUCT_DATABASE_URL", 4);
const writers = pool("PRODUCT_WRITE_DATABASE_URL", 2);

type Work<T> = (session: ProductSession) => Promise<T>;

/**
 * Runs `work` in a read-only transaction, and gives up even on a database that has stopped
 * answering altogether. Whatever fails in it throws as a product fault.
 */
export function readTransaction<T>(
  inspector: Inspector,
  timeout: number,
  work: Work<T>,
): Promise<T> {
  const late = (): Error => productError("The product's database did not answer in time.");
  const asked = begin(() => readers(inspector), "read only", timeout, work);
  return withDeadline(asked, timeout + CONNECT_SECONDS * SECOND, late);
}

/** Repeatable read: a row that the product changes meanwhile fails our write, not theirs. */
export const writeTransaction = <T>(inspector: Inspector, work: Work<T>): Promise<T> =>
  begin(() => writers(inspector), "isolation level repeatable read", 5 * SECOND, work);

async function begin<T>(
  client: () => postgres.Sql,
  mode: string,
  timeout: number,
  work: Work<T>,
): Promise<T> {
  try {
    const { result } = await client().begin(mode, async (session) => {
      await session.unsafe(`
        set local statement_timeout = ${timeout};
        set local idle_in_transaction_session_timeout = ${TIMEOUTS.pass}`);
      return { result: await work(session) };
    });
    return result;
  } catch (error) {
    if (isProductError(error)) throw error;
    throw productError(`The product's database: ${describeError(error)}`, error);
  }
}

/** The SQLSTATE or socket code behind a product fault. */
export function errorCode(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  return cause instanceof Error && "code" in cause ? String(cause.code) : "";
}
