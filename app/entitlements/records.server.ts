import { and, desc, eq, lte } from "drizzle-orm";
import { catalogOfVersion, type VersionedCatalog } from "#app/catalog/store.server.ts";
import { batchedLookup } from "#app/runtime/batched-lookup.ts";
import { type Inspector, transact } from "#app/runtime/inspector.ts";
import { resource } from "#app/runtime/resources.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";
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

interface StoredRecord {
  asked: string;
  inForce: number;
  accountId: string | null;
  version: number | null;
  catalogVersion: number | null;
  timeline: string | null;
}

const MOST_PARSED = 10_000;

/** Kept by their text, which every check reads afresh, so none can be out of date. */
const timelineParser = resource("entitlements.timeline-parser", () => {
  const parsed = new Map<string, Period[]>();

  return (text: string): Period[] => {
    const known = parsed.get(text);
    if (known) return known;

    const timeline: Period[] = JSON.parse(text);
    if (parsed.size >= MOST_PARSED) parsed.clear();
    parsed.set(text, timeline);
    return timeline;
  };
});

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

// On the driver itself, as drizzle's mapping of each row would be felt in every check.
async function readRecords(inspector: Inspector, ids: string[]): Promise<Map<string, Found>> {
  const rows = await inspector.postgres<StoredRecord[]>`
    select asked, account_id as "accountId", version, catalog_version as "catalogVersion",
      timeline::text,
      coalesce((select version from inspector.catalogs where in_force), 0) as "inForce"
    from unnest(${ids}::text[]) as asked
    left join inspector.entitlements on account_id = case when starts_with(asked, 'cus_')
      then coalesce((select account_id from inspector.customers where id = asked), asked)
      else asked end`;

  const catalog = await catalogOfVersion(inspector, rows[0]?.inForce ?? 0);
  const parse = timelineParser(inspector);

  function found({ accountId, version, timeline, catalogVersion }: StoredRecord): Found {
    if (!accountId || !version || !timeline) return { catalog, record: null };
    if (catalogVersion !== catalog.version) return { outdated: accountId };
    return { catalog, record: { accountId, version, timeline: parse(timeline) } };
  }
  return new Map(rows.map((row) => [row.asked, found(row)]));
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
