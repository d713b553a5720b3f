import { withPlaceholders } from "#app/platform/lib/sql-text.ts";
import type { Columns, ProductTransaction, Value } from "../database.ts";
import type { RawRow } from "../product-account.ts";
import { asText, quoted, type Session } from "./connection.server.ts";
import { describeTable } from "./describe.server.ts";
import { read } from "./rows.server.ts";

const tableName = (table: string): string => table.split(".").map(quoted).join(".");

/** Builds a statement with `bind`, which numbers each value that it is given. */
function execute(
  session: Session,
  build: (bind: (value: Value) => string) => string,
): Promise<RawRow[]> {
  const values: (string | null)[] = [];
  const text = build((value) => `$${values.push(value === null ? null : String(value))}`);
  return session.unsafe<RawRow[]>(text, values);
}

/** A name used twice gets two numbers, so that Postgres may give each the type that its place needs. */
function numberParameters(statement: string): { text: string; names: string[] } {
  const names: string[] = [];
  return { text: withPlaceholders(statement, "postgres", (name) => `$${names.push(name)}`), names };
}

const matching = (where: Columns, bind: (value: Value) => string): string =>
  Object.entries(where)
    .map(
      ([column, value]) => `${quoted(column)} ${value === null ? "is null" : `= ${bind(value)}`}`,
    )
    .join(" and ");

export const transactionOn = (session: Session): ProductTransaction => ({
  read: async (source, accountId) =>
    (await read(session, source, [accountId])).get(accountId) ?? [],

  async run(statement, parameters) {
    const { text, names } = numberParameters(statement);
    const values = names.map((name) => parameters[name] ?? null);
    if (/^\s*(update|insert|delete|merge)\b/i.test(text)) {
      return (await session.unsafe(text, values)).count;
    }

    // Postgres reports no count for what a `with` clause or a function changes.
    const before = await rowsTouched(session);
    await session.unsafe(text, values);
    const after = await rowsTouched(session);
    return Math.max(0, ...[...after].map(([table, rows]) => rows - (before.get(table) ?? 0)));
  },

  async check(statement) {
    const { text, names } = numberParameters(statement);
    await session.unsafe(
      `explain ${text}`,
      names.map(() => null),
    );
  },

  describeTable: (table) => describeTable(session, tableName(table)),

  lock(table, where, columns) {
    const list = columns.map((column) => `${asText(quoted(column))} as ${quoted(column)}`);
    return execute(
      session,
      (bind) => `select ${list.join(", ")} from ${tableName(table)}
        where ${matching(where, bind)} limit 2 for no key update`,
    );
  },

  async update(table, where, set) {
    await execute(session, (bind) => {
      const list = Object.entries(set).map(
        ([column, value]) => `${quoted(column)} = ${bind(value)}`,
      );
      return `update ${tableName(table)} set ${list.join(", ")} where ${matching(where, bind)}`;
    });
  },

  async insert(table, values) {
    const [row] = await execute(
      session,
      (bind) => `insert into ${tableName(table)} (${Object.keys(values).map(quoted).join(", ")})
        values (${Object.values(values).map(bind).join(", ")}) returning id::text`,
    );
    return row?.id ?? "";
  },

  async delete(table, where) {
    await execute(
      session,
      (bind) => `delete from ${tableName(table)} where ${matching(where, bind)}`,
    );
  },
});

async function rowsTouched(session: Session): Promise<Map<number, number>> {
  const tables = await session<{ relid: number; touched: number }[]>`
    select relid, (n_tup_ins + n_tup_upd + n_tup_del)::int as touched
    from pg_stat_xact_user_tables where n_tup_ins + n_tup_upd + n_tup_del > 0`;
  return new Map(tables.map(({ relid, touched }) => [relid, touched]));
}
