import { eq, sql } from "drizzle-orm";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import type { Transaction } from "#db/client.ts";
import { catalogs } from "#db/schema/catalog.ts";
import type { Catalog } from "./catalog.ts";
import { EMPTY_CATALOG, parseCatalog } from "./parse.ts";

/** Version 0 is the empty catalogue of an installation that has never had one. */
export type VersionedCatalog = Catalog & { version: number };

export const CATALOG_LOCK = sql`hashtext('inspector.catalog')`;

const parsedVersions = resource(
  "catalog.versions",
  () => new Map<number, VersionedCatalog>([[0, { ...EMPTY_CATALOG, version: 0 }]]),
);

export async function catalogOfVersion(
  inspector: Inspector,
  version: number,
): Promise<VersionedCatalog> {
  const known = parsedVersions(inspector).get(version);
  if (known) return known;

  const [row] = await inspector.db.select().from(catalogs).where(eq(catalogs.version, version));
  const parsed = parseCatalog(row?.source ?? "", `Stored catalogue ${version}`);
  if (!parsed.ok) throw new Error(parsed.error.message);

  const catalog = { ...parsed.value, version };
  parsedVersions(inspector).set(version, catalog);
  return catalog;
}

/** The database says which catalogue holds, so replicas with different files still agree. */
export async function catalogInForce(inspector: Inspector): Promise<VersionedCatalog> {
  const [row] = await inspector.db.execute<{ version: number }>(
    sql`select version from ${catalogs} where in_force`,
  );
  return catalogOfVersion(inspector, row?.version ?? 0);
}

const pinned = resource("catalog.pinned", () => new WeakMap<Transaction, VersionedCatalog>());

/** The catalogue in force, which stays in force until the transaction ends. */
export async function pinCatalog(tx: InTransaction): Promise<VersionedCatalog> {
  const known = pinned(tx).get(tx.db);
  if (known) return known;

  await tx.db.execute(sql`select pg_advisory_xact_lock_shared(${CATALOG_LOCK})`);
  const catalog = await catalogInForce(tx);
  pinned(tx).set(tx.db, catalog);
  return catalog;
}
