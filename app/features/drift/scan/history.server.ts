import { and, desc, eq, isNotNull, type SQL } from "drizzle-orm";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { scans } from "#db/schema/scans.ts";
import { type ScanView, scanView } from "./scan.ts";
import type { Scan } from "./step.ts";

export const viewOfScan = (scan: Scan): ScanView =>
  scanView.parse({
    ...scan,
    requestedAt: scan.requestedAt.toISOString(),
    startedAt: scan.startedAt?.toISOString() ?? null,
    finishedAt: scan.finishedAt?.toISOString() ?? null,
  });

export async function newestScan(
  { db }: Inspector,
  ...conditions: SQL[]
): Promise<Scan | undefined> {
  const [scan] = await db
    .select()
    .from(scans)
    .where(and(...conditions))
    .orderBy(desc(scans.position))
    .limit(1);
  return scan;
}

const IS_WHOLE = [isNotNull(scans.finishedAt), eq(scans.hasGaps, false)];

/** The last scan that read the whole of Stripe, as far as its release looked. */
export const lastWholeRead = (inspector: Inspector): Promise<Scan | undefined> =>
  newestScan(inspector, ...IS_WHOLE);

/** The last that read purchases too. Until there is one, every scan is an import. */
export const lastImportedRead = (inspector: Inspector): Promise<Scan | undefined> =>
  newestScan(inspector, ...IS_WHOLE, isNotNull(scans.marks));

/** The scan under way, else the newest; null if there has never been one. */
export async function latestScan(inspector: Inspector): Promise<ScanView | null> {
  const scan =
    (await newestScan(inspector, eq(scans.status, "running"), isNotNull(scans.startedAt))) ??
    (await newestScan(inspector));
  return scan ? viewOfScan(scan) : null;
}

export async function lastFinishedScan(inspector: Inspector): Promise<ScanView | null> {
  const scan = await newestScan(inspector, isNotNull(scans.finishedAt));
  return scan ? viewOfScan(scan) : null;
}

export async function findScan(inspector: Inspector, id: string): Promise<Outcome<ScanView>> {
  const scan = await newestScan(inspector, eq(scans.id, id));
  return scan ? succeed(viewOfScan(scan)) : refuse("not_found", `There is no scan "${id}".`);
}

export async function listScans({ db }: Inspector, query: PageQuery): Promise<Page<ScanView>> {
  const paging = keyset(query, scans.position, scans.id);
  const rows = await db
    .select()
    .from(scans)
    .where(paging.after)
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  const { data, next } = paging.page(rows, (scan) => [scan.position, scan.id]);
  return { data: data.map(viewOfScan), next };
}
