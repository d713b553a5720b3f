import { desc, eq, max, min } from "drizzle-orm";
import { z } from "zod";
import { countAccountsBy } from "#app/core/accounts/counts.server.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type PublishedCatalog, publish } from "#app/core/catalog/published.ts";
import { isKeptInFile } from "#app/core/catalog/save.server.ts";
import { catalogInForce, catalogOfVersion } from "#app/core/catalog/store.server.ts";
import type { StoredCatalog } from "#app/core/catalog/versions.server.ts";
import { recordExport } from "#app/platform/audit/record.server.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { catalogs } from "#db/schema/catalog.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { describePolicy, type PolicyRule } from "./policy-words.ts";

const MAX_VERSIONS_LISTED = 25;

export const versionQuery = z.object({
  version: z.coerce.number().pipe(z.int32().min(1)).optional(),
});

interface CatalogVersion {
  version: number;
  inForce: boolean;
  adoptedAt: IsoTime;
  /** Null for a version that came from a file. */
  savedBy: string | null;
  note: string | null;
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
  versionInForce: number;
  isInFile: boolean;
}

/** The catalogue in force, or an earlier version. Null where there has never been one. */
export async function plansOverview(
  inspector: Inspector,
  asked?: number,
): Promise<Outcome<PlansOverview | null>> {
  const { db } = inspector;
  const { version: versionInForce } = await catalogInForce(inspector);
  const version = asked ?? versionInForce;
  if (version === 0) return succeed(null);

  const found = await findVersion(inspector, version);
  if (!found.ok) return found;
  const row = found.value;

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
    versionInForce,
    isInFile: await isKeptInFile(inspector),
  });
}

export async function exportCatalog(
  inspector: Inspector,
  actor: Actor,
  asked?: number,
): Promise<Outcome<Response>> {
  const version = asked ?? (await catalogInForce(inspector)).version;
  const found = await findVersion(inspector, version);
  if (!found.ok) return found;

  await recordExport(inspector, actor, "catalog", { version });
  const headers = {
    "Content-Type": "application/yaml; charset=utf-8",
    "Content-Disposition": 'attachment; filename="inspector.yaml"',
  };
  return succeed(new Response(found.value.source, { headers }));
}

async function findVersion({ db }: Inspector, version: number): Promise<Outcome<StoredCatalog>> {
  const [row] = await db.select().from(catalogs).where(eq(catalogs.version, version));
  return row ? succeed(row) : refuse("not_found", `There is no catalogue version ${version}.`);
}

const toVersion = (row: StoredCatalog): CatalogVersion => ({
  version: row.version,
  inForce: row.inForce,
  adoptedAt: row.adoptedAt.toISOString(),
  savedBy: row.savedBy,
  note: row.note,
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
