import { createPool } from "../common/pool.server.ts";
import { sourceReads } from "../common/rows.server.ts";
import { sampleTable } from "../common/sample.server.ts";
import { built, bytesAsText, type Session, select, uuidBytes } from "../common/session.ts";
import { transactionOn } from "../common/transaction.server.ts";
import { type Driver, TIMEOUTS } from "../driver.server.ts";
import { productError } from "../errors.ts";
import { fromQuery, isInteger, isUuid, type KeyType } from "../source.ts";
import { type Connection, kindOf, openConnection } from "./connection.server.ts";
import { sqliteDialect } from "./dialect.ts";
import { fullScans, readableTables } from "./schema.server.ts";
import { writeRules } from "./write-rules.server.ts";

const KEY_TYPES: Record<string, KeyType> = { integer: "integer", blob: "uuid" };

function textOf(value: unknown): string | null {
  if (value instanceof ArrayBuffer) return textOf(Buffer.from(value));
  if (Buffer.isBuffer(value)) return bytesAsText(value, true);
  return value === null ? null : String(value);
}

const exactly = (expression: string): string => `cast(${expression} as text) collate binary`;

function sessionOn({ send }: Connection, timeout: number): Session {
  const session: Session = {
    dialect: sqliteDialect,
    exactly,

    async execute(statement) {
      const request = built(statement);
      const { names, rows } = await send(request, timeout);
      const changes = { text: "select changes(), last_insert_rowid()", values: [] };
      const isRead = /^\s*(select|explain)\b/i.test(request.text);
      const [touched = 0, serial = ""] = isRead
        ? []
        : ((await send(changes, timeout)).rows[0] ?? []);
      return {
        columns: names.map((name) => ({ name, keyType: "other" })),
        rows: rows.map((row) =>
          Object.fromEntries(names.map((name, at) => [name, textOf(row[at])])),
        ),
        touched: Number(touched),
        serial: String(serial),
      };
    },

    // A value has a type and its column has none, so an id is sought in each form that it could take.
    isAmong(expression, _keyType, texts, bind) {
      const forms = [
        ...texts.map(bind),
        ...texts.filter(isInteger),
        ...texts.filter(isUuid).map((uuid) => bind(uuidBytes(uuid))),
      ];
      return `${expression} in (${forms})
        and (typeof(${expression}) = 'blob' or ${exactly(expression)} in (${texts.map(bind)}))`;
    },

    async keyTypeOf(source) {
      const [first] = await select(
        session,
        `select typeof(account_id) as kind ${fromQuery(source)} where account_id is not null limit 1`,
      );
      return KEY_TYPES[first?.kind ?? ""] ?? "other";
    },
  };
  return session;
}

export function sqliteDriver(path: string): Driver<Session> {
  const readers = createPool(() => openConnection(path, "ro"));
  // The file takes one writer at a time, so ours wait here rather than for its lock.
  const writers = createPool(() => openConnection(path, "rw"), 1);

  return {
    dialect: sqliteDialect,
    kindOf,
    ...sourceReads,
    tables: readableTables,
    sampleTable,
    fullScans,
    writeOn: (session) => (work) => work(transactionOn(session, writeRules(session))),

    transaction: ({ timeout, writes, signal }, work) =>
      (writes ? writers : readers).use(signal, async (connection) => {
        const lockWait = writes ? TIMEOUTS.writeLock : timeout;
        const run = (text: string): Promise<unknown> =>
          connection.send({ text }, lockWait + TIMEOUTS.connect);

        try {
          // Each takes its lock at once, so that no later statement has to wait for one.
          const begin = writes ? "begin immediate" : "begin; select count(*) from sqlite_schema";
          await run(`pragma busy_timeout = ${Math.ceil(lockWait)}; ${begin}`);
          const result = await work(sessionOn(connection, timeout));
          if (writes && !connection.isUsable()) {
            throw productError("The product's file was replaced during the write.", "conflict");
          }
          await run("commit");
          return result;
        } catch (error) {
          await run("rollback").catch(connection.destroy);
          throw error;
        }
      }),

    async close() {
      readers.close();
      writers.close();
    },
  };
}
