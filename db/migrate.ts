import { sql } from "drizzle-orm";
import { migrate as applyMigrations } from "drizzle-orm/postgres-js/migrator";
import { Logger, runMigrations as migrateJobQueue } from "graphile-worker";
import { type Database, openPool } from "./client.ts";
import { packagePath } from "./package-path.ts";

/** Apart from graphile-worker's default, which the product may be using in the same database. */
export const JOB_SCHEMA = "inspector_jobs";

const OLDEST_POSTGRES = 15;

export async function migrate(url: string): Promise<void> {
  // One connection, so that the session lock covers every statement. Closing it unlocks.
  const { db, close } = openPool(url, 1);
  try {
    await requireSupportedServer(db);
    await db.execute(sql`select pg_advisory_lock(hashtext('inspector.migrate'))`);
    await migrateJobQueue({
      connectionString: url,
      schema: JOB_SCHEMA,
      logger: new Logger(() => () => {}),
    });
    await applyMigrations(db, {
      migrationsFolder: packagePath("db/migrations"),
      migrationsSchema: "inspector",
      migrationsTable: "migrations",
    });
  } finally {
    await close();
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
