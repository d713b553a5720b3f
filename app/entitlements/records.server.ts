import { and, desc, eq, lte, sql } from "drizzle-orm";
import {
  catalogOfVersion,
  type VersionedCatalog,
  versionInForce,
} from "#app/catalog/store.server.ts";
import { batchedLookup } from "#app/runtime/batched-lookup.ts";
import { type Inspector, transact } from "#app/runtime/inspector.ts";
import { resource } from "#app/runtime/resources.ts";
import { customers } from "#db/schema/accounts.ts";
import { entitlements, entitlementVersions } from "#db/schema/entitlements.ts";
import type { Period } from "./entitlement.ts";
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

const storedRecords = resource("entitlements.stored-records", (inspector) => {
  const query = inspector.db
    .select({
      asked: sql<string>`asked.id`,
      inForce: versionInForce,
      accountId: entitlements.accountId,
      version: entitlements.version,
      catalogVersion: entitlements.catalogVersion,
      timeline: entitlements.timeline,
    })
    .from(sql`unnest(${sql.placeholder("ids")}::text[]) as asked (id)`)
    .leftJoin(
      entitlements,
      sql`${entitlements.accountId} = case when starts_with(asked.id, 'cus_')
        then coalesce((select account_id from ${customers} where id = asked.id), asked.id)
        else asked.id end`,
    )
    .prepare("stored_records");

  return batchedLookup(inspector, async (ids) => {
    const rows = await query.execute({ ids });
    return new Map(rows.map((row) => [row.asked, row]));
  });
});

/** The record of an account, by its own id or a linked customer's, under the catalogue in force. */
export async function lookUpRecord(inspector: Inspector, id: string): Promise<Lookup> {
  const row = await storedRecords(inspector)(id);
  const catalog = await catalogOfVersion(inspector, row?.inForce ?? 0);

  const { accountId, version, timeline, catalogVersion } = row ?? {};
  if (!accountId || !version || !timeline) return { catalog, record: null };
  if (catalogVersion === catalog.version)
    return { catalog, record: { accountId, version, timeline } };

  // The catalogue has just changed, and the job that recomputes every record has not come this far.
  await transact(inspector, (tx) => writeEntitlements(tx, [accountId], { kind: "catalog" }));
  return lookUpRecord(inspector, id);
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
