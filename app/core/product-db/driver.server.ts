import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { ProductDatabase, ProductSource } from "./database.ts";
import { isProductError, type ProductErrorKind, productError } from "./errors.ts";
import type { Dialect } from "./tables.ts";

export const TIMEOUTS = {
  connect: 5 * SECOND,
  /** For one account. */
  lookup: 2 * SECOND,
  /** For each statement of a write. */
  write: 5 * SECOND,
  /** Short, since the product's own requests queue up behind the locks that we already hold. */
  writeLock: 2 * SECOND,
  sample: 5 * SECOND,
  /** For each step of a pass over all accounts. */
  pass: 60 * SECOND,
  /** For a connection that nothing uses. */
  idle: 30 * SECOND,
};

export const MAX_CONNECTIONS = 4;

export interface Terms {
  /** For each statement. */
  timeout: number;
  writes?: boolean;
  /** Makes row-level security an error, where it would otherwise hide rows in silence. */
  refusesRowSecurity?: boolean;
  /** Aborted once the caller has stopped waiting. */
  signal: AbortSignal;
}

type Read = Exclude<keyof ProductDatabase, "dialect" | "write">;

/** One kind of database. Each read is that of `ProductDatabase`, inside a transaction. */
export type Driver<Session> = {
  [Name in Read]: (
    session: Session,
    ...rest: Parameters<ProductDatabase[Name]>
  ) => ReturnType<ProductDatabase[Name]>;
} & {
  dialect: Dialect;
  /** Read-only unless `writes`. Commits unless `work` throws. */
  transaction<T>(terms: Terms, work: (session: Session) => Promise<T>): Promise<T>;
  writeOn(session: Session, terms: Terms): ProductDatabase["write"];
  kindOf(error: unknown): ProductErrorKind;
  close(): Promise<void>;
};

export type OpenDatabase = ProductDatabase & { close(): Promise<void> };

/** Gives each call of a driver its transaction and its deadline, and each failure its kind. */
export function databaseOn<Session>(driver: Driver<Session>): OpenDatabase {
  /** Gives up even on a database that has stopped answering altogether, and then never commits. */
  async function within<T>(
    given: Omit<Terms, "signal">,
    work: (session: Session, terms: Terms) => Promise<T>,
  ): Promise<T> {
    const waiting = new AbortController();
    const terms = { ...given, signal: waiting.signal };
    const giveUp = (): Error => {
      waiting.abort(tooLate());
      return terms.signal.reason;
    };

    const running = driver.transaction(terms, async (session) => {
      const result = await work(session, terms);
      terms.signal.throwIfAborted();
      return result;
    });

    try {
      const deadline = (terms.writes ? 3 : 1) * terms.timeout + TIMEOUTS.connect;
      return await withDeadline(running, deadline, giveUp);
    } catch (error) {
      if (isProductError(error)) throw error;
      const message = `The product's database: ${describeError(error)}`;
      throw productError(message, driver.kindOf(error), error);
    }
  }

  const reading =
    <Rest extends unknown[], T>(
      query: (session: Session, source: ProductSource, ...rest: Rest) => Promise<T>,
      timeout = TIMEOUTS.pass,
    ) =>
    (source: ProductSource, ...rest: Rest): Promise<T> =>
      within({ timeout, refusesRowSecurity: !source.hasRowSecurity }, (session) =>
        query(session, source, ...rest),
      );

  return {
    dialect: driver.dialect,
    describe: (query) =>
      within({ timeout: TIMEOUTS.lookup }, (session) => driver.describe(session, query)),
    tables: () => within({ timeout: TIMEOUTS.pass }, (session) => driver.tables(session)),
    sampleTable: (table, options) =>
      within({ timeout: options.timeout ?? TIMEOUTS.sample }, (session) =>
        driver.sampleTable(session, table, options),
      ),
    read: (source, ids) =>
      reading(driver.read, ids.length > 1 ? TIMEOUTS.pass : TIMEOUTS.lookup)(source, ids),
    page: reading(driver.page),
    sample: reading(driver.sample),
    count: reading(driver.count),
    customerHolders: reading(driver.customerHolders),
    accountsNaming: reading(driver.accountsNaming),
    fullScans: reading(driver.fullScans, TIMEOUTS.lookup),
    write: (work) =>
      within({ timeout: TIMEOUTS.write, writes: true }, (session, terms) =>
        driver.writeOn(session, terms)(work),
      ),
    close: driver.close,
  };
}

export const tooLate = (): Error => productError("The product's database did not answer in time.");
