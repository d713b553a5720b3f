import { and, desc, eq, lte } from "drizzle-orm";
import { catalogOfVersion, type VersionedCatalog } from "#app/core/catalog/store.server.ts";
import { batchedLookup } from "#app/platform/runtime/batched-lookup.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";
import type { Period } from "./entitlement.ts";
import { readStoredRecords, type StoredRecord } from "./stored-records.server.ts";
import { writeEntitlements } from "./writer.server.ts";

export type EntitlementVersion = typeof entitlementVersions.$inferSelect;

export interface CurrentRecord {
  accountId: string;
  version: number;
  timeline: Period[];
}

export interface Lookup {
  catalog: VersionedCatalog;
  /** Null for an unknown account. */
  record: CurrentRecord | null;
}

const lookups = resource("entitlements.lookups", (inspector) =>
  batchedLookup(inspector, (ids) => readRecords(inspector, ids)),
);

/** The record of an account, by its own id or a linked customer's, under the catalogue in force. */
export async function lookUpRecord(inspector: Inspector, id: string): Promise<Lookup> {
  const found = await lookups(inspector)(id);
  if (!found) throw new Error("A lookup returned no row.");
  if (!("outdated" in found)) return found;

  // The catalogue has just changed, and the job that recomputes every record has not come this far.
  await transact(inspector, (tx) => writeEntitlements(tx, [found.outdated], { kind: "catalog" }));
  return lookUpRecord(inspector, id);
}

type Found = Lookup | { outdated: string };

async function readRecords(inspector: Inspector, ids: string[]): Promise<Map<string, Found>> {
  const { inForce, records } = await readStoredRecords(inspector, ids);
  const catalog = await catalogOfVersion(inspector, inForce);

  const found = (record: StoredRecord | null = null): Found =>
    record && record.catalogVersion !== inForce
      ? { outdated: record.accountId }
      : { catalog, record };
  return new Map(ids.map((id, index) => [id, found(records[index])]));
}

/** The version that held at `at`, or the latest; undefined if the account had no record yet. */
export async function versionAt(
  { db }: Inspector,
  accountId: string,
  at?: Date,
): Promise<EntitlementVersion | undefined> {
  const [version] = await db
    .select()
    .from(entitlementVersions)
    .where(
      and(
        eq(entitlementVersions.accountId, accountId),
        at && lte(entitlementVersions.updatedAt, at),
      ),
    )
    .orderBy(desc(entitlementVersions.version))
    .limit(1);
  return version;
}

export async function versionNumbered(
  { db }: Inspector,
  accountId: string,
  number: number,
): Promise<EntitlementVersion | undefined> {
  const [version] = await db
    .select()
    .from(entitlementVersions)
    .where(
      and(eq(entitlementVersions.accountId, accountId), eq(entitlementVersions.version, number)),
    );
  return version;
}
