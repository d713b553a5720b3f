import { and, eq, isNull } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { hasRecentChecks } from "#app/features/decisions/coverage.server.ts";
import { isAutomatic, writeMode } from "#app/features/drift/repair/write-mode.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { apiKeys } from "#db/schema/keys.ts";
import { overrideOutcomes } from "#db/schema/product.ts";
import type { ViewContext } from "./override.ts";
import { type ProductRoutes, type Reach, reachOf } from "./reach.ts";
import type { Draft } from "./transitions.server.ts";

/** The same few queries for one override as for a page of them. */
export async function viewContextFor(
  inspector: Inspector,
  rows: { id: string }[],
): Promise<ViewContext> {
  const ids = rows.map(({ id }) => id);
  const catalog = await catalogInForce(inspector);
  const [routes, stored] = await Promise.all([
    productRoutes(inspector, catalog),
    inspector.db.select().from(overrideOutcomes).where(isAnyOf(overrideOutcomes.overrideId, ids)),
  ]);

  const outcomes = new Map(stored.map((outcome) => [outcome.overrideId, outcome]));
  return { catalog, now: inspector.now(), routes, outcomes };
}

/** How far an override would get, so that staff know before they confirm it. */
export async function expectedReach(
  inspector: Inspector,
  catalog: Catalog,
  { effect, startsAt, whyApproval }: Pick<Draft, "effect" | "startsAt" | "whyApproval">,
): Promise<Reach> {
  const onceApproved = startsAt > inspector.now() ? "scheduled" : "active";
  const status = whyApproval ? "pending_approval" : onceApproved;
  return reachOf(await productRoutes(inspector, catalog), { effect, status });
}

export async function productRoutes(
  inspector: Inspector,
  catalog: Catalog,
): Promise<ProductRoutes> {
  const database = databaseRoute(inspector, catalog);
  if (await hasRecentChecks(inspector)) return { database, checks: "recent_checks" };

  // Beside a product database, an `app` key may well be only for shadow mode or for syncs.
  const isLiveAppKey = and(eq(apiKeys.role, "app"), isNull(apiKeys.revokedAt));
  const hasKey =
    database === "not_connected" && (await inspector.db.$count(apiKeys, isLiveAppKey)) > 0;
  return { database, checks: hasKey ? "app_key" : null };
}

function databaseRoute(inspector: Inspector, catalog: Catalog): ProductRoutes["database"] {
  if (!isAttached(inspector, catalog)) return "not_connected";

  const mode = writeMode(inspector, catalog);
  if (!mode) return "read_only";
  return isAutomatic(mode) ? "automatic_writes" : "manual_writes";
}
