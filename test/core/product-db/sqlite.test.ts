import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { applyEdits, undoEdits } from "#app/core/product-db/edits.server.ts";
import { createProductDatabaseOn } from "#test/support/product.ts";
import { connected, ENDLESS, numbers, openDriver } from "./dialects.ts";

const QUERY = "select id as account_id, plan from users";
const USERS =
  "create table users (id integer primary key, plan text); insert into users values (1, 'free')";
const LATER = "2031-05-06T07:08:09.000Z";
const MILLISECONDS = Date.parse(LATER);

const open = (tables) => openDriver("sqlite", tables);

test("a time or a flag is written in the form that the product uses, and put back", async () => {
  const forms = [
    // The column's type, its value in this row and in another, what is written, and what is stored.
    ["integer", 1800000000, null, LATER, MILLISECONDS / 1000],
    ["integer", null, 1800000000000, LATER, MILLISECONDS],
    ["", 1800000000, null, LATER, MILLISECONDS / 1000],
    ["datetime", 1800000000000, "'2027-01-01 00:00:00'", LATER, MILLISECONDS],
    ["datetime", "'2027-01-01 00:00:00'", 1800000000000, LATER, "2031-05-06 07:08:09"],
    ["datetime", "'2027-01-01T00:00:00.000Z'", 1800000000000, LATER, LATER],
    ["datetime", null, "'2027-01-01T00:00:00.000+00:00'", LATER, "2031-05-06T07:08:09.000+00:00"],
    ["datetime", null, null, LATER, "2031-05-06 07:08:09"],
    ["date", "'2027-01-01'", null, LATER, "2031-05-06"],
    ["bigint", null, null, LATER, MILLISECONDS],
    ["boolean", 0, null, true, 1],
    ["boolean", null, "'f'", true, "t"],
  ];
  const { product, database } = await open(`
    create table teams (created_by bigint, created_at bigint);
    insert into teams values (7, 1800000000000);
    create table users (id integer primary key, ${forms.map(([type], at) => `c${at} ${type}`)});
    insert into users values (1, ${forms.map((form) => String(form[1]))}),
      (2, ${forms.map((form) => String(form[2]))})`);
  const before = await product.contents();
  const set = Object.fromEntries(forms.map((form, at) => [`c${at}`, form[3]]));

  const applied = await database.write((own) =>
    applyEdits(own, [{ table: "users", where: { id: 1 }, set }]),
  );
  expect(await product.values("select * from users where id = 1")).toEqual([
    [1, ...forms.map((form) => form[4])],
  ]);

  await database.write((own) => undoEdits(own, applied));
  expect(await product.contents()).toEqual(before);
});

test("a statement's time takes its column's form too, and is refused if nothing shows which", async () => {
  const { product, database } = await open(`create table users (id, ends integer, unused integer);
    insert into users values (1, 1800000000, null)`);
  const run = (sql) =>
    database.write((own) => own.run(sql, { period_end: LATER, account_id: "1" }));

  await run("update users set [ends] = :period_end where id = :account_id");
  await run("insert into users (id, ends) values (max(1, 2), :period_end)");
  await expect(run("update users set unused = :period_end")).rejects.toThrow(
    "seconds or milliseconds",
  );
  await expect(run("update or replace users set id = 2")).rejects.toThrow("must be one update");
  await expect(run("update users set id = 2; delete from users")).rejects.toThrow(
    "must be one update",
  );
  expect(await product.values("select ends from users")).toEqual([
    [MILLISECONDS / 1000],
    [MILLISECONDS / 1000],
  ]);
});

test("times of every form in one column are sampled and compared as times", async () => {
  const { database } = await open(`create table users (ends datetime); insert into users values
    ('${LATER}'), ('2031-05-06 07:08:09'), (${MILLISECONDS}), (${MILLISECONDS / 1000}),
    ('2020-01-01 00:00:00'), (1600000000000), (1600000000), (null)`);
  const [table] = await database.tables();
  const where = { expression: database.dialect.isFuture("ends", "time"), values: ["true"] };

  expect((await database.sampleTable(table, { limit: 9, where })).rows).toEqual(
    Array(4).fill({ ends: LATER }),
  );
});

test("a missing file is not made, and one that is no database is an outage", async () => {
  const { path } = await createProductDatabaseOn("sqlite");
  const database = connected(`file:${path}.other`);

  await expect(database.describe(QUERY)).rejects.toThrow(`no file at ${path}.other`);
  await expect(database.write(async () => {})).rejects.toThrow("no file");
  expect(existsSync(`${path}.other`)).toBe(false);

  writeFileSync(`${path}.other`, "Some text that is long enough to be taken for a header.");
  await expect(database.describe(QUERY)).rejects.toMatchObject({
    kind: "outage",
    message: expect.stringContaining("not a database"),
  });
});

test("a file that the product has locked is an outage until it lets go", async () => {
  const { product, read } = await open(`pragma journal_mode = delete; ${USERS}`);

  await product.run("begin exclusive; update users set plan = 'pro'");
  await expect(read(QUERY, "1")).rejects.toMatchObject({
    kind: "outage",
    message: expect.stringContaining("locked"),
  });
  await product.run("commit");
  expect(await read(QUERY, "1")).toMatchObject([{ plan: "pro" }]);
});

test("a read does not wait for the product's open write, and sees it once committed", async () => {
  const { product, read } = await open(USERS);

  await product.run("begin immediate; update users set plan = 'pro'");
  expect(await read(QUERY, "1")).toMatchObject([{ plan: "free" }]);
  await product.run("commit");
  expect(await read(QUERY, "1")).toMatchObject([{ plan: "pro" }]);
});

test("no lock is left on the file after a check, a failure or a read", async () => {
  const { product, database, read } = await open(`pragma journal_mode = delete; ${USERS}`);

  await database.write(({ check }) => check("update users set plan = :plan"));
  await expect(database.write(({ insert }) => insert("users", { id: 1 }))).rejects.toThrow();
  await expect(read(`${QUERY} where json(plan)`, "1")).rejects.toThrow("malformed");
  await database.fullScans(await database.describe(QUERY), "1");
  await read(QUERY, "1");

  await product.run("pragma busy_timeout = 0; update users set plan = 'pro'");
  expect(await read(QUERY, "1")).toMatchObject([{ plan: "pro" }]);
});

test("a file that is replaced is read anew, and a write to the old one fails", async () => {
  const { product, database, read } = await open(`pragma journal_mode = delete; ${USERS}`);
  const restored = `${product.path}.restored`;
  await product.run(`vacuum into '${restored}'; update users set plan = 'old'`);
  expect(await read(QUERY, "1")).toMatchObject([{ plan: "old" }]);

  const writing = database.write(async () => renameSync(restored, product.path));
  await expect(writing).rejects.toMatchObject({ kind: "conflict" });
  expect(await read(QUERY, "1")).toMatchObject([{ plan: "free" }]);

  rmSync(product.path);
  await expect(read(QUERY, "1")).rejects.toThrow("no file");
});

test("an endless query holds up neither the event loop nor another read", async () => {
  const { database, read } = await open(`${numbers(1000)}; ${USERS}`);
  const source = await database.describe(ENDLESS);
  const endless = database.sample(source, 5).catch((error) => error.message);

  expect(await read(QUERY, "1")).toHaveLength(1);
  await database.close();
  expect(await endless).toContain("closed");
});

test("text that is not UTF-8 fails its own read alone, and a broken view is left out", async () => {
  const { database, read } =
    await open(`${USERS}; insert into users values (2, cast(x'61ff' as text));
    create view broken as select * from gone`);

  await expect(read(QUERY, "2")).rejects.toThrow("not valid UTF-8");
  expect(await read(QUERY, "1")).toHaveLength(1);
  expect((await database.tables()).map(({ name }) => name)).toEqual(["users"]);
});

test("ids that cannot be paged through stop a pass, rather than be skipped or repeated", async () => {
  const { pass } = await open("create table users (id); insert into users values (1), ('2'), (3)");

  await expect(pass("select id as account_id from users")).rejects.toThrow("by its own id");
  expect(await pass("select cast(id as text) as account_id from users")).toHaveLength(3);
});
