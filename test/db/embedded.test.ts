import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { expect, onTestFinished, test } from "vitest";
import { useEmbeddedPostgres } from "#db/embedded/launcher.ts";
import { isAlive } from "#db/embedded/processes.ts";
import { migrate } from "#db/migrate.ts";
import { createDatabase } from "#test/support/database.ts";

function scratchFolder() {
  const parent = mkdtempSync(join(tmpdir(), "inspector embedded "));
  chmodSync(parent, 0o755);
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  return join(parent, "postgres");
}

async function query(url, text) {
  const sql = postgres(url, { max: 1 });
  try {
    return [...(await sql.unsafe(text))];
  } finally {
    await sql.end();
  }
}

const pidFile = (folder) => join(folder, "data/postmaster.pid");

test("two users share one server, and the last to leave stops it", async () => {
  const folder = scratchFolder();
  const [first, second] = await Promise.all([
    useEmbeddedPostgres(folder),
    useEmbeddedPostgres(folder),
  ]);

  await first.release();
  expect(await query(second.url, "show server_encoding")).toEqual([{ server_encoding: "UTF8" }]);

  await second.release();
  expect(existsSync(pidFile(folder))).toBe(false);
});

test("data is there again after kill -9 of the application, and of Postgres", async () => {
  const folder = scratchFolder();
  const script = `
    import { useEmbeddedPostgres } from "#db/embedded/launcher.ts";
    console.log((await useEmbeddedPostgres(process.argv[1])).url);
    setInterval(() => {}, 1000);`;
  const child = spawn(process.execPath, [
    "--import",
    "tsx",
    "--input-type=module",
    "-e",
    script,
    folder,
  ]);
  const [url] = await once(child.stdout, "data");
  await query(String(url).trim(), "create table kept as select 7 as n");
  child.kill("SIGKILL");
  await once(child, "exit");

  const afterAppKill = await useEmbeddedPostgres(folder);
  expect(await query(afterAppKill.url, "table kept")).toEqual([{ n: 7 }]);

  const postmaster = Number.parseInt(readFileSync(pidFile(folder), "utf8"), 10);
  process.kill(postmaster, "SIGKILL");
  await expect.poll(() => isAlive(postmaster)).toBe(false);
  const afterPostgresKill = await useEmbeddedPostgres(folder);
  expect(await query(afterPostgresKill.url, "table kept")).toEqual([{ n: 7 }]);

  await afterAppKill.release();
  await afterPostgresKill.release();
  expect(existsSync(pidFile(folder))).toBe(false);
});

test("replicas that migrate at once all succeed, and add nothing to the public schema", async () => {
  const url = await createDatabase({ empty: true });

  await Promise.all([migrate(url), migrate(url), migrate(url)]);

  expect(
    await query(url, "select distinct schemaname from pg_stat_user_tables order by 1"),
  ).toEqual([{ schemaname: "inspector" }, { schemaname: "inspector_jobs" }]);
});
