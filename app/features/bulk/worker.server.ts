// A run is worked through by a few lanes, each a job that takes one account after another. A stuck
// account holds up only its own lane, and a lane that is restarted takes up the account that it held.
import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, isNull, lte, or, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import { storable } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { hasSameRights } from "#app/platform/staff/authorize.server.ts";
import { bulkItems, bulkRuns } from "#db/schema/bulk.ts";
import type { Result } from "./action.ts";
import { ACTIONS } from "./actions/index.server.ts";
import { endRun, type StoredRun } from "./runs.server.ts";

/** Fewer than the product's four write connections, so that an unlock never waits for a run. */
export const LANES = [0, 1, 2];

/** A lane then gives its worker back, so that other jobs and other runs get their turn. */
const TURN = 2 * SECOND;

/** After each try that failed. */
const RETRY_DELAYS = [SECOND, 5 * SECOND];
const MAX_TRIES = 5;

/** If the command line dies while it drives a run, a worker carries on after this long. */
const TAKE_OVER_AFTER = 2 * MINUTE;

type Item = typeof bulkItems.$inferSelect;

const laneJob: Job<{ id: number; lane: number }> = defineJob({
  name: "bulk_lane",
  payload: z.object({ id: z.int(), lane: z.int() }),

  async run(inspector, { id, lane }) {
    const delayMs = await takeTurn(inspector, id, lane);
    if (delayMs !== null) await queueLane(inspector, id, lane, delayMs);
  },
});

export const bulkModule: Module = { jobs: [laneJob] };

/** All runs share one queue for each lane, which bounds the load across runs and replicas. */
const queueLane = (
  inspector: Inspector,
  id: number,
  lane: number,
  delayMs: number,
): Promise<void> =>
  laneJob.enqueue(
    inspector,
    { id, lane },
    { key: `${id}:${lane}`, queue: `bulk_${lane}`, delayMs },
  );

export async function queueLanes(
  inspector: Inspector,
  id: number,
  { driven = false }: { driven?: boolean },
): Promise<void> {
  for (const lane of LANES) await queueLane(inspector, id, lane, driven ? TAKE_OVER_AFTER : 0);
}

/** Works through a run in this process, so that it needs no server. */
export async function driveRun(
  inspector: Inspector,
  id: number,
  afterTurn: () => Promise<void>,
): Promise<void> {
  await Promise.all(
    LANES.map(async (lane) => {
      for (;;) {
        const delayMs = await takeTurn(inspector, id, lane);
        if (delayMs === null) return;
        await queueLane(inspector, id, lane, TAKE_OVER_AFTER);
        await afterTurn();
        await sleep(Math.min(delayMs, TURN));
      }
    }),
  );
}

/** Returns the milliseconds until the lane has more to do, or null if it is finished. */
async function takeTurn(inspector: Inspector, id: number, lane: number): Promise<number | null> {
  const { db } = inspector;
  const [run] = await db.select().from(bulkRuns).where(eq(bulkRuns.id, id));
  if (run?.status !== "running") return null;

  if (!(await hasSameRights(inspector, run.actor))) {
    const why = `${run.actor.name} no longer has the role with which they started it.`;
    await endRun(inspector, id, SYSTEM, why);
    return null;
  }

  const endsAt = performance.now() + TURN;
  while (performance.now() < endsAt) {
    const item = await claim(inspector, id, lane);
    if (!item) break;
    await record(inspector, item, await attempt(inspector, run, item));
  }

  // Each lane holds one account at most, so the next that is free is among these.
  const left = await db
    .select({
      lane: bulkItems.lane,
      dueInMs: sql<number>`extract(epoch from ${bulkItems.dueAt} - now())::float8 * 1000`,
    })
    .from(bulkItems)
    .where(unfinishedIn(id))
    .orderBy(bulkItems.dueAt, bulkItems.position)
    .limit(LANES.length + 1);
  if (left.length === 0) await endRun(inspector, id, run.actor);

  const next = left.find((item) => item.lane === null || item.lane === lane);
  return next ? Math.max(0, next.dueInMs) : null;
}

const unfinishedIn = (id: number): SQL | undefined =>
  and(eq(bulkItems.runId, id), isNull(bulkItems.outcome));

async function claim({ db }: Inspector, id: number, lane: number): Promise<Item | undefined> {
  const next = db
    .select({ position: bulkItems.position })
    .from(bulkItems)
    .where(
      and(
        unfinishedIn(id),
        lte(bulkItems.dueAt, sql`now()`),
        or(isNull(bulkItems.lane), eq(bulkItems.lane, lane)),
        sql`exists (select from ${bulkRuns} where id = ${id} and status = 'running')`,
      ),
    )
    .orderBy(bulkItems.dueAt, bulkItems.position)
    .limit(1)
    .for("update", { skipLocked: true });

  const [item] = await db
    .update(bulkItems)
    .set({ lane, tries: sql`${bulkItems.tries} + 1` })
    .where(and(eq(bulkItems.runId, id), eq(bulkItems.position, next)))
    .returning();
  return item;
}

async function attempt(inspector: Inspector, run: StoredRun, item: Item): Promise<Result> {
  const { id: runId, actor, reason, startedAt } = run;
  const { accountId, ids, position, tries } = item;

  try {
    const action = ACTIONS[run.action];
    const terms = action.terms.parse(run.terms);
    const step = { inspector, actor, reason, terms, accountId, ids };
    return await action.run({ ...step, runId, startedAt, position, tries });
  } catch (error) {
    inspector.log.error({ err: error, run: runId, accountId }, "An account of a bulk run failed");
    return { outcome: "failed", message: "The inspector met an error, which is in its log." };
  }
}

/** An account that is to be tried again goes to the back, and keeps its message meanwhile. */
async function record({ db }: Inspector, item: Item, result: Result): Promise<void> {
  const { runId, position, tries } = item;
  const { outcome, has = null } = result;
  const message = storable(result.message);
  const isThisItem = and(unfinishedIn(runId), eq(bulkItems.position, position));

  const delayMs = outcome === "failed" ? RETRY_DELAYS[tries - 1] : result.retryInMs;
  if (delayMs !== undefined && tries < MAX_TRIES) {
    const dueAt = sql`now() + make_interval(secs => ${delayMs / SECOND}::float8)`;
    await db.update(bulkItems).set({ lane: null, dueAt, message }).where(isThisItem);
    return;
  }

  const finished = db
    .$with("finished")
    .as(db.update(bulkItems).set({ outcome, message, has }).where(isThisItem).returning());
  const oneMore = sql`(${bulkRuns.counts} ->> ${outcome}::text)::int + 1`;
  await db
    .with(finished)
    .update(bulkRuns)
    .set({ counts: sql`${bulkRuns.counts} || jsonb_build_object(${outcome}::text, ${oneMore})` })
    .where(and(eq(bulkRuns.id, runId), sql`exists (select from ${finished})`));
}
