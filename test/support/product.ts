import { inject, onTestFinished } from "vitest";
import {
  compareWithProduct,
  linkProductAccounts,
} from "#app/features/drift/product/scan.server.ts";
import { startApp } from "./app.ts";
import { CATALOG } from "./catalog.ts";
import { EMPTY_DATABASES } from "./product-databases.ts";

export const USERS_TABLE = `
create table users (
  id text primary key, email text, stripe_customer_id text,
  plan text default 'free', status text, quantity int, projects int default 0
)`;

export const USERS_QUERY = `select id as account_id, email, stripe_customer_id, plan, status,
  quantity, projects as usage_projects from users`;

export const USERS_WRITE = `update users set plan = :plan, status = :status, quantity = :quantity
  where id = :account_id`;

export const DIALECTS = ["postgres", "mysql", "sqlite"];

/** False for MySQL where no server is installed. Give it to `describe.runIf` or `test.runIf`. */
export const canRun = (dialect) => dialect !== "mysql" || inject("mysqlUrl") !== null;

/**
 * A product's database with these tables, for the running test alone. In every dialect it has:
 *
 * - `url`, and `addReader()` for the address of a role that may only read;
 * - `run(script)`, `query(sql)` for rows as objects, and `values(sql)` for rows as arrays;
 * - `insert({ table: rows })`, and `contents()` for every row of every table;
 * - `put(id, columns)`, which adds or changes a row of `users`, and `row(id)`, which reads one.
 *
 * Postgres also has its client as `sql`, and SQLite its file as `path`.
 */
export async function createProductDatabaseOn(
  dialect,
  tables = USERS_TABLE,
  onEnd = onTestFinished,
) {
  const database = await EMPTY_DATABASES[dialect](onEnd);
  // MySQL cannot index `text`.
  const isMysqlUsers = dialect === "mysql" && tables === USERS_TABLE;
  await database.run(isMysqlUsers ? tables.replaceAll(" text", " varchar(255)") : tables);

  const row = async (id) =>
    (
      await database.query(`select * from users where id = '${String(id).replaceAll("'", "''")}'`)
    )[0];
  return { ...database, dialect, row };
}

export const createProductDatabase = (tables = USERS_TABLE, onEnd = onTestFinished) =>
  createProductDatabaseOn("postgres", tables, onEnd);

/**
 * `startApp`, attached to a product in `dialect`. `section` is the catalogue's `product`; with
 * `write` in it, the product may be written to. Differences settle at once unless `settleSeconds`
 * says otherwise.
 */
export async function startWithProduct(options = {}) {
  const { tables, section = { query: USERS_QUERY }, settleSeconds = 0, env, ...rest } = options;
  const { dialect = "postgres", onEnd } = options;
  const product = options.product ?? (await createProductDatabaseOn(dialect, tables, onEnd));

  const app = await startApp({
    ...rest,
    catalog: `${options.catalog ?? CATALOG}
drift: { settle_seconds: ${settleSeconds} }
product: ${JSON.stringify(section)}`,
    env: {
      PRODUCT_DATABASE_URL: product.url,
      PRODUCT_WRITE_DATABASE_URL: section.write && product.url,
      ...env,
    },
  });

  return {
    ...app,
    product,

    /** A checkout that the product has recorded, unless `row` says otherwise. */
    async subscribe(account, row = {}, price = "price_pro", more = {}) {
      await product.put(account, { plan: price.replace("price_", ""), status: "active", ...row });
      const bought = await app.buy(account, price, more);
      await product.put(account, { stripe_customer_id: bought.customer.id, ...row });
      return bought;
    },

    /** The product's part of a drift scan. */
    async compare() {
      await linkProductAccounts(app.inspector);
      return compareWithProduct(app.inspector);
    },

    /** Each finding that stands, as "account kind". */
    async unresolvedFindings() {
      const rows = await app.inspector.postgres`
        select account_id, kind from inspector.findings where resolved_at is null order by 1, 2`;
      return rows.map((row) => `${row.account_id} ${row.kind}`);
    },
  };
}
