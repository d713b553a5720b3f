import { join, resolve } from "node:path";
import { Registry } from "prom-client";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector, Mode } from "#app/platform/runtime/inspector.ts";
import { createLog } from "#app/platform/runtime/log.server.ts";
import { createResources } from "#app/platform/runtime/resources.ts";
import type { Settings } from "#app/platform/runtime/settings.ts";
import { openPool } from "#db/client.ts";
import { defaultDataFolder } from "#db/embedded/default-folder.ts";
import { type EmbeddedPostgres, useEmbeddedPostgres } from "#db/embedded/launcher.ts";
import { migrate } from "#db/migrate.ts";
import { LISTENERS } from "./listeners.ts";
import { MODULES } from "./modules.ts";

export interface OpenInspector extends Inspector {
  close(): Promise<void>;
}

export const dataFolder = (settings: Settings): string =>
  resolve(settings.DATA_DIR ?? defaultDataFolder());

export interface OpenOptions {
  mode?: Mode;
  now?: () => Date;
  /** For a copy of a migrated database, where finding nothing to do would take three connections. */
  isMigrated?: boolean;
}

/** Connects and migrates. Serves nothing and runs no job. */
export async function openInspector(
  settings: Settings,
  { mode = modeOf(settings), now = () => new Date(), isMigrated = false }: OpenOptions = {},
): Promise<OpenInspector> {
  const database = await findDatabase(settings);
  try {
    if (!isMigrated) await migrate(database.url);
  } catch (error) {
    await database.release();
    const name = settings.DATABASE_URL ? "the database at DATABASE_URL" : "the embedded database";
    throw new Error(`Could not prepare ${name}: ${describeError(error)}`);
  }

  const pool = openPool(database.url, settings.DATABASE_POOL_SIZE);
  const inspector: OpenInspector = {
    db: pool.db,
    postgres: pool.client,
    settings: { ...settings, DATABASE_URL: database.url },
    mode,
    now,
    ...processParts(settings, () => inspector),

    async close() {
      await inspector.resources.close();
      await pool.close();
      await database.release();
    },
  };
  return inspector;
}

/** For commands that read only Stripe and the product, and must work while our database does not. */
export function openWithoutDatabase(settings: Settings): OpenInspector {
  const absent = (): never => {
    throw new Error("This command has no connection to the inspector's database.");
  };

  const inspector: OpenInspector = {
    get db() {
      return absent();
    },
    get postgres() {
      return absent();
    },
    settings: { ...settings, DATABASE_URL: "" },
    mode: modeOf(settings),
    now: () => new Date(),
    ...processParts(settings, () => inspector),
    close: () => inspector.resources.close(),
  };
  return inspector;
}

const processParts = (
  settings: Settings,
  root: () => Inspector,
): Pick<Inspector, "log" | "metrics" | "modules" | "listeners" | "resources"> => ({
  log: createLog(settings.LOG_LEVEL),
  metrics: new Registry(),
  modules: MODULES,
  listeners: LISTENERS,
  resources: createResources(root),
});

const modeOf = (settings: Settings): Mode =>
  settings.STRIPE_SECRET_KEY?.includes("_test_") ? "test" : "live";

async function findDatabase(settings: Settings): Promise<EmbeddedPostgres> {
  if (settings.DATABASE_URL) return { url: settings.DATABASE_URL, release: async () => {} };
  return useEmbeddedPostgres(join(dataFolder(settings), "postgres"));
}
