import type { Driver } from "../driver.server.ts";
import { connect, kindOf, type Session } from "./connection.server.ts";
import { describe, fullScans } from "./describe.server.ts";
import { postgresDialect } from "./dialect.ts";
import { accountsNaming, count, customerHolders, page, read, sample } from "./rows.server.ts";
import { readableTables, sampleTable } from "./tables.server.ts";
import { transactionOn } from "./transaction.server.ts";

export const postgresDriver = (url: string): Driver<Session> => ({
  ...connect(url),
  dialect: postgresDialect,
  kindOf,
  describe,
  tables: readableTables,
  sampleTable,
  read,
  page,
  sample,
  count,
  customerHolders,
  accountsNaming,
  fullScans,
  writeOn: (session) => (work) => work(transactionOn(session)),
});
