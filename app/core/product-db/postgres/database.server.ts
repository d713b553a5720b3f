import type { ProductDatabase, ProductSource } from "../database.ts";
import { type Connection, type Session, TIMEOUTS } from "./connection.server.ts";
import { describe, fullScans } from "./describe.server.ts";
import { postgresDialect } from "./dialect.ts";
import { accountsNaming, count, customerHolders, page, read, sample } from "./rows.server.ts";
import { readableTables, sampleTable } from "./tables.server.ts";
import { transactionOn } from "./transaction.server.ts";

export function postgresDatabase({ transaction }: Connection): ProductDatabase {
  /** Runs a query on a source in a read-only transaction of its own. */
  const reading =
    <Rest extends unknown[], T>(
      query: (session: Session, source: ProductSource, ...rest: Rest) => Promise<T>,
      timeout = TIMEOUTS.pass,
    ) =>
    (source: ProductSource, ...rest: Rest): Promise<T> =>
      transaction({ timeout, refusesRowSecurity: !source.hasRowSecurity }, (session) =>
        query(session, source, ...rest),
      );

  return {
    dialect: postgresDialect,
    describe: (query) =>
      transaction({ timeout: TIMEOUTS.lookup }, (session) => describe(session, query)),
    tables: () => transaction({ timeout: TIMEOUTS.pass }, readableTables),
    sampleTable: (table, { timeout = TIMEOUTS.sample, ...options }) =>
      transaction({ timeout }, (session) => sampleTable(session, table, options)),
    read: (source, ids) =>
      reading(read, ids.length > 1 ? TIMEOUTS.pass : TIMEOUTS.lookup)(source, ids),
    page: reading(page),
    sample: reading(sample),
    count: reading(count),
    customerHolders: reading(customerHolders),
    accountsNaming: reading(accountsNaming),
    fullScans: reading(fullScans, TIMEOUTS.lookup),
    write: (work) =>
      transaction({ timeout: TIMEOUTS.write, writes: true }, (session) =>
        work(transactionOn(session)),
      ),
  };
}
