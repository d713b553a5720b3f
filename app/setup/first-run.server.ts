import { eq, gte } from "drizzle-orm";
import { alertChannelsOn } from "#app/alerts/channels.server.ts";
import { type ScanOverview, scanOverview } from "#app/drift/overview.server.ts";
import { lastWholeRead, newestScan } from "#app/drift/scan/history.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { WANTED_EVENTS } from "#app/webhooks/event-types.ts";
import { lastDelivery } from "#app/webhooks/silence.server.ts";
import { catalogs } from "#db/schema/catalog.ts";
import { scans } from "#db/schema/scans.ts";
import { webhookUrl } from "./checks/endpoint.ts";

/** How far this installation has come. It is read from our own tables alone. */
export interface FirstRun {
  scans: ScanOverview;
  /** Null until all of Stripe has been read once. */
  imported: { subscriptions: number; customers: number } | null;
  hasDriftReport: boolean;
  hasDelivery: boolean;
  hasAlerts: boolean;
  endpoint: { url: string; events: string[] };
}

export async function readFirstRun(inspector: Inspector): Promise<FirstRun> {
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
    endpoint: { url: webhookUrl(inspector.settings.PUBLIC_URL), events: WANTED_EVENTS },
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
