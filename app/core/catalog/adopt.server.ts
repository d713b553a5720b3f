import { hash, randomUUID } from "node:crypto";
import { and, eq, gt, lt, sql } from "drizzle-orm";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { catalogHolders, catalogs } from "#db/schema/catalog.ts";
import type { Catalog } from "./catalog.ts";
import { type CatalogSource, readCatalogFile } from "./file.server.ts";
import { CATALOG_LOCK, catalogInForce } from "./store.server.ts";

const RENEW_EVERY = 5 * SECOND;
const HOLD_LAPSED = sql`now() - interval '15 seconds'`;

/**
 * Puts this process's `inspector.yaml` in force. A file never seen before takes force at once.
 * One seen before waits until no live process holds the present one: so an old replica that
 * restarts in mid-deploy flips nothing back, and a rollback takes effect when it is complete.
 * Returns the function that lets go.
 */
export async function holdCatalog(inspector: Inspector): Promise<() => Promise<void>> {
  const { db, log, settings } = inspector;
  const file = readCatalogFile(settings.INSPECTOR_CONFIG);
  if (!file) {
    if ((await catalogInForce(inspector)).version === 0) return async () => {};
    throw new Error(
      `${settings.INSPECTOR_CONFIG} is missing, and this installation has had a catalogue. ` +
        "Starting without it would lock everyone out. Restore the file or set INSPECTOR_CONFIG.",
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
    await tx.db.execute(sql`select pg_advisory_xact_lock(${CATALOG_LOCK})`);
    await tx.db.delete(catalogHolders).where(lt(catalogHolders.seenAt, HOLD_LAPSED));

    const [seen] = await tx.db.select().from(catalogs).where(eq(catalogs.fingerprint, fingerprint));
    const version = seen?.version ?? (await insertCatalog(tx, fingerprint, file.text));
    if (!seen || (!seen.inForce && !(await isPresentOneHeld(tx)))) {
      await putInForce(tx, version, file.catalog);
    }

    if (holder) await hold(tx, holder, version);
    return version;
  });
}

async function insertCatalog(
  tx: InTransaction,
  fingerprint: string,
  source: string,
): Promise<number> {
  const version = 1 + (await tx.db.$count(catalogs));
  await tx.db.insert(catalogs).values({ version, fingerprint, source, adoptedAt: tx.now() });
  return version;
}

async function isPresentOneHeld({ db }: InTransaction): Promise<boolean> {
  const holders = await db
    .select({ id: catalogHolders.id })
    .from(catalogHolders)
    .innerJoin(catalogs, eq(catalogs.version, catalogHolders.version))
    .where(and(eq(catalogs.inForce, true), gt(catalogHolders.seenAt, HOLD_LAPSED)));
  return holders.length > 0;
}

async function putInForce(tx: InTransaction, version: number, after: Catalog): Promise<void> {
  const before = await catalogInForce(tx);
  await tx.db.update(catalogs).set({ inForce: false }).where(eq(catalogs.inForce, true));
  await tx.db
    .update(catalogs)
    .set({ inForce: true, adoptedAt: tx.now() })
    .where(eq(catalogs.version, version));

  await notify(tx, "onCatalogChange", { before, after });
  await recordAudit(tx, {
    actor: SYSTEM,
    action: "catalog.adopted",
    before: { version: before.version },
    after: { version },
  });
}

async function hold({ db }: Inspector, id: string, version: number): Promise<void> {
  await db
    .insert(catalogHolders)
    .values({ id, version })
    .onConflictDoUpdate({ target: catalogHolders.id, set: { seenAt: sql`now()` } });
}
