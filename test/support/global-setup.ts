import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { useEmbeddedPostgres } from "#db/embedded/launcher.ts";
import { migrate } from "#db/migrate.ts";
import { offerMysql } from "./mysql-server.ts";
import { createDatabaseOn, onServer, TEMPLATE } from "./postgres-server.ts";
import { findBrowser } from "./shared-browser.ts";

/** One Postgres for the run, with a migrated template that each test copies. */
export default async function setup(project) {
  process.env.CHROME_PATH = await findBrowser();

  const folder = mkdtempSync(join(tmpdir(), "inspector-test-"));
  chmodSync(folder, 0o755);

  const postgres = await useEmbeddedPostgres(join(folder, "postgres"), {
    fsync: "off",
    full_page_writes: "off",
    // No test database lives long enough to gain from it.
    autovacuum: "off",
    max_connections: "600",
    // Each test opens a dozen connections, and each would hash the password 4,096 times.
    scram_iterations: "1",
  });
  const mysql = await offerMysql(join(folder, "mysql"));
  const teardown = async () => {
    await mysql.stop();
    await postgres.release();
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    // `initdb` stored the password with the default count of iterations.
    const { password } = new URL(postgres.url);
    await onServer(postgres.url, `alter role current_user password '${password}'`);
    await migrate(await createDatabaseOn(postgres.url, TEMPLATE, "template0"));
  } catch (error) {
    await teardown();
    throw error;
  }
  project.provide("postgresUrl", postgres.url);
  project.provide("mysqlUrl", mysql.url);
  return teardown;
}
