// What `ProductDatabase` promises, held against every driver.
import { expect, test } from "vitest";
import { applyEdits, undoEdits } from "#app/core/product-db/edits.server.ts";
import { readFlag, readTime } from "#app/core/product-db/stored-values.ts";
import { ENDLESS, numbers, onEachDialect, openDriver, translated } from "./dialects.ts";

const UUID = "0b9f6c1e-7a51-4c0e-9d43-2f1a5b6c7d8e";
const QUERY = "select id as account_id, plan from users";
const LATER = "2031-05-06T07:08:09.000Z";

onEachDialect((dialect) => {
  const open = (tables) => openDriver(dialect, translated(dialect, tables));
  const uuid = dialect === "postgres" ? `'${UUID}'` : `x'${UUID.replaceAll("-", "")}'`;
  const caseless = dialect === "sqlite" ? "text collate nocase" : "varchar(40)";

  test.each([
    ["int", "(7), (0)", "7", ["7abc", "acme", "07", "7.0", " 7", "", "9".repeat(30)]],
    ["bigint", "(9007199254740993), (9007199254740992)", "9007199254740993", ["9007199254740994"]],
    ["uuid", `(${uuid})`, UUID, [UUID.toUpperCase(), "7", "acme"]],
    [caseless, "('Acme'), ('ACME'), ('7up')", "Acme", ["acme", "Acme ", "Ácme", "7", "0"]],
    [
      "varchar(40)",
      "('o''b ?, :x'), ('b')",
      "o'b ?, :x",
      ["' or true -- ", "\\' or true -- ", "%"],
    ],
  ])(
    "a key of %s reads and writes its own row, and no other id does",
    async (type, rows, id, others) => {
      const { product, database, read } = await open(
        `create table users (id ${type}, plan text); insert into users (id) values ${rows}`,
      );
      await database.write(async (transaction) => {
        await transaction.update("users", { id }, { plan: "pro" });
      });
      for (const other of others) {
        // Postgres refuses such an id, or reads it as the key. It is only ever given one that it gave.
        if (dialect === "postgres") continue;
        await database.write(({ update }) => update("users", { id: other }, { plan: "wrong" }));
      }

      expect(await read(QUERY, id)).toEqual([{ account_id: id, plan: "pro" }]);
      expect(await read(QUERY, ...others)).toEqual([]);
      expect(await product.values("select plan from users where plan is not null")).toEqual([
        ["pro"],
      ]);
    },
  );

  test("a key that the query works out is found too", async () => {
    const { read, pass } = await open(
      "create table users (id int); insert into users values (7), (10)",
    );
    const query = "select coalesce(id, 0) as Account_Id from users; -- it's all of them;";

    expect(await read(query, "7")).toEqual([{ account_id: "7" }]);
    expect(await pass(query)).toEqual([
      ["7", 1],
      ["10", 1],
    ]);
  });

  test("a pass reads each account once and whole, wherever a page ends", async () => {
    const { database, pass } = await open(`${numbers(2001)};
      create table users (id ${caseless}, n int);
      insert into users select concat('a', n), n from numbers;
      insert into users select concat('A', n), n from numbers;
      insert into users select concat('a', n), n from numbers;
      insert into users values (null, 0)`);
    const query = "select id as account_id from users";
    const accounts = await pass(query);

    expect(accounts).toHaveLength(4002);
    expect(accounts.filter(([id, rows]) => rows !== (id.startsWith("a") ? 2 : 1))).toEqual([]);
    expect(await database.count(await database.describe(query))).toEqual({
      accounts: 4002,
      rowsWithoutId: 1,
    });
    expect(await pass("select 9007199254740992 + n as account_id from users")).toHaveLength(2002);
  });

  test("customers are shared only if their ids are the very same", async () => {
    const { database } = await open(`create table users (id ${caseless}, customer ${caseless});
      insert into users values ('a', 'cus_One'), ('A', ' cus_One'), ('b', 'cus_Two'),
        ('b', 'cus_Two'), ('c', 'cus_TWO'), ('d', 'acct_1'), ('e', ''), ('f', '')`);
    const source = await database.describe(
      "select id as account_id, customer as stripe_customer_id from users",
    );
    const holders = async (ids) =>
      Object.fromEntries(
        [...(await database.customerHolders(source, ids))].map(([id, all]) => [id, all.sort()]),
      );

    expect(await holders()).toEqual({ cus_One: ["A", "a"], acct_1: ["d"] });
    expect(await holders(["cus_Two", "cus_one"])).toEqual({ cus_Two: ["b"] });
    expect(await holders([])).toEqual({});
    expect(await database.accountsNaming(source, "stripe_customer_id", ["cus_TWO"])).toEqual(["c"]);
  });

  test("a read that can use no index names the table that it reads whole", async () => {
    const { database } = await open(`${numbers(2000)};
      create table users (id int primary key, plan text);
      create table seats (owner int, plan text);
      insert into users select n, 'pro' from numbers; insert into seats select * from users`);
    const scans = async (query) => database.fullScans(await database.describe(query), "7");

    expect(await scans(QUERY)).toBeNull();
    expect(await scans("select id + 0 as account_id, plan from users")).toEqual(["users"]);
    expect(
      await scans("select id as account_id, seats.plan from users left join seats on owner = id"),
    ).toEqual(["seats"]);
  });

  test("a wrong name is the catalogue's fault, and a refused value changes nothing", async () => {
    const { product, database } = await open(`create table users (id int, plan text not null);
      insert into users values (1, 'free')`);

    for (const query of ["select id from users", `${QUERY}s`, `${QUERY} where nope`, "selec"]) {
      await expect(database.describe(query), query).rejects.toMatchObject({ kind: "schema" });
    }
    const refused = database.write(async ({ update }) => {
      await update("users", { id: 1 }, { plan: "pro" });
      await update("users", { id: 1 }, { plan: null });
    });
    await expect(refused).rejects.toMatchObject({ kind: "rejected" });
    await database.write(({ check }) =>
      check("update users set plan = :plan where id = :account_id"),
    );
    await expect(
      database.write(({ check }) => check("update users set nope = :plan")),
    ).rejects.toMatchObject({ kind: "schema" });
    expect(await product.values("select plan from users")).toEqual([["free"]]);
  });

  test("a slow query is given up while we go on working, and the next one runs", async () => {
    const { database, read } = await open(`${numbers(1000)}; create view slow as ${ENDLESS}`);
    const slow = (await database.tables()).find(({ isView }) => isView);
    const sampling = database.sampleTable(slow, { limit: 5, timeout: 300 });

    await expect(sampling).rejects.toMatchObject({
      kind: "outage",
      message: expect.stringMatching(/time/),
    });
    expect(await read("select n as account_id from numbers", "7")).toHaveLength(1);
  });

  test("a flag and a time are written as their columns hold them, and put back exactly", async () => {
    const { product, database, read } = await open(`
      create table users (id int primary key, paid boolean, ends timestamp(6), seats int, note text);
      create table passes (id serial primary key, owner int);
      insert into users values (1, false, '2020-01-02 03:04:05.678901', null, null)`);
    const before = await product.contents();

    const applied = await database.write((transaction) =>
      applyEdits(transaction, [
        { table: "users", where: { id: "1" }, set: { paid: true, ends: LATER, seats: 5, note: 5 } },
        { table: "passes", set: { owner: "1" } },
      ]),
    );
    const [row] = await read(
      "select id as account_id, paid as has_access, ends as period_end, note as name from users",
      "1",
    );
    expect([readFlag(row.has_access), readTime(row.period_end).at, row.name]).toEqual([
      true,
      LATER,
      "5",
    ]);
    expect(await product.values("select owner from passes")).toEqual([[1]]);

    await database.write((transaction) => undoEdits(transaction, applied));
    expect(await product.contents()).toEqual(before);
  });

  test("a statement is told how many rows it touched, changed or not", async () => {
    const { database } = await open(`create table users (id int primary key, plan text);
      insert into users values (1, 'pro'), (2, 'pro')`);
    const touched = (sql) =>
      database.write(({ run }) => run(sql, { plan: "pro", account_id: "1" }));
    const onConflict = dialect === "mysql" ? "duplicate key update" : "conflict (id) do update set";

    expect(await touched("update users set plan = :plan where id = :account_id -- :nope")).toBe(1);
    expect(await touched("update users set plan = :plan where plan <> ':nope?'")).toBe(2);
    expect(await touched("update users set plan = :plan where id = 3")).toBe(0);
    expect(
      await touched(
        `insert into users (id, plan) values (:account_id, :plan) on ${onConflict} plan = 'x'`,
      ),
    ).toBe(1);
  });

  // SQLite lets nobody else write until we have finished.
  test.runIf(dialect !== "sqlite")(
    "if the product changes the row meanwhile, it is we who fail",
    async () => {
      const { product, database } = await open(`create table users (id int primary key, plan text);
      insert into users values (1, 'free')`);
      const source = await database.describe(QUERY);

      const writing = database.write(async ({ read, run }) => {
        await read(source, "1");
        await product.run("update users set plan = 'team'");
        await run("update users set plan = :plan where id = 1", { plan: "pro" });
      });

      await expect(writing).rejects.toMatchObject({ kind: "conflict" });
      expect(await product.values("select plan from users")).toEqual([["team"]]);
    },
  );

  test("a write gives up on a row that the product holds, and many at once all get through", async () => {
    const { product, database } = await open(`${numbers(12)};
      create table users (id int primary key, plan text); insert into users (id) select n from numbers`);
    const source = await database.describe(QUERY);
    const write = (id) =>
      database.write(async ({ read, update }) => {
        await read(source, id);
        await update("users", { id }, { plan: "pro" });
      });

    const holder = dialect === "postgres" ? await product.sql.reserve() : null;
    const run = (sql) => (holder ? holder.unsafe(sql) : product.run(sql));
    await run("begin; update users set plan = 'held' where id = 1");
    await expect(write("1")).rejects.toThrow(/lock/i);
    await run("rollback");
    holder?.release();

    await Promise.all(Array.from({ length: 12 }, (_, at) => write(String(at + 1))));
    expect(await product.values("select distinct plan from users")).toEqual([["pro"]]);
  });
});
