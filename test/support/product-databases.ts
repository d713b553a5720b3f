// A product's database of each dialect, behind the same few calls. Tests reach it with a client of
// their own, so that no fault of a driver's can hide itself.
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { inject } from "vitest";
import { createDatabase } from "./database.ts";
import { insertRows, wholeTables } from "./tables.ts";

const unique = (prefix) => `${prefix}_${randomBytes(6).toString("hex")}`;

const signedInAs = (url, role) => ({
  role,
  url: Object.assign(new URL(url), { username: role, password: "sample" }).href,
});

async function onPostgres(onEnd) {
  const url = await createDatabase({ empty: true, onEnd });
  const sql = postgres(url, { max: 2, onnotice: () => {} });
  onEnd(() => sql.end({ timeout: 1 }));

  return {
    url,
    sql,
    run: (script) => sql.unsafe(script),
    query: async (text) => [...(await sql.unsafe(text))],
    values: async (text) => [...(await sql.unsafe(text).values())],
    insert: (tables) => insertRows(sql, tables),
    contents: () => wholeTables(sql),

    async put(id, columns = {}) {
      const row = { id, ...columns };
      await sql`insert into users ${sql(row)} on conflict (id) do update set ${sql(row)}`;
    },

    async addReader() {
      const role = unique("reader");
      await sql.unsafe(`create role ${role} login password 'sample';
        grant select on all tables in schema public to ${role}`);
      return signedInAs(url, role);
    },
  };
}

/** The address of the run's server, its certificate, and whether it is MariaDB. */
export async function mysqlServer() {
  const server = await (await fetch(inject("mysqlUrl"))).json();
  if (server.error) throw new Error(server.error);
  return server;
}

async function onMysql(onEnd) {
  const { createConnection } = await import("mysql2/promise");
  const [server, name] = [await mysqlServer(), unique("test")];
  const client = await createConnection({
    uri: server.url,
    ssl: { rejectUnauthorized: false },
    multipleStatements: true,
    supportBigNumbers: true,
    dateStrings: true,
    jsonStrings: true,
  });
  onEnd(() =>
    client.query(`rollback; unlock tables; drop database ${name}`).finally(client.end.bind(client)),
  );
  await client.query(`create database ${name}; use ${name}; set time_zone = '+00:00'`);

  const url = server.url + name;
  const query = async (text, values = []) => (await client.query(text, values))[0];
  return {
    ...withQuestionMarks({
      query,
      tables: "show tables",
      typesOf: async (table) => (await query(`show columns from \`${table}\``)).map(Object.values),
    }),
    url,
    run: query,
    values: async (text) => (await client.query({ sql: text, rowsAsArray: true }))[0],

    async addReader() {
      const role = unique("reader");
      await query(`create user ${role} identified by 'sample'; grant select on * to ${role}`);
      return signedInAs(url, role);
    },
  };
}

async function onSqlite(onEnd) {
  const { default: Database } = await import("libsql");
  const folder = mkdtempSync(join(tmpdir(), "inspector-product-"));
  const path = join(folder, "product.db");
  const client = new Database(path, { timeout: 30_000 });
  onEnd(() => {
    client.close();
    rmSync(folder, { recursive: true, force: true });
  });
  client.exec("pragma journal_mode = wal; pragma synchronous = off");

  const url = `file:${path}`;
  // The client would bind every number as a real.
  const bound = (value) => (Number.isInteger(value) ? BigInt(value) : value);
  const query = async (text, values = []) => client.prepare(text).all(values.map(bound));
  const values = async (text) => client.prepare(text).raw().all();
  return {
    ...withQuestionMarks({
      query,
      tables: "select name from sqlite_schema where type = 'table' and name not like 'sqlite%'",
      typesOf: (table) => values(`select name, lower(type) from pragma_table_info('${table}')`),
    }),
    url,
    path,
    run: async (script) => void client.exec(script),
    values,
    addReader: async () => ({ url }),
  };
}

/** As an ORM would store it: a flag as a digit, an object as JSON, a time as its column wants. */
function stored(value, type) {
  if (typeof value === "boolean") return Number(value);
  if (value === null || Buffer.isBuffer(value)) return value;
  if (value instanceof Date) return stored(value.toISOString(), type);
  if (typeof value === "object") return JSON.stringify(value);

  const isTime = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value);
  if (isTime && /^(datetime|timestamp)/.test(type)) return value.slice(0, 19).replace("T", " ");
  return isTime && /int/.test(type) ? Date.parse(value) : value;
}

function withQuestionMarks({ query, tables, typesOf }) {
  async function columnsOf(table, row) {
    const types = Object.fromEntries(await typesOf(table));
    const given = Object.entries(row).filter(([, value]) => value !== undefined);
    return {
      names: given.map(([name]) => `\`${name}\``),
      values: given.map(([name, value]) => stored(value, types[name])),
    };
  }

  async function insert(rowsByTable) {
    for (const [table, rows] of Object.entries(rowsByTable)) {
      for (const row of [rows || []].flat()) {
        const { names, values } = await columnsOf(table, row);
        await query(`insert into \`${table}\` (${names}) values (${names.map(() => "?")})`, values);
      }
    }
  }

  return {
    query,
    insert,

    async contents() {
      const contents = {};
      for (const [table] of (await query(tables)).map(Object.values)) {
        const rows = await query(`select * from \`${table}\``);
        contents[table] = rows.map((row) => JSON.stringify(row)).sort();
      }
      return contents;
    },

    async put(id, columns = {}) {
      const [row] = await query("select 1 from users where id = ?", [id]);
      if (!row) return insert({ users: { id, ...columns } });

      const { names, values } = await columnsOf("users", { id, ...columns });
      const list = names.map((name) => `${name} = ?`);
      await query(`update users set ${list} where id = ?`, [...values, id]);
    },
  };
}

export const EMPTY_DATABASES = { postgres: onPostgres, mysql: onMysql, sqlite: onSqlite };
