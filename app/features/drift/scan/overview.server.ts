import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import type { ReadBudget } from "#app/core/stripe/allowance.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { lastFinishedScan, latestScan } from "./history.server.ts";
import { nextScanAt } from "./request.server.ts";
import type { ScanView } from "./scan.ts";

/** How far the findings can be trusted, and what looking has cost. */
export interface ScanOverview {
  running: ScanView | null;
  finished: ScanView | null;
  nextAt: string | null;
  hasProduct: boolean;
  hasCatalog: boolean;
  reads: ReadBudget;
}

export async function scanOverview(inspector: Inspector): Promise<ScanOverview> {
  const [latest, finished, nextAt, catalog, reads] = await Promise.all([
    latestScan(inspector),
    lastFinishedScan(inspector),
    nextScanAt(inspector),
    catalogInForce(inspector),
    readBudget(inspector),
  ]);

  return {
    running: latest?.status === "running" ? latest : null,
    finished,
    nextAt: nextAt?.toISOString() ?? null,
    hasProduct: isAttached(inspector, catalog),
    hasCatalog: catalog.plans.length > 0,
    reads,
  };
}
