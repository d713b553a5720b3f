import { hash, randomUUID } from "node:crypto";
import { and, eq, gt, lt, sql } from "drizzle-orm";
import { SECOND } from "#app/platform/lib/instants.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { catalogHolders, catalogs } from "#db/schema/catalog.ts";
import type { CatalogSource } from "./document.ts";
import { readCatalogFile } from "./file.server.ts";
import { catalogInForce } from "./store.server.ts";
import { insertCatalog, isFromFile, lockCatalog, putInForce } from "./versions.server.ts";

const RENEW_EVERY = 5 * SECOND;
const HOLD_LAPSED = sql`now() - interval '15 seconds'`;

/**
 * Puts this process's `inspector.yaml` in force. A file never seen before takes force at once.
 * One seen before waits until no live process holds the present one: so an old replica that
 * restarts in mid-deploy flips nothing back, and a rollback takes effect when it is complete.
 * With no file, what was saved in the console holds. Returns the function that lets go.
 */
export async function holdCatalog(inspector: Inspector): Promise<() => Promise<void>> {
  const { db, log, settings } = inspector;
  const file = readCatalogFile(settings.INSPECTOR_CONFIG);
  if (!file) {
    if (!(await isFromFile(inspector))) return async () => {};
    throw new Error(
      `${settings.INSPECTOR_CONFIG} is missing, and the catalogue in force came from a file. ` +
        "Restore the file or set INSPECTOR_CONFIG. To keep the catalogue in the console from now " +
        "on, run `entitlement-inspector catalog detach`.",
    );
  }

  const id = randomUUID();
  const version = await adoptCatalog(inspector, file, id);

  const renew = async (): Promise<void> => {
    await hold(inspector, id, version);
    if ((await catalogInForce(inspector)).version !== version) {
      await adoptCatalog(inspector, file, id);
    }
  };
  let renewal = Promise.resolve();
  const timer = setInterval(() => {
    renewal = renew().catch((err: unknown) => log.warn({ err }, "Could not renew the catalogue"));
  }, RENEW_EVERY);

  return async () => {
    clearInterval(timer);
    await renewal;
    // If the database is away, the hold lapses by itself.
    await db
      .delete(catalogHolders)
      .where(eq(catalogHolders.id, id))
      .catch(() => {});
  };
}

/** For commands run before the first `serve`. They never change a catalogue that is in force. */
export async function adoptFirstCatalog(inspector: Inspector): Promise<void> {
  if ((await catalogInForce(inspector)).version !== 0) return;
  const file = readCatalogFile(inspector.settings.INSPECTOR_CONFIG);
  if (file) await adoptCatalog(inspector, file);
}

export function adoptCatalog(
  inspector: Inspector,
  file: CatalogSource,
  holder?: string,
): Promise<number> {
  // Of the meaning, so that an edited comment is no new catalogue.
  const fingerprint = hash("sha256", JSON.stringify(file.catalog));

  return transact(inspector, async (tx) => {
    await lockCatalog(tx);
    await tx.db.delete(catalogHolders).where(lt(catalogHolders.seenAt, HOLD_LAPSED));

    const [seen] = await tx.db.select().from(catalogs).where(eq(catalogs.fingerprint, fingerprint));
    const version = seen?.version ?? (await insertCatalog(tx, { fingerprint, source: file.text }));
    if (!seen || (!seen.inForce && !(await isPresentOneHeld(tx)))) {
      await putInForce(tx, version, file.catalog, { actor: SYSTEM, action: "catalog.adopted" });
    }

    if (holder) await hold(tx, holder, version);
    return version;
  });
}

async function isPresentOneHeld({ db }: InTransaction): Promise<boolean> {
  const holders = await db
    .select({ id: catalogHolders.id })
    .from(catalogHolders)
    .innerJoin(catalogs, eq(catalogs.version, catalogHolders.version))
    .where(and(eq(catalogs.inForce, true), gt(catalogHolders.seenAt, HOLD_LAPSED)));
  return holders.length > 0;
}

/** Whether a running process has a file, which would take force again over any other version. */
export const isFileHeld = async ({ db }: Inspector): Promise<boolean> =>
  (await db.$count(catalogHolders, gt(catalogHolders.seenAt, HOLD_LAPSED))) > 0;

async function hold({ db }: Inspector, id: string, version: number): Promise<void> {
  await db
    .insert(catalogHolders)
    .values({ id, version })
    .onConflictDoUpdate({ target: catalogHolders.id, set: { seenAt: sql`now()` } });
}
