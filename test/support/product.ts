import { randomBytes } from "node:crypto";
import postgres from "postgres";
import { onTestFinished } from "vitest";
import {
  compareWithProduct,
  linkProductAccounts,
} from "#app/features/drift/product/scan.server.ts";
import { startApp } from "./app.ts";
import { CATALOG } from "./catalog.ts";
import { createDatabase } from "./database.ts";

export const USERS_TABLE = `
create table users (
  id text primary key, email text, stripe_customer_id text,
  plan text default 'free', status text, quantity int, projects int default 0
)`;

export const USERS_QUERY = `select id as account_id, email, stripe_customer_id, plan, status,
  quantity, projects as usage_projects from users`;

export const USERS_WRITE = `update users set plan = :plan, status = :status, quantity = :quantity
  where id = :account_id`;

/** A product's database with these tables, for the running test alone. */
export async function createProductDatabase(tables = USERS_TABLE, onEnd = onTestFinished) {
  const url = await createDatabase({ empty: true, onEnd });
  const sql = postgres(url, { max: 2, onnotice: () => {} });
  onEnd(() => sql.end({ timeout: 1 }));
  await sql.unsafe(tables);

  return {
    url,
    sql,

    /** Adds a row to `users`, or changes the one with this id. */
    async put(id, columns = {}) {
      const row = { id, ...columns };
      await sql`insert into users ${sql(row)} on conflict (id) do update set ${sql(row)}`;
    },

    row: async (id) => (await sql`select * from users where id = ${id}`)[0],

    /** An ordinary role that may read the public schema, and its address. */
    async addReader() {
      const role = `reader_${randomBytes(6).toString("hex")}`;
      await sql.unsafe(`create role ${role} login password 'sample';
        grant select on all tables in schema public to ${role}`);
      return {
        role,
        url: Object.assign(new URL(url), { username: role, password: "sample" }).href,
      };
    },
  };
}

/**
 * `startApp`, attached to a product. `section` is the catalogue's `product`; with `write` in it,
 * the product may be written to. Differences settle at once unless `settleSeconds` says otherwise.
 */
export async function startWithProduct(options = {}) {
  const { tables, section = { query: USERS_QUERY }, settleSeconds = 0, env, ...rest } = options;
  const product = options.product ?? (await createProductDatabase(tables, options.onEnd));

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
