import { once } from "node:events";
import { createServer, connect as dial } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { applyEdits, undoEdits } from "#app/core/product-db/edits.server.ts";
import { toProductAccount } from "#app/core/product-db/product-account.ts";
import { catalogOf } from "#test/support/catalog.ts";
import { mysqlServer } from "#test/support/product-databases.ts";
import { connected, ENDLESS, numbers, onEachDialect, openDriver } from "./dialects.ts";

const UUID = "0b9f6c1e-7a51-4c0e-9d43-2f1a5b6c7d8e";
const LATER = "2031-05-06T07:08:09.000Z";

const open = (tables) => openDriver("mysql", tables);

/** Passes connections on to the test's server, and keeps what the client sends. */
async function tapped(url, { offersTls }) {
  const [target, sent] = [new URL(url), []];
  const tap = createServer((client) => {
    const server = dial(Number(target.port), target.hostname);
    server.once("data", (greeting) => {
      // The second byte of the capabilities, which follow the version, an id and a salt.
      if (!offersTls) greeting[greeting.indexOf(0, 5) + 15] &= ~0x08;
      client.write(greeting);
      server.pipe(client);
    });
    client.on("data", (chunk) => sent.push(chunk)).pipe(server);
    for (const socket of [client, server]) socket.on("error", () => {});
  });
  await once(tap.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void tap.close());

  return {
    url: Object.assign(new URL(url), { hostname: "localhost", port: tap.address().port }).href,
    sent: () => Buffer.concat(sent.splice(0)).toString(),
  };
}

onEachDialect(() => {
  const QUERY = "select id as account_id from users";

  test("an address that asks for TLS is encrypted or refused, never sent in the clear", async () => {
    const { product } = await open("create table users (id int)");
    const { certificate } = await mysqlServer();
    const [secure, plain] = [
      await tapped(product.url, { offersTls: true }),
      await tapped(product.url, { offersTls: false }),
    ];
    const outcome = async ({ url, sent }, options) => {
      const problem = await connected(`${url}?${options}`)
        .describe(QUERY)
        .then(() => null, String);
      return problem ?? (sent().includes("account_id") ? "clear" : "encrypted");
    };

    for (const [options, expected] of [
      ["ssl-mode=REQUIRED", /^encrypted/],
      ["sslmode=require", /^encrypted/],
      ["sslaccept=accept_invalid_certs", /^encrypted/],
      [`ssl-mode=VERIFY_CA&ssl-ca=${certificate}`, /^encrypted/],
      [`sslcert=${certificate}`, /^encrypted/],
      [`ssl-mode=VERIFY_IDENTITY&ssl-ca=${certificate}`, /localhost. is not cert's CN: sample/],
      ["ssl-mode=VERIFY_CA", /self.signed/],
      ["sslaccept=strict", /self.signed/],
      ["ssl=true", /self.signed/],
    ]) {
      expect(await outcome(secure, options), options).toMatch(expected);
      expect(await outcome(plain, options), options).toContain("does not offer it");
      expect(plain.sent(), options).toBe("");
    }

    expect(await outcome(secure, "")).toBe("encrypted");
    expect(await outcome(plain, "allowPublicKeyRetrieval=true")).toBe("clear");
    expect(await outcome(secure, "ssl-mode=DISABLED&allowPublicKeyRetrieval=true")).toBe("clear");
  });

  test("without TLS, MySQL's refusal of a first sign-in says what to do", async () => {
    const { product } = await open("create table users (id int)");
    const { isMariadb } = await mysqlServer();
    const url = `${(await product.addReader()).url}?ssl-mode=DISABLED`;
    const signIn = (address) =>
      connected(address)
        .describe(QUERY)
        .then(() => "signed in", String);

    expect(await signIn(url)).toContain(isMariadb ? "signed in" : "Use TLS, or on a network");
    expect(await signIn(`${url}&allowPublicKeyRetrieval=true`)).toBe("signed in");
  });

  test("a wrong password or database is an outage, and shows no password", async () => {
    const { product } = await open("create table users (id int)");
    for (const url of [product.url.replace(":sample@", ":not-it@"), `${product.url}_gone`]) {
      const failure = await connected(url)
        .describe(QUERY)
        .catch((error) => error);
      expect(failure.kind).toBe("outage");
      expect(failure.message).not.toContain("not-it");
    }
  });

  test("a query cannot write, though the address allows several statements", async () => {
    const { product } = await open(`create table users (id int); insert into users values (1);
      create function touch() returns int deterministic begin delete from notes; return 1; end;
      create table notes (id int); insert into notes values (1)`);
    const database = connected(`${product.url}?multipleStatements=true`);
    const sample = async (query) => database.sample(await database.describe(query), 1);

    await expect(sample("select touch() as account_id from users")).rejects.toThrow(/READ ONLY/);
    await expect(
      sample(`${QUERY}) as one; drop table notes; select * from (${QUERY}`),
    ).rejects.toThrow(/syntax/);
    expect(await product.query("select * from notes")).toHaveLength(1);
  });

  test("zero dates, bits and large numbers are read for what they mean, and put back", async () => {
    const { product, database, read } = await open(`set sql_mode = '';
      create table users (id bigint unsigned primary key, paid bit(1), tier enum('1', '0'),
        ends datetime not null, trial date);
      insert into users values (18446744073709551615, 0, '0', '0000-00-00', '2026-00-00')`);
    const [id, before] = ["18446744073709551615", await product.contents()];
    const account = async () =>
      toProductAccount(
        catalogOf(),
        id,
        await read(
          `select id as account_id, paid as has_access, tier as plan, ends as period_end,
          trial as trial_end from users`,
          id,
        ),
      );

    expect(await account()).toMatchObject({
      rows: [{ hasAccess: false, periodEnd: null }],
      unreadable: [{ column: "trial_end", value: "2026-00-00" }],
    });
    const set = { paid: true, tier: 1, ends: LATER, trial: LATER };
    const applied = await database.write((own) =>
      applyEdits(own, [{ table: "users", where: { id }, set }]),
    );
    expect((await account()).rows).toMatchObject([
      { hasAccess: true, plan: "1", periodEnd: { at: LATER } },
    ]);

    await database.write((own) => undoEdits(own, applied));
    expect(await product.contents()).toEqual(before);
  });

  test("sums, comparisons and numbers in JSON are read exactly", async () => {
    const { read } = await open(`create table users (id int, seats decimal(20), data json);
      insert into users values (1, 9007199254740993, '{"paid": false, "team": 9007199254740993}')`);
    const query = `select id as account_id, sum(seats) as quantity, count(*) as usage_projects,
      id = 2 as has_access, json_extract(min(concat(data)), '$.team') as name from users group by id`;

    expect(await read(query, "1")).toEqual([
      {
        account_id: "1",
        quantity: "9007199254740993",
        usage_projects: "1",
        has_access: "0",
        name: "9007199254740993",
      },
    ]);
  });

  test("a read gives up on a locked table, and leaves nothing open on the server", async () => {
    const { product, database, read } = await open(
      "create table users (id int); insert into users values (1)",
    );
    const source = await database.describe(QUERY);

    await product.run("lock tables users write");
    await expect(database.read(source, ["1"])).rejects.toMatchObject({ kind: "outage" });
    await product.run("unlock tables");
    expect(await read(QUERY, "1")).toHaveLength(1);

    // A transaction that was left open would hold up this migration.
    await product.run("set lock_wait_timeout = 5; alter table users add plan text");
  });

  test("a timestamp is read and written in UTC, and ends in 2038 at the latest", async () => {
    const { product, database, read } =
      await open(`create table users (id int, ends timestamp null);
      insert into users values (1, from_unixtime(1800000000))`);
    const ends = async () =>
      (await read("select id as account_id, ends as period_end from users", "1"))[0].period_end;
    const write = (period_end) =>
      database.write(({ run }) => run("update users set ends = :period_end", { period_end }));

    expect(await ends()).toBe("2027-01-15 08:00:00");
    await write(LATER);
    expect(await product.values("select unix_timestamp(ends) from users")).toEqual([
      [Date.parse(LATER) / 1000],
    ]);
    await write("2099-12-31T00:00:00.000Z");
    expect(await ends()).toBe("2038-01-18 00:00:00");
  });

  test("a statement finds a binary key by its uuid, and MySQL's own comments are passed over", async () => {
    const { database } = await open(`create table users (id binary(16), \`the:plan\` text);
      insert into users values (x'${UUID.replaceAll("-", "")}', 'free')`);
    const statement = `update users # it's :nope
      set \`the:plan\` = concat(:plan, 'it\\'s :nope') where id = :account_id`;

    expect(
      await database.write(({ run }) => run(statement, { plan: "pro", account_id: UUID })),
    ).toBe(1);
  });

  test("nothing is written that could not be rolled back", async () => {
    const { product, database } =
      await open(`create table users (id int, plan text) engine = MyISAM;
      create table teams (id int); create view people as select * from users;
      insert into users values (1, 'free'); insert into teams values (1)`);
    const before = await product.contents();

    for (const [work, problem] of [
      [(own) => own.update("users", { id: 1 }, { plan: "pro" }), "uses MyISAM"],
      [(own) => own.describeTable("users"), "uses MyISAM"],
      [
        (own) => own.run("update teams join `users` using (id) set plan = 'pro'", {}),
        "uses MyISAM",
      ],
      [(own) => own.update("people", { id: 1 }, { plan: "pro" }), "is a view"],
      [(own) => own.run("truncate teams", {}), "must be one update"],
      [(own) => own.run("replace into teams values (2)", {}), "must be one update"],
    ]) {
      await expect(database.write(work)).rejects.toThrow(problem);
    }
    expect(await product.contents()).toEqual(before);
  });

  test("a value that does not fit is refused, and a row with an unknown id is not added", async () => {
    const { database } = await open(`create table users (id char(1) default 'a', plan varchar(2),
      tier enum('free'), ends int); insert into users (id) values ('b')`);

    for (const set of [{ plan: "team" }, { tier: "team" }, { tier: true }, { ends: LATER }]) {
      const writing = database.write(({ update }) => update("users", { id: "b" }, set));
      await expect(writing, JSON.stringify(set)).rejects.toMatchObject({ kind: "rejected" });
    }
    await expect(database.write(({ insert }) => insert("users", { plan: "a" }))).rejects.toThrow(
      "not numbered",
    );
  });

  test("a slow write is stopped on the server, which frees its rows", async () => {
    const { product, database } = await open(`${numbers(1000)};
      create table users (id int primary key, plan text); insert into users values (1, 'free')`);
    const slow = `update users set plan = (select count(*) from numbers as a, numbers as b,
      numbers as c, numbers as d where a.n + b.n + c.n + d.n = 7 + users.id) where id = 1`;

    await expect(database.write(({ run }) => run(slow, {}))).rejects.toThrow(/time/);
    expect(await product.values("select plan from users for update")).toEqual([["free"]]);
  });

  test("a connection that dies in mid-query fails it at once", async () => {
    const { product } = await open(numbers(1000));
    const { url, role } = await product.addReader();
    const database = connected(url);
    const endless = database.sample(await database.describe(ENDLESS), 5).catch((error) => error);
    const running = () =>
      product.values(`select id from information_schema.processlist
        where user = '${role}' and info like '%limit 5'`);

    await expect.poll(running).toHaveLength(1);
    await product.run(`kill ${await running()}`);
    expect(await endless).toMatchObject({
      kind: "outage",
      message: expect.not.stringMatching(/time/),
    });
  });

  test("a connection that the server has ended is replaced", async () => {
    const { product } = await open("create table users (id int)");
    const { url, role } = await product.addReader();
    const database = connected(url);
    await database.describe(QUERY);

    const [[id]] = await product.values(
      `select id from information_schema.processlist where user = '${role}'`,
    );
    await product.run(`kill ${id}`);
    await expect.poll(() => database.describe(QUERY)).toMatchObject({ keyType: "integer" });
  });
}, ["mysql"]);
