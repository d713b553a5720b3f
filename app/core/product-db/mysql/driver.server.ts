import { SECOND } from "#app/platform/lib/instants.ts";
import type { MysqlAddress } from "#app/platform/runtime/product-address.ts";
import { createPool } from "../common/pool.server.ts";
import { keyValue, sourceReads } from "../common/rows.server.ts";
import { sampleTable } from "../common/sample.server.ts";
import type { Session } from "../common/session.ts";
import { transactionOn } from "../common/transaction.server.ts";
import type { ProductSource } from "../database.ts";
import { type Driver, type Terms, TIMEOUTS, tooLate } from "../driver.server.ts";
import { productError } from "../errors.ts";
import { type RawRow, USAGE_PREFIX } from "../product-account.ts";
import { isInteger } from "../source.ts";
import { type Connection, kindOf, openConnection } from "./connection.server.ts";
import { mysqlDialect } from "./dialect.ts";
import { fullScans, readableTables } from "./schema.server.ts";
import { writeRules } from "./write-rules.server.ts";

const exactly = (expression: string): string =>
  `cast(convert(${expression} using utf8mb4) as binary)`;

const sessionWith = (execute: Session["execute"]): Session => ({
  dialect: mysqlDialect,
  execute,
  exactly,
  keyTypeOf: async ({ keyType }) => keyType,

  // Left to itself, MySQL finds row 7 for '7abc', row 0 for 'acme', and 'acme' for 'ACME'.
  isAmong(expression, keyType, texts, bind) {
    const possible = keyType === "integer" ? texts.filter(isInteger) : texts;
    if (possible.length === 0) return "false";

    const list = (): string => possible.map((text) => keyValue(text, keyType, bind)).join(", ");
    const byIndex = `${expression} in (${list()})`;
    return keyType === "other" ? `${byIndex} and ${exactly(expression)} in (${list()})` : byIndex;
  },
});

/** The first three would refuse to put back a zero date. The last changes where a string ends. */
const UNWANTED_MODES = ["NO_ZERO_DATE", "NO_ZERO_IN_DATE", "TRADITIONAL", "NO_BACKSLASH_ESCAPES"];

function settingsFor({ isMariadb, sqlMode }: Connection, { timeout, writes }: Terms): string[] {
  const lockWait = Math.ceil((writes ? TIMEOUTS.writeLock : timeout) / SECOND);
  // Unless it is strict, a server cuts a value that does not fit and says nothing.
  const mode = [
    ...sqlMode.filter((one) => one && !UNWANTED_MODES.includes(one)),
    "STRICT_ALL_TABLES",
  ];
  return [
    "time_zone = '+00:00'",
    `sql_mode = '${mode.join(",")}'`,
    isMariadb
      ? `max_statement_time = ${timeout / SECOND}`
      : `max_execution_time = ${Math.ceil(timeout)}`,
    `lock_wait_timeout = ${lockWait}`,
    `innodb_lock_wait_timeout = ${lockWait}`,
    // If we vanish in mid-write, this frees the product's rows.
    `wait_timeout = ${TIMEOUTS.pass / SECOND}`,
  ];
}

/** Usage is left out, since it moves all the time and no write depends on it. */
const stateOf = (rows: RawRow[] = []): string =>
  rows
    .map((row) =>
      JSON.stringify(Object.entries(row).filter(([name]) => !name.startsWith(USAGE_PREFIX))),
    )
    .sort()
    .join();

export function mysqlDriver(address: MysqlAddress): Driver<Session> {
  // Apart, because a write needs a reader beside it.
  const [readers, writers] = [
    createPool(() => openConnection(address)),
    createPool(() => openConnection(address)),
  ];

  const transaction: Driver<Session>["transaction"] = (terms, work) =>
    (terms.writes ? writers : readers).use(terms.signal, async (connection) => {
      const { execute, isMariadb } = connection;
      await execute(`set session ${settingsFor(connection, terms).join(", ")}`);
      // `start transaction read only` alone would let a statement change the schema.
      const access = terms.writes ? "read write" : "read only";
      await execute(`set session transaction isolation level repeatable read, ${access}`);
      await execute("start transaction");

      try {
        const result = await work(
          sessionWith(terms.writes && !isMariadb ? await limited(execute, terms) : execute),
        );
        await execute("commit");
        return result;
      } catch (error) {
        await execute("rollback").catch(connection.destroy);
        throw error;
      }
    });

  /** MySQL's own time limit covers only `select`, so a write is stopped from another connection. */
  async function limited(execute: Session["execute"], terms: Terms): Promise<Session["execute"]> {
    const identity = "select connection_id() as id, @@server_uuid as server";
    const [own] = (await execute(identity)).rows;
    const kill = (): Promise<void> =>
      readers.use(AbortSignal.timeout(TIMEOUTS.connect), async (other) => {
        // Behind a balancer, that number may be another's connection on another server.
        const [theirs] = (await other.execute(identity)).rows;
        if (theirs?.server === own?.server) await other.execute(`kill ${Number(own?.id)}`);
      });

    return async (statement) => {
      let isLate = false;
      const timer = setTimeout(() => {
        isLate = true;
        // If this fails too, the deadline of the whole write still ends the connection.
        kill().catch(() => {});
      }, terms.timeout);

      return execute(statement).finally(() => {
        clearTimeout(timer);
        if (isLate) throw tooLate();
      });
    };
  }

  return {
    dialect: mysqlDialect,
    transaction,
    kindOf,
    ...sourceReads,
    tables: readableTables,
    sampleTable,
    fullScans,

    // InnoDB lets an update overwrite what was committed since the transaction's first read. Our
    // locks keep the rows still, so another connection can tell whether that has happened.
    writeOn: (session, terms) => async (work) => {
      const own = transactionOn(session, writeRules(session));
      const seen = new Map<string, { source: ProductSource; state: string }>();

      const result = await work({
        ...own,
        async read(source, accountId) {
          const rows = await own.read(source, accountId);
          if (!seen.has(accountId)) seen.set(accountId, { source, state: stateOf(rows) });
          return rows;
        },
      });

      for (const [id, { source, state }] of seen) {
        const committed = await transaction({ ...terms, writes: false }, (reader) =>
          sourceReads.read(reader, source, [id]),
        );
        if (stateOf(committed.get(id)) !== state) {
          throw productError("The product changed the row while we were writing it.", "conflict");
        }
      }
      return result;
    },

    async close() {
      readers.close();
      writers.close();
    },
  };
}
