import { expect, test } from "vitest";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { productDatabases } from "#app/core/product-db/open.server.ts";
import { recognisePreset } from "#app/core/product-db/recognise.server.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { STACKS } from "#test/core/product-db/stacks.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { createProductDatabase, startWithProduct, USERS_QUERY } from "#test/support/product.ts";

const problems = async ({ inspector }) =>
  (await checkProduct(inspector)).faults.map(({ problem }) => problem);

test.each([
  ["preset: saas_starter", 'Did you mean "saas-starter"?'],
  ["query: select 1; select 2", "Give one statement"],
  ["write: { sql: update t set a = :pln where id = :account_id }", ':pln. Did you mean "plan"?'],
  ["write: { sql: update t set a = :plan }", "Use :account_id"],
])("`%s` is a catalogue error with its line", (line, message) => {
  const quoted = line.replace(/sql: (.*) }/, 'sql: "$1" }');
  const { error } = parseCatalog(`product:\n  ${quoted}\n${CATALOG}`);

  expect(error.message).toContain("line 2");
  expect(error.message).toContain(message);
});

test("row-level security is a fault until a policy shows our role every row", async () => {
  const { tables, preset } = STACKS["Subscription Payments"];
  const product = await createProductDatabase(tables);
  await product.sql.unsafe(`
    insert into auth.users values (gen_random_uuid());
    insert into users select id from auth.users;
    alter table users disable row level security;
    alter table subscriptions disable row level security`);
  const { role, url } = await product.addReader();
  const app = await startWithProduct({
    product,
    section: { preset },
    env: { PRODUCT_DATABASE_URL: url },
  });

  const hidden = expect.stringContaining("Row-level security hides rows of customers");
  expect(await recognisePreset(productDatabases.read(app.inspector))).toMatchObject({ preset });
  expect(await app.compare()).toMatchObject({ complete: false, problem: hidden });

  await product.sql`create policy own on customers for select using (id is null)`;
  expect(await problems(app)).toEqual([hidden]);

  await product.sql.unsafe(`create policy ours on customers for select to ${role} using (true)`);
  expect(await problems(app)).toEqual([]);
  expect(await app.compare()).toMatchObject({ complete: true, rows: 1 });
});

test("strange words, a misspelt column and a broken statement are each named", async () => {
  const app = await startWithProduct({
    section: {
      query: USERS_QUERY.replace("usage_projects", "usage_project"),
      write: { sql: "update users set tier = :plan where id = :account_id" },
    },
  });
  await app.product.put("acme", { plan: "gold", status: "paying" });

  expect(await problems(app)).toEqual([
    expect.stringContaining('no plan for "gold" (account acme)'),
    expect.stringContaining('no status "paying"'),
    expect.stringContaining('Did you mean "usage_projects"?'),
    expect.stringContaining('"tier"'),
  ]);
});

test.each([
  ["integer", "id", []],
  ["uuid", "key", []],
  ["cast", "id::text", [expect.stringContaining("reads all of")]],
])("a lookup by an %s key is checked for its index", async (_, key, expected) => {
  const app = await startWithProduct({
    tables: `create table users (id serial primary key, key uuid unique, plan text);
      insert into users (key) select gen_random_uuid() from generate_series(1, 1000); analyze users`,
    section: { query: `select ${key} as account_id, plan from users` },
  });

  expect(await problems(app)).toEqual(expected);
});
