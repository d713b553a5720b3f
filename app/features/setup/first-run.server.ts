import { resolve } from "node:path";
import { eq, gte } from "drizzle-orm";
import { lastWholeRead, newestScan } from "#app/features/drift/scan/history.server.ts";
import { type ScanOverview, scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { alertChannelsOn } from "#app/features/notifications/alerts/channels.server.ts";
import { WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import { lastDelivery } from "#app/features/webhooks/silence.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { catalogs } from "#db/schema/catalog.ts";
import { scans } from "#db/schema/scans.ts";
import { webhookUrl } from "./checks/endpoint.ts";

/** How far this installation has come. Neither Stripe nor the product is read for it. */
export interface FirstRun {
  scans: ScanOverview;
  /** Null until all of Stripe has been read once. */
  imported: { subscriptions: number; customers: number } | null;
  hasDriftReport: boolean;
  hasDelivery: boolean;
  hasAlerts: boolean;
  /** Set before the catalogue has a query to run on it. */
  hasProductUrl: boolean;
  catalogPath: string;
  endpoint: { url: string; events: string[]; hasSecret: boolean };
}

export async function readFirstRun(inspector: Inspector): Promise<FirstRun> {
  const { settings } = inspector;
  const [overview, wholeRead, delivery, hasDriftReport] = await Promise.all([
    scanOverview(inspector),
    lastWholeRead(inspector),
    lastDelivery(inspector),
    hasScannedWithCatalog(inspector),
  ]);

  return {
    scans: overview,
    imported: wholeRead
      ? { subscriptions: wholeRead.subscriptions, customers: wholeRead.customers }
      : null,
    hasDriftReport,
    hasDelivery: delivery !== undefined,
    hasAlerts: alertChannelsOn(inspector).length > 0,
    hasProductUrl: Boolean(settings.PRODUCT_DATABASE_URL),
    catalogPath: resolve(settings.INSPECTOR_CONFIG),
    endpoint: {
      url: webhookUrl(settings.PUBLIC_URL),
      events: WANTED_EVENTS,
      hasSecret: settings.STRIPE_WEBHOOK_SECRET.length > 0,
    },
  };
}

/** A scan made before there were plans had nothing to compare with. */
async function hasScannedWithCatalog(inspector: Inspector): Promise<boolean> {
  const [first] = await inspector.db
    .select({ adoptedAt: catalogs.adoptedAt })
    .from(catalogs)
    .orderBy(catalogs.adoptedAt)
    .limit(1);
  if (!first) return false;

  const since = gte(scans.startedAt, first.adoptedAt);
  return (await newestScan(inspector, eq(scans.status, "complete"), since)) !== undefined;
}
