import { and, eq, isNull } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { hasRecentChecks } from "#app/features/decisions/coverage.server.ts";
import { isAutomatic, writeMode } from "#app/features/drift/repair/write-mode.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { apiKeys } from "#db/schema/keys.ts";

/** The ways in which a change can get to this installation's product. */
export interface ProductRoutes {
  database: "automatic_writes" | "manual_writes" | "read_only" | "not_connected";
  /** Why we believe that the product asks us; null if nothing says so. */
  checks: "recent_checks" | "app_key" | null;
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
