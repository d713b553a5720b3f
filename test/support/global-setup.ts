import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { useEmbeddedPostgres } from "#db/embedded/launcher.ts";
import { migrate } from "#db/migrate.ts";
import { createDatabaseOn, TEMPLATE } from "./postgres-server.ts";

/** One Postgres for the run, with a migrated template that each test copies. */
export default async function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "inspector-test-"));
  chmodSync(folder, 0o755);

  const postgres = await useEmbeddedPostgres(join(folder, "postgres"), {
    fsync: "off",
    full_page_writes: "off",
    max_connections: "600",
  });
  const teardown = async () => {
    await postgres.release();
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    await migrate(await createDatabaseOn(postgres.url, TEMPLATE, "template0"));
  } catch (error) {
    await teardown();
    throw error;
  }
  project.provide("postgresUrl", postgres.url);
  return teardown;
}
