import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, inArray, isNull, lt, or, sql } from "drizzle-orm";
import { z } from "zod";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { scans } from "#db/schema/scans.ts";
import { newestScan, viewOfScan } from "./history.server.ts";
import { takeStep } from "./phases.server.ts";
import type { ScanView } from "./scan.ts";

const RENEW_EVERY = 3 * SECOND;
const HOLD_ENDS = sql`now() + interval '12 seconds'`;

const WAIT_WHILE_BUSY = SECOND / 4;

/**
 * Takes the next step of the oldest running scan, unless another process is taking it. Workers and
 * the command line share the work this way, and whoever comes next resumes after a crash.
 */
async function advance(inspector: Inspector): Promise<"advanced" | "busy" | "idle"> {
  const { db, log } = inspector;
  const holder = randomUUID();
  const isRunning = eq(scans.status, "running");
  const isFree = or(isNull(scans.heldUntil), lt(scans.heldUntil, sql`now()`));
  const oldest = db
    .select({ id: scans.id })
    .from(scans)
    .where(isRunning)
    .orderBy(scans.position)
    .limit(1);

  const [scan] = await db
    .update(scans)
    .set({ holder, heldUntil: HOLD_ENDS })
    .where(and(inArray(scans.id, oldest), isRunning, isFree))
    .returning();
  if (!scan) return (await newestScan(inspector, isRunning)) ? "busy" : "idle";

  const isStillHeld = and(eq(scans.id, scan.id), eq(scans.holder, holder));
  const renewal = setInterval(() => {
    db.update(scans)
      .set({ heldUntil: HOLD_ENDS })
      .where(isStillHeld)
      .catch((err: unknown) => log.warn({ err }, "Could not renew the hold on a scan"));
  }, RENEW_EVERY);

  try {
    const progress = await takeStep(inspector, scan);
    await db
      .update(scans)
      .set({ ...progress, holder: null, heldUntil: null })
      .where(isStillHeld);
    return "advanced";
  } finally {
    clearInterval(renewal);
  }
}

/** A step a job, so that a scan never keeps a worker from webhooks for long. */
export const advanceScan: Job<Record<string, never>> = defineJob({
  name: "advance_scan",
  payload: z.object({}),
  priority: "background",

  async run(inspector) {
    const outcome = await advance(inspector);
    if (outcome !== "idle") await continueScans(inspector, outcome === "busy" ? SECOND : 0);
  },
});

export const continueScans = (inspector: Inspector, delayMs = 0): Promise<void> =>
  advanceScan.enqueue(inspector, {}, { key: "next", delayMs });

/** Sees a scan through in this process, with or without workers running. */
export async function runScanToEnd(
  inspector: Inspector,
  id: string,
  onProgress?: (scan: ScanView) => void,
): Promise<ScanView> {
  for (;;) {
    const scan = await newestScan(inspector, eq(scans.id, id));
    if (!scan) throw new Error(`The scan ${id} has been deleted.`);
    if (scan.status !== "running") return viewOfScan(scan);

    onProgress?.(viewOfScan(scan));
    if ((await advance(inspector)) === "busy") await sleep(WAIT_WHILE_BUSY);
  }
}
