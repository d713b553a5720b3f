import { describe, onTestFinished } from "vitest";
import { connect } from "#app/core/product-db/connect.server.ts";
import { canRun, createProductDatabaseOn, DIALECTS } from "#test/support/product.ts";

export function onEachDialect(define, dialects = DIALECTS) {
  for (const dialect of dialects) describe.runIf(canRun(dialect))(dialect, () => define(dialect));
}

/** From Postgres's words to those that Laravel's and Rails's migrations use on each database. */
const WORDS = {
  postgres: [],
  mysql: [
    [/"/g, "`"],
    [/\b(big)?serial primary key/g, "bigint unsigned auto_increment primary key"],
    [/\bbigint\b(?! unsigned)/g, "bigint unsigned"],
    [/ references \w+(?! ?\(|\w)/g, ""],
    [/\bid text/g, "id varchar(36)"],
    [/\b(text|varchar(?!\())\b/g, "varchar(255)"],
    [/\buuid\b/g, "binary(16)"],
    [/timestamp\(6\)/g, "datetime(6)"],
    [/\btimestamptz\b/g, "timestamp null"],
    [/\bjsonb\b/g, "json"],
    [/\bbytea\b/g, "blob"],
    [/select setval\('(\w+)_id_seq', 100\)/g, "alter table $1 auto_increment = 101"],
  ],
  sqlite: [
    [/\b(big)?serial primary key/g, "integer primary key autoincrement"],
    [/\btimestamp(tz|\(\d\))?/g, "datetime"],
    [/\b(uuid|bytea)\b/g, "blob"],
    [/\bnow\(\)/g, "current_timestamp"],
    [/select setval\('(\w+)_id_seq', 100\)/g, "insert into sqlite_sequence values ('$1', 100)"],
  ],
};

export const translated = (dialect, sql) =>
  WORDS[dialect].reduce((text, [from, to]) => text.replace(from, to), sql);

/** The rows 1 to `count` as the table `numbers (n)`. */
export function numbers(count) {
  const places = Array.from(String(count - 1), (_, at) => at);
  return `create table digits (d int);
    insert into digits values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
    create table numbers (n int primary key);
    insert into numbers select n from (
      select 1 + ${places.map((at) => `d${at}.d * ${10 ** at}`).join(" + ")} as n
      from ${places.map((at) => `digits as d${at}`).join(", ")}) as every
    where n <= ${count} order by n;
    drop table digits`;
}

/** A query that runs for hours on `numbers(1000)`, and finds its first row at once. */
export const ENDLESS = `select 1 as account_id union all select count(*) from numbers as a,
  numbers as b, numbers as c, numbers as d where a.n + b.n + c.n + d.n = 7`;

export function connected(url) {
  const database = connect(url);
  onTestFinished(database.close);
  return database;
}

/** A product with these tables, and our driver on it. */
export async function openDriver(dialect, tables) {
  const product = await createProductDatabaseOn(dialect, tables);
  const database = connected(product.url);

  return {
    product,
    database,
    read: async (query, ...ids) =>
      [...(await database.read(await database.describe(query), ids)).values()].flat(),

    /** Every account of a pass, with how many rows it had. */
    async pass(query) {
      const [source, accounts] = [await database.describe(query), []];
      for (let page = await database.page(source, undefined); page.size > 0; ) {
        for (const [id, rows] of page) accounts.push([id, rows.length]);
        page = await database.page(source, accounts.at(-1)[0]);
      }
      return accounts;
    },
  };
}
