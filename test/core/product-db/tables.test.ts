import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { connected, numbers, onEachDialect, openDriver, translated } from "./dialects.ts";

const UUID = "0b9f6c1e-7a51-4c0e-9d43-2f1a5b6c7d8e";
const BYTES = `x'${UUID.replaceAll("-", "")}'`;
const SETTINGS = JSON.stringify({ a: { "b c": "cus_1" }, on: true, none: null, list: ["x"] });

const OWN_WAYS = {
  postgres: { before: "create type tier as enum ('free', 'pro');", tier: "tier", id: `'${UUID}'` },
  mysql: { before: "", tier: "enum('free', 'pro')", id: BYTES },
  sqlite: { before: "", tier: "text", id: BYTES },
};

onEachDialect((dialect) => {
  async function open() {
    const { before, tier, id } = OWN_WAYS[dialect];
    const long = { postgres: "text", mysql: "longtext", sqlite: "text" }[dialect];
    const opened = await openDriver(
      dialect,
      `${translated(
        dialect,
        `${before}
        create table "order" (id uuid primary key, tier ${tier}, "isPaid" boolean, photo bytea,
          bio LONG, settings jsonb, notes LONG, huge jsonb, ends timestamptz, seconds int);
        create table seats (id serial primary key, owner uuid, code varchar(9) unique,
          foreign key (owner) references "order" (id));
        create view paid as select id from "order";
        insert into "order" values (${id}, 'pro', true, 'x', '${"a".repeat(999)}',`,
      ).replaceAll("LONG", long)}
          '${SETTINGS}', '${SETTINGS}', '["${"a".repeat(30_000)}"]', '2037-01-01 00:00:00', 2000000000);
        insert into seats (owner, code) values (${id}, 'Ab')`,
    );
    const [order, paid, seats] = await opened.database.tables();
    return { ...opened, order, paid, seats };
  }

  test("tables are described with their keys, and sampled as text", async () => {
    const { database, order, paid, seats } = await open();

    expect(seats).toMatchObject({ name: "seats", primaryKey: "id", isView: false });
    expect(seats.columns).toEqual([
      { name: "id", type: "number", isUnique: true },
      {
        name: "owner",
        type: "text",
        isUnique: false,
        references: { table: "order", column: "id" },
      },
      { name: "code", type: "text", isUnique: true },
    ]);
    expect(paid).toMatchObject({ primaryKey: null, isView: true });
    if (dialect !== "sqlite") expect(order.columns[1].words).toEqual(["free", "pro"]);

    const [row] = (await database.sampleTable(order, { limit: 5 })).rows;
    expect(row).toMatchObject({ id: UUID, isPaid: "true", bio: "a".repeat(200), huge: null });
    expect(row).not.toHaveProperty("photo");
    expect(row.ends).toMatch(/^203\d-\d\d-\d\dT/);
    expect(JSON.parse(row.settings)).toEqual(JSON.parse(SETTINGS));
    expect((await database.sampleTable(seats, { limit: 5 })).rows).toEqual([
      { id: "1", owner: UUID, code: "Ab" },
    ]);
  });

  test("a filter finds exactly the values given, in a column, in JSON or by a date", async () => {
    const { database, order, seats } = await open();
    const { jsonText, isFuture, literal, asText, column } = database.dialect;
    const json = (name, type, ...path) => jsonText(name, type, path);
    const awkward = String.raw`it's a \ "b"`;

    for (const [table, expression, values, rows] of [
      [order, "id", [UUID, "7"], 1],
      [order, "id", [], 0],
      [seats, "id", ["1"], 1],
      [seats, "id", ["1abc", "01"], 0],
      [seats, asText("id"), ["1"], 1],
      [seats, "code", ["AB", "Ab "], 0],
      [order, "tier", ["pro", "gold"], 1],
      [order, column("isPaid"), ["true"], 1],
      [order, literal(awkward), [awkward], 1],
      [order, json("settings", "json", "a", "b c"), ["cus_1"], 1],
      [order, json("settings", "json", "on"), ["true"], 1],
      [order, json("settings", "json", "none"), undefined, 0],
      [order, json("notes", "text", "list", "0"), ["x"], 1],
      [order, json("bio", "text", "a"), undefined, 0],
      [order, isFuture("ends", "time"), ["true"], 1],
      [order, isFuture("seconds", "seconds"), ["true"], 1],
      [order, isFuture("seconds", "milliseconds"), ["false"], 1],
      [order, isFuture("'2037-01-01T00:00:00.000Z'", "text"), ["true"], 1],
      [order, isFuture("'2020-01-01T00:00:00.000Z'", "text"), ["false"], 1],
    ]) {
      const sample = await database.sampleTable(table, { limit: 5, where: { expression, values } });
      expect(sample.rows, `${expression} in ${values}`).toHaveLength(rows);
    }
  });

  test.runIf(dialect !== "sqlite")(
    "a role made as we print it may do that and no more",
    async () => {
      const { product, database } = await open();
      const username = `sample_${randomBytes(6).toString("hex")}`;
      const privileges = [
        { table: "order", select: ["id", "isPaid"], update: ["isPaid"] },
        { table: "seats", select: "all", update: "all", addsRows: true },
      ];
      await product.run(database.dialect.createRole(username, privileges).join("\n"));
      const own = connected(
        Object.assign(new URL(product.url), { username, password: "CHOOSE_A_PASSWORD" }).href,
      );

      const tables = await own.tables();
      expect(tables.map(({ columns }) => columns.length)).toEqual([2, 3]);
      expect((await own.sampleTable(tables[0], { limit: 1 })).rows).toEqual([
        { id: UUID, isPaid: "true" },
      ]);
      await own.write(async (transaction) => {
        await transaction.update("order", { id: UUID }, { isPaid: false });
        expect(await transaction.lock("order", { id: UUID }, ["isPaid"])).toHaveLength(1);
        expect(await transaction.insert("seats", { code: "new" })).toBe("2");
        expect(await transaction.describeTable("seats")).toMatchObject({ mayAddAndRemove: true });
        expect(await transaction.describeTable("order")).toMatchObject({ mayAddAndRemove: false });
      });
      const statement = translated(dialect, `update "order" set tier = :plan`);
      await expect(own.write(({ check }) => check(statement))).rejects.toMatchObject({
        kind: "schema",
      });
    },
  );

  test.runIf(dialect !== "sqlite")("a role that may only read is shown the keys too", async () => {
    const { product, seats } = await open();
    const tables = await connected((await product.addReader()).url).tables();

    expect(tables.at(-1)).toEqual(seats);
  });

  test("a sample of a large table holds old and new rows", async () => {
    const { database } = await openDriver(dialect, numbers(60_000));
    const [table] = await database.tables();
    const { rows } = await database.sampleTable(table, { limit: 200, timeout: 60_000 });

    expect(new Set(rows.map(({ n }) => n)).size).toBe(200);
    expect(new Set(rows.map(({ n }) => Math.ceil(n / 15_000))).size).toBe(4);
  });
});

test("a table outside Postgres's search path is named with its schema", async () => {
  const { database } = await openDriver(
    "postgres",
    "create schema billing; create table billing.seats as select 1 as id",
  );
  const [table] = await database.tables();

  expect(table.name).toBe("billing.seats");
  expect((await database.sampleTable(table, { limit: 1 })).rows).toEqual([{ id: "1" }]);
});
