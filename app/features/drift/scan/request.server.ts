import { randomUUID } from "node:crypto";
import { and, eq, isNotNull, isNull, sql } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import { slowed } from "#app/core/stripe/allowance.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { HOUR, later, MINUTE } from "#app/platform/lib/instants.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import { type Actor, SYSTEM } from "#app/platform/staff/actor.ts";
import { scans } from "#db/schema/scans.ts";
import { lastImportedRead, lastWholeRead, newestScan, viewOfScan } from "./history.server.ts";
import { continueScans } from "./run.server.ts";
import type { ScanTrigger, ScanView } from "./scan.ts";
import type { Scan } from "./step.ts";

const FIRST_IMPORT_RETRY = MINUTE / 2;
const MAX_IMPORT_RETRY = 6 * HOUR;

/**
 * Asks for a scan that begins after this moment, and so sees every change made before it.
 * Requests made while one runs share the next.
 */
export function requestScan(inspector: Inspector, actor: Actor): Promise<ScanView> {
  return transact(inspector, async (tx) => {
    await lockRequests(tx);
    const [waiting] = await tx.db
      .select()
      .from(scans)
      .where(and(eq(scans.phase, "waiting"), isNull(scans.holder)))
      .for("update");
    const scan = waiting ?? (await addScan(tx, "request", actor));

    await recordAudit(tx, { actor, action: "scan.requested", after: { scan: scan.id } });
    return viewOfScan(scan);
  });
}

/** Starts the import unless it is done or under way, and resumes any scan that was cut short. */
export function startImport(inspector: Inspector): Promise<void> {
  return transact(inspector, async (tx) => {
    await lockRequests(tx);
    const newest = await newestScan(tx);
    if (newest?.status === "running") await continueScans(tx);
    else if (!(await lastImportedRead(tx))) await addScan(tx, await importTrigger(tx));
  });
}

const importsBegun = async ({ db }: Inspector): Promise<number> =>
  db.$count(scans, isNotNull(scans.marks));

async function importTrigger(inspector: Inspector): Promise<ScanTrigger> {
  if ((await importsBegun(inspector)) > 0) return "retry";
  return (await lastWholeRead(inspector)) ? "upgrade" : "first_start";
}

/** When a scan next starts by itself; null while one runs, or if none is to. */
export async function nextScanAt(inspector: Inspector): Promise<Date | null> {
  const newest = await newestScan(inspector);
  if (!newest) return inspector.now();
  if (!newest.finishedAt) return null;

  if (!(await lastImportedRead(inspector))) {
    const failures = await importsBegun(inspector);
    const pause = Math.min(FIRST_IMPORT_RETRY * 2 ** (failures - 1), MAX_IMPORT_RETRY);
    return later(newest.finishedAt, pause);
  }

  const hours = (await catalogInForce(inspector)).drift.scan_every_hours;
  if (hours === 0) return null;
  return later(newest.finishedAt, slowed(hours * HOUR, await readBudget(inspector)));
}

export const scheduleScans = defineJob({
  name: "schedule_scans",
  payload: z.object({}),
  schedule: "* * * * *",

  run: (inspector) =>
    transact(inspector, async (tx) => {
      await lockRequests(tx);
      const due = await nextScanAt(tx);
      if (due && due <= tx.now()) {
        await addScan(tx, (await lastImportedRead(tx)) ? "schedule" : await importTrigger(tx));
      } else if (await newestScan(tx, eq(scans.status, "running"))) {
        // Its job may be deep in backoff after an outage of the database.
        await continueScans(tx);
      }
    }),
});

async function lockRequests({ db }: InTransaction): Promise<void> {
  await db.execute(sql`select pg_advisory_xact_lock(hashtext('inspector.scans'))`);
}

async function addScan(tx: InTransaction, trigger: ScanTrigger, actor = SYSTEM): Promise<Scan> {
  const [scan] = await tx.db
    .insert(scans)
    .values({
      id: randomUUID(),
      kind: (await lastImportedRead(tx)) ? "scan" : "import",
      trigger,
      requestedBy: actor.name,
      requestedAt: tx.now(),
    })
    .returning();
  if (!scan) throw new Error("An insert returned no row.");

  await continueScans(tx);
  return scan;
}
