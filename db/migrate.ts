import { sql } from "drizzle-orm";
import { migrate as applyMigrations } from "drizzle-orm/postgres-js/migrator";
import { Logger, runMigrations as migrateJobQueue } from "graphile-worker";
import { type Database, openPool } from "./client.ts";
import { openQueuePool } from "./job-queue.ts";
import { packagePath } from "./package-path.ts";

const OLDEST_POSTGRES = 15;

export async function migrate(url: string): Promise<void> {
  // One connection holds the lock while the other migrates. The lock is a transaction's, because
  // a pooler would keep a session's lock long after this process had gone.
  const { db, close } = openPool(url, 2);
  const queue = openQueuePool(url, 2);
  try {
    await requireSupportedServer(db);
    await db.transaction(async (lock) => {
      await lock.execute(sql`set local idle_in_transaction_session_timeout = 0`);
      await lock.execute(sql`select pg_advisory_xact_lock(hashtext('inspector.migrate'))`);

      await migrateJobQueue({ ...queue.options, logger: new Logger(() => () => {}) });
      await applyMigrations(db, {
        migrationsFolder: packagePath("db/migrations"),
        migrationsSchema: "inspector",
        migrationsTable: "migrations",
      });
    });
  } finally {
    await Promise.all([close(), queue.close()]);
  }
}

async function requireSupportedServer(db: Database): Promise<void> {
  const [server] = await db.execute<{ major: number }>(
    sql`select current_setting('server_version_num')::int / 10000 as major`,
  );
  if (server && server.major < OLDEST_POSTGRES) {
    throw new Error(`Postgres ${OLDEST_POSTGRES} or newer is needed; this is ${server.major}.`);
  }
}
