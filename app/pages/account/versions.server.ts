import { and, desc, eq, lte } from "drizzle-orm";
import type { EntitlementVersion } from "#app/core/entitlements/records.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";

/** The `count` versions that end with `last`, oldest first. */
export async function versionsUpTo(
  { db }: Inspector,
  accountId: string,
  last: number,
  count: number,
): Promise<EntitlementVersion[]> {
  const rows = await db
    .select()
    .from(entitlementVersions)
    .where(
      and(eq(entitlementVersions.accountId, accountId), lte(entitlementVersions.version, last)),
    )
    .orderBy(desc(entitlementVersions.version))
    .limit(count);
  return rows.reverse();
}
