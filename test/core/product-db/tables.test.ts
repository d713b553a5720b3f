import { expect, onTestFinished, test } from "vitest";
import { connect } from "#app/core/product-db/postgres/connection.server.ts";
import { postgresDatabase } from "#app/core/product-db/postgres/database.server.ts";
import { createProductDatabase } from "#test/support/product.ts";

const UUID = "0b9f6c1e-7a51-4c0e-9d43-2f1a5b6c7d8e";

async function open(tables) {
  const product = await createProductDatabase(tables);
  const connection = connect(product.url);
  onTestFinished(connection.close);
  const database = postgresDatabase(connection);
  return { product, database, tables: await database.tables() };
}

test("tables are described with their keys and words, and sampled as text", async () => {
  const { product, database, tables } = await open(`
    create type tier as enum ('free', 'pro');
    create schema billing;
    create table "user" (id uuid primary key, tier tier, "isPaid" boolean, photo bytea, bio text,
      settings jsonb, notes text, ends timestamptz);
    create table billing.seats (id serial primary key, owner uuid references "user");
    insert into "user" values ('${UUID}', 'pro', true, 'x', repeat('a', 999),
      '{"a": {"b": "cus_1"}}', '{"a": {"b": "cus_2"}}', '2999-01-01Z');
    insert into billing.seats (owner) values ('${UUID}')`);
  const [seats, user] = tables;
  const { dialect } = database;
  const found = async (table, expression, values) =>
    (await database.sampleTable(table, { limit: 5, where: { expression, values } })).rows.length;

  expect(seats).toMatchObject({ name: "billing.seats", primaryKey: "id", isView: false });
  expect(seats.columns[1].references).toEqual({ table: "user", column: "id" });
  expect(user.columns[1]).toEqual({
    name: "tier",
    type: "text",
    isUnique: false,
    words: ["free", "pro"],
  });
  const [row] = (await database.sampleTable(user, { limit: 5 })).rows;
  expect(row).toMatchObject({
    isPaid: "true",
    bio: "a".repeat(200),
    settings: '{"a": {"b": "cus_1"}}',
  });
  expect(row).not.toHaveProperty("photo");

  expect(await found(user, "id", [UUID, "7"])).toBe(1);
  expect(await found(user, "id", [])).toBe(0);
  expect(await found(seats, "id", ["1", "acme"])).toBe(1);
  expect(await found(user, "tier", ["pro", "gold"])).toBe(1);
  expect(await found(user, dialect.jsonText("settings", "json", ["a", "b"]), ["cus_1"])).toBe(1);
  expect(await found(user, dialect.jsonText("notes", "text", ["a", "b"]), ["cus_2"])).toBe(1);
  expect(await found(user, dialect.jsonText("bio", "text", ["a"]))).toBe(0);
  expect(await found(user, dialect.isFuture("ends", "time"), ["true"])).toBe(1);

  const role = `sample_${Date.now()}`;
  const privileges = [
    { table: "user", select: ["id"], update: ["isPaid"], needsPolicy: true },
    { table: "billing.seats", select: "all", addsRows: true },
  ];
  await product.sql.unsafe(dialect.createRole(role, privileges).join("\n"));
});

test("a sample of a large table holds old and new rows", async () => {
  const { database, tables } = await open(
    "create table events as select generate_series(1, 300000) as id",
  );
  const { rows } = await database.sampleTable(tables[0], { limit: 200, timeout: 60_000 });

  expect(rows).toHaveLength(200);
  expect(new Set(rows.map(({ id }) => Math.ceil(id / 60_000))).size).toBe(5);
});
