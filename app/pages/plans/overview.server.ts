import { desc, eq, max, min } from "drizzle-orm";
import { countAccountsBy } from "#app/core/accounts/counts.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type PublishedCatalog, publish } from "#app/core/catalog/published.ts";
import { catalogInForce, catalogOfVersion } from "#app/core/catalog/store.server.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { catalogs } from "#db/schema/catalog.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { describePolicy, type PolicyRule } from "./policy-words.ts";

const MAX_VERSIONS_LISTED = 25;

export interface CatalogVersion {
  version: number;
  inForce: boolean;
  adoptedAt: IsoTime;
}

export interface PlanCount {
  plan: string | null;
  accounts: number;
}

export interface PlansOverview extends CatalogVersion {
  catalog: PublishedCatalog;
  /** By price id or lookup key. */
  purchases: Catalog["purchases"];
  policy: PolicyRule[];
  /** The file as it was written. */
  source: string;
  /** Null for a version that is not in force. */
  counts: PlanCount[] | null;
  /** Some records are still those of an earlier version. */
  recomputing: boolean;
  versions: CatalogVersion[];
}

/** The catalogue in force, or an earlier version. Null where there has never been one. */
export async function plansOverview(
  inspector: Inspector,
  asked?: number,
): Promise<Outcome<PlansOverview | null>> {
  const { db } = inspector;
  const version = asked ?? (await catalogInForce(inspector)).version;
  if (version === 0) return succeed(null);

  const [row] = await db.select().from(catalogs).where(eq(catalogs.version, version));
  if (!row) return refuse("not_found", `There is no catalogue version ${version}.`);

  const [catalog, counts, recomputing, versions] = await Promise.all([
    catalogOfVersion(inspector, version),
    row.inForce ? countByPlan(inspector) : null,
    row.inForce && hasRecordsOutside(inspector, version),
    db
      .select()
      .from(catalogs)
      .orderBy(desc(catalogs.adoptedAt), desc(catalogs.version))
      .limit(MAX_VERSIONS_LISTED),
  ]);

  return succeed({
    ...toVersion(row),
    catalog: publish(catalog),
    purchases: catalog.purchases,
    policy: describePolicy(catalog),
    source: row.source,
    counts,
    recomputing,
    versions: versions.map(toVersion),
  });
}

const toVersion = (row: typeof catalogs.$inferSelect): CatalogVersion => ({
  version: row.version,
  inForce: row.inForce,
  adoptedAt: row.adoptedAt.toISOString(),
});

async function countByPlan(inspector: Inspector): Promise<PlanCount[]> {
  const counts = await countAccountsBy(inspector, "plan");
  return [...counts].map(([plan, accounts]) => ({ plan, accounts }));
}

async function hasRecordsOutside({ db }: Inspector, version: number): Promise<boolean> {
  const [range] = await db
    .select({ oldest: min(entitlements.catalogVersion), newest: max(entitlements.catalogVersion) })
    .from(entitlements);
  return [range?.oldest, range?.newest].some((other) => (other ?? version) !== version);
}
