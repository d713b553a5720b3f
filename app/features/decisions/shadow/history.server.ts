import { and, gte, inArray, sql } from "drizzle-orm";
import { catalogOfVersion } from "#app/core/catalog/store.server.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { entitlementVersions as versions } from "#db/schema/entitlements.ts";
import type { PastRecord } from "./history.ts";

/** Each account's records, from the one that held just before `since` to the present one. */
export async function loadHistories(
  inspector: Inspector,
  accountIds: string[],
  since: Date,
): Promise<Map<string, PastRecord[]>> {
  const heldBefore = sql`coalesce((
    select max(earlier.version) from ${versions} earlier
    where earlier.account_id = ${versions.accountId}
      and earlier.updated_at < ${since.toISOString()}::timestamptz), 0)`;

  const { accountId, version, catalogVersion, updatedAt, timeline, cause } = versions;
  const rows = await inspector.db
    .select({ accountId, version, catalogVersion, updatedAt, timeline, cause })
    .from(versions)
    .where(and(inArray(accountId, accountIds), gte(version, heldBefore)))
    .orderBy(version);

  const records: PastRecord[] = [];
  for (const row of rows) {
    records.push({ ...row, catalog: await catalogOfVersion(inspector, row.catalogVersion) });
  }
  return groupBy(records, (record) => record.accountId);
}
