import { eq, sql } from "drizzle-orm";
import { type AuditedAction, recordAudit } from "#app/platform/audit/record.server.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { catalogs } from "#db/schema/catalog.ts";
import type { Catalog } from "./catalog.ts";
import { CATALOG_LOCK, catalogInForce } from "./store.server.ts";

export type StoredCatalog = typeof catalogs.$inferSelect;

export async function storedInForce({ db }: Inspector): Promise<StoredCatalog | undefined> {
  const [row] = await db.select().from(catalogs).where(eq(catalogs.inForce, true));
  return row;
}

export const isFromFile = async (inspector: Inspector): Promise<boolean> =>
  (await storedInForce(inspector))?.savedBy === null;

/** Taken before a version is added or put in force. It waits for every writer of records. */
export async function lockCatalog({ db }: InTransaction): Promise<void> {
  await db.execute(sql`select pg_advisory_xact_lock(${CATALOG_LOCK})`);
}

export async function insertCatalog(
  tx: InTransaction,
  row: Omit<typeof catalogs.$inferInsert, "version" | "adoptedAt">,
): Promise<number> {
  const version = 1 + (await tx.db.$count(catalogs));
  await tx.db.insert(catalogs).values({ ...row, version, adoptedAt: tx.now() });
  return version;
}

export async function putInForce(
  tx: InTransaction,
  version: number,
  after: Catalog,
  audit: AuditedAction,
): Promise<void> {
  const before = await catalogInForce(tx);
  await tx.db.update(catalogs).set({ inForce: false }).where(eq(catalogs.inForce, true));
  await tx.db
    .update(catalogs)
    .set({ inForce: true, adoptedAt: tx.now() })
    .where(eq(catalogs.version, version));

  await notify(tx, "onCatalogChange", { before, after });
  await recordAudit(tx, {
    ...audit,
    before: { version: before.version, ...audit.before },
    after: { version, ...audit.after },
  });
}
