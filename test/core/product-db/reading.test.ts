import { expect, test } from "vitest";
import { readProductAccount } from "#app/core/product-db/read.server.ts";
import {
  compareWithProduct,
  linkProductAccounts,
} from "#app/features/drift/product/scan.server.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { createProductDatabase, startWithProduct, USERS_QUERY } from "#test/support/product.ts";

const UUID = "0b9f6c1e-7a51-4c0e-9d43-2f1a5b6c7d8e";

test.each([
  ["integer", "42", ["acme", "042", "4.2", "9".repeat(19), "3000000000"]],
  ["bigint", "9007199254740993", ["9007199254740992"]],
  ["uuid", UUID, ["42", "acme"]],
  ["varchar(40)", `o'brien, "{x}"`, ["42", "' or true --"]],
])("an account is read by its %s key, and other ids have no row", async (type, id, others) => {
  const { inspector, product } = await startWithProduct({
    tables: `create table users (id ${type} primary key, plan text)`,
    section: { query: "select id as account_id, plan from users; -- it's all of them;" },
  });
  await product.put(id, { plan: "pro" });

  expect(await readProductAccount(inspector, id)).toMatchObject({
    state: "found",
    account: { id, rows: [{ plan: "pro" }] },
  });
  expect(await linkProductAccounts(inspector)).toMatchObject({ complete: true, rows: 1 });
  for (const other of others) {
    expect(await readProductAccount(inspector, other)).toEqual({ state: "no_row" });
  }
});

test("a query cannot write, and a slow one is given up", async () => {
  const { inspector, product } = await startWithProduct({
    tables: `create table users (id text); insert into users values ('writes'), ('slow');
      create function touch(id text) returns text language plpgsql as $$ begin
        if id = 'slow' then perform pg_sleep(600); else delete from users; end if;
        return 'pro';
      end $$`,
    section: { query: "select id as account_id, touch(id) as plan from users" },
  });

  expect((await readProductAccount(inspector, "writes")).problem).toContain("read-only");
  expect((await readProductAccount(inspector, "slow")).problem).toMatch(/timeout|in time/);
  expect(await product.sql`select from users`).toHaveLength(2);
});

test("an address with Prisma's options works, and a failure shows no password", async () => {
  const product = await createProductDatabase();
  await product.put("acme");
  const reading = async (url) => {
    const app = await startWithProduct({ product, env: { PRODUCT_DATABASE_URL: url } });
    return readProductAccount(app.inspector, "acme");
  };

  expect(
    (await reading(`${product.url}?schema=public&pgbouncer=true&socket_timeout=5`)).state,
  ).toBe("found");

  const refused = await reading(Object.assign(new URL(product.url), { password: "not-it" }).href);
  expect(refused.state).toBe("unreachable");
  expect(refused.problem).not.toContain("not-it");
});

test("accounts that span rows stay whole across batches, and a second pass writes nothing", async () => {
  const { inspector } = await startWithProduct({
    tables: "create table users as select generate_series(1, 400) as id",
    section: {
      query: `select id as account_id, 'cus_' || id || '_' || n as stripe_customer_id
        from users, generate_series(1, 3) as n`,
    },
  });
  const stamps = () => inspector.postgres`select xmin::text from inspector.customers order by id`;

  expect(await linkProductAccounts(inspector)).toEqual({
    complete: true,
    problem: null,
    rows: 1200,
  });
  const first = await stamps();
  await linkProductAccounts(inspector);

  expect(first).toHaveLength(1200);
  expect(await stamps()).toEqual(first);
});

test("an account whose rows straddle a page is read whole, and the product can migrate meanwhile", async () => {
  const { inspector, product } = await startWithProduct({
    tables: "create table users as select generate_series(1, 11) as id",
    section: { query: "select id as account_id from users, generate_series(1, 700)" },
  });
  const migrate = () =>
    product.sql.begin((sql) => sql`lock table users in access exclusive mode nowait`);

  const pass = await compareWithProduct(inspector, { onProgress: migrate });

  expect(pass).toEqual({ complete: true, problem: null, rows: 7700 });
});

test("a row with no id is reported, and the others are still read", async () => {
  const { inspector } = await startWithProduct({
    tables: "create table users (id text); insert into users values (null), (''), ('acme')",
    section: { query: "select id as account_id from users" },
  });

  expect((await linkProductAccounts(inspector)).problem).toBe(
    '2 values could not be read: account_id is null in a row; account_id is "" in a row.',
  );
  expect(await inspector.postgres`select id from inspector.accounts`).toEqual([{ id: "acme" }]);
});

test("a check finds an account that only the product knows, and then what it pays for", async () => {
  const app = await startWithProduct();
  const { customer } = app.billing.withoutEvents(() =>
    app.billing.checkout({ price: "price_pro" }),
  );
  await app.product.put("acme", { stripe_customer_id: customer.id });

  expect(await app.check("acme", "dashboards")).toMatchObject({ allowed: true });
  await app.settle();
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true, source: "plan" });
});

test("an unknown id is not looked up again at once", async () => {
  const app = await startWithProduct();
  expect((await app.check("newcomer", "dashboards")).reason).toBe("unknown_account");

  await app.product.put("newcomer");
  expect((await app.check("newcomer", "dashboards")).reason).toBe("unknown_account");

  app.clock.advance(MINUTE);
  expect((await app.check("newcomer", "dashboards")).reason).toBe("granted");
});

test("a check is answered while the product's database hangs", async () => {
  const app = await startWithProduct({ section: { query: USERS_QUERY } });

  await app.product.sql.begin(async (locking) => {
    await locking`lock table users`;
    expect((await app.check("acme", "dashboards")).reason).toBe("unknown_account");
  });
});
