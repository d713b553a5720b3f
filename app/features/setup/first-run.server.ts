import { gte, isNotNull, type SQL } from "drizzle-orm";
import { isKeptInFile } from "#app/core/catalog/save.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isMappingTrusted } from "#app/features/drift/product/mapping-trust.server.ts";
import { lastWholeRead, newestScan } from "#app/features/drift/scan/history.server.ts";
import { type ScanOverview, scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { type FindingSummary, summariseFindings } from "#app/features/findings/summary.server.ts";
import { alertChannelsOn } from "#app/features/notifications/alerts/channels.server.ts";
import { type ProductRoutes, productRoutes } from "#app/features/reach/routes.server.ts";
import { WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import { lastDelivery } from "#app/features/webhooks/silence.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { catalogs } from "#db/schema/catalog.ts";
import { scans } from "#db/schema/scans.ts";
import { webhookUrl } from "./checks/endpoint.ts";
import { type DraftedMapping, draftedMapping } from "./drafted-mapping.ts";
import { type Drafting, readDrafting } from "./drafting.server.ts";

export interface ProductAddresses {
  hasReadUrl: boolean;
  hasWriteUrl: boolean;
  /** False for SQLite. */
  hasRoles: boolean;
}

export const productAddresses = ({ settings }: Inspector): ProductAddresses => ({
  hasReadUrl: Boolean(settings.PRODUCT_DATABASE_URL),
  hasWriteUrl: Boolean(settings.PRODUCT_WRITE_DATABASE_URL),
  hasRoles: !settings.PRODUCT_DATABASE_URL?.startsWith("file:"),
});

/** How far this installation has come. Neither Stripe nor the product is read for it. */
export interface FirstRun extends ProductAddresses {
  scans: ScanOverview;
  /** Null until all of Stripe has been read once. */
  imported: { subscriptions: number; customers: number } | null;
  catalog: { version: number; plans: number; features: number; writes: boolean } | null;
  isInFile: boolean;
  /** Null until a scan has ended that had plans to compare with. */
  findings: FindingSummary | null;
  routes: ProductRoutes;
  drafting: Drafting;
  mapping: Omit<DraftedMapping, "drafted"> & { isTrusted: boolean };
  hasDelivery: boolean;
  hasAlerts: boolean;
  endpoint: { url: string; events: string[]; hasSecret: boolean };
}

export async function readFirstRun(inspector: Inspector): Promise<FirstRun> {
  const { settings } = inspector;
  const catalog = await catalogInForce(inspector);
  const { version, plans, features, product } = catalog;
  // First, so that a scan that has ended is never shown with the findings from before it.
  const overview = await scanOverview(inspector);
  const [wholeRead, delivery, hasReport, isInFile, routes, drafting] = await Promise.all([
    lastWholeRead(inspector),
    lastDelivery(inspector),
    hasScannedWithCatalog(inspector, isNotNull(scans.finishedAt)),
    isKeptInFile(inspector),
    productRoutes(inspector, catalog),
    readDrafting(inspector),
  ]);
  const { isInUse, needsStatement } = draftedMapping(drafting.draft, product);
  const isTrusted = Boolean(product) && (await isMappingTrusted(inspector, catalog));

  return {
    scans: overview,
    imported: wholeRead
      ? { subscriptions: wholeRead.subscriptions, customers: wholeRead.customers }
      : null,
    catalog:
      version === 0
        ? null
        : {
            version,
            plans: plans.length,
            features: features.length,
            writes: Boolean(product?.write),
          },
    isInFile,
    findings: hasReport && !overview.running ? await summariseFindings(inspector) : null,
    routes,
    drafting,
    mapping: { isInUse, needsStatement, isTrusted },
    hasDelivery: delivery !== undefined,
    hasAlerts: alertChannelsOn(inspector).length > 0,
    ...productAddresses(inspector),
    endpoint: {
      url: webhookUrl(settings.PUBLIC_URL),
      events: WANTED_EVENTS,
      hasSecret: settings.STRIPE_WEBHOOK_SECRET.length > 0,
    },
  };
}

/** For a first catalogue that came from a file, after the import had run without one. */
export async function startFirstReport(inspector: Inspector): Promise<void> {
  const isDue =
    (await catalogInForce(inspector)).version > 0 &&
    (await lastWholeRead(inspector)) &&
    !(await hasScannedWithCatalog(inspector));
  if (isDue) await requestScan(inspector, SYSTEM);
}

/** A scan made before there were plans had nothing to compare with. */
async function hasScannedWithCatalog(inspector: Inspector, ...conditions: SQL[]): Promise<boolean> {
  const [first] = await inspector.db
    .select({ adoptedAt: catalogs.adoptedAt })
    .from(catalogs)
    .orderBy(catalogs.adoptedAt)
    .limit(1);
  if (!first) return false;

  const since = gte(scans.startedAt, first.adoptedAt);
  return (await newestScan(inspector, since, ...conditions)) !== undefined;
}
