import { and, eq, isNull, sql } from "drizzle-orm";
import { z } from "zod";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { replayItems, replays } from "#db/schema/replays.ts";
import { replayBatch } from "./batch.server.ts";
import {
  changedIn,
  EVENTS_GONE,
  isStillWrong,
  type ReplayResult,
  type ReplayRun,
} from "./replay.ts";
import { repairRows } from "./rows.server.ts";
import { findRun } from "./runs.server.ts";
import { loadBatch, select } from "./selection.server.ts";
import { describeSelection, type Selection } from "./selection.ts";

/** Customers read side by side in one step. A cancellation takes effect between steps. */
const STEP = 4;

/** If the command line dies while it drives a run, a worker carries on after this long. */
const TAKE_OVER_AFTER = 2 * MINUTE;

const replayStep: Job<{ id: number }> = defineJob({
  name: "replay_step",
  payload: z.object({ id: z.int() }),

  async run(inspector, { id }) {
    const run = await takeStep(inspector, id);
    if (run?.status === "running") await queueStep(inspector, id);
  },
});

const queueStep = (inspector: Inspector, id: number, delayMs = 0): Promise<void> =>
  replayStep.enqueue(inspector, { id }, { key: String(id), delayMs });

export const replayModule: Module = { jobs: [replayStep] };

/** Fixes what the selection stands for. A worker replays it, unless the caller will drive it. */
export function startReplay(
  inspector: Inspector,
  actor: Actor,
  selection: Selection,
  { driven = false, repair = false }: { driven?: boolean; repair?: boolean } = {},
): Promise<Outcome<ReplayRun>> {
  return transact(inspector, async (tx) => {
    const selected = await select(tx, selection);
    if (!selected.ok) return selected;

    const { subjects, ...size } = selected.value;
    const description = describeSelection(selection);
    const [run] = await tx.db
      .insert(replays)
      .values({
        ...size,
        description,
        repair,
        actor: actor.name,
        status: "running",
        startedAt: tx.now(),
      })
      .returning();
    if (!run) throw new Error("An insert returned no row.");

    // Counted again, since events may have come or been settled between the two statements.
    await tx.db.execute(sql`
      with items as (
        insert into ${replayItems} (replay_id, subject, event_ids)
        select ${run.id}::bigint, subject, event_ids from (${subjects}) as subjects
        returning cardinality(event_ids) as size
      )
      update ${replays} set (customers, events) = (select count(*), coalesce(sum(size), 0) from items)
      where id = ${run.id}`);

    await queueStep(tx, run.id, driven ? TAKE_OVER_AFTER : 0);
    const after = { replay: run.id, selection: description, ...size };
    await recordAudit(tx, { actor, action: "replay.started", after });
    return findRun(tx, run.id);
  });
}

/** Replays a run in this process, so that it needs no server. Yields its progress. */
export async function* driveReplay(inspector: Inspector, id: number): AsyncGenerator<ReplayRun> {
  for (;;) {
    const run = await takeStep(inspector, id);
    if (run) yield run;
    if (run?.status !== "running") return;
    await queueStep(inspector, id, TAKE_OVER_AFTER);
  }
}

export function cancelReplay(
  inspector: Inspector,
  actor: Actor,
  id: number,
): Promise<Outcome<ReplayRun>> {
  return transact(inspector, async (tx) => {
    const cancelled = await endRun(tx, id, "cancelled", actor);
    if (cancelled) return succeed(cancelled);

    const found = await findRun(tx, id);
    return found.ok ? refuse("conflict", `Replay ${id} is already ${found.value.status}.`) : found;
  });
}

async function takeStep(inspector: Inspector, id: number): Promise<ReplayRun | undefined> {
  const found = await findRun(inspector, id);
  if (!found.ok) return undefined;
  const run = found.value;
  if (run.status !== "running") return run;

  const items = await inspector.db
    .select()
    .from(replayItems)
    .where(and(eq(replayItems.replayId, id), isNull(replayItems.outcome)))
    .orderBy(replayItems.subject)
    .limit(STEP);
  await Promise.all(items.map((item) => replayItem(inspector, run, item)));

  if (items.length < STEP) {
    await transact(inspector, (tx) => endRun(tx, id, "complete", starterOf(run)));
  }
  const after = await findRun(inspector, id);
  return after.ok ? after.value : undefined;
}

const starterOf = (run: ReplayRun): Pick<Actor, "name" | "address"> => ({
  name: run.actor,
  address: null,
});

async function replayItem(
  inspector: Inspector,
  run: ReplayRun,
  { subject, eventIds }: typeof replayItems.$inferSelect,
): Promise<void> {
  const record = (tx: InTransaction, result: ReplayResult): Promise<void> =>
    recordItem(tx, run, subject, result);

  const batch = await loadBatch(inspector, eventIds);
  if (!batch) return transact(inspector, (tx) => record(tx, EVENTS_GONE));

  const options = { purpose: "replay", replayedBy: run.actor, record } as const;
  const result = await replayBatch(inspector, batch, options);
  if (!run.repair) return;

  const rows = await repairRows(inspector, starterOf(run), result);
  if (rows.length > 0) await transact(inspector, (tx) => recordRows(tx, run, subject, rows));
}

async function recordRows(
  { db }: InTransaction,
  { id }: ReplayRun,
  subject: string,
  rows: RowOutcome[],
): Promise<void> {
  const isThisItem = and(eq(replayItems.replayId, id), eq(replayItems.subject, subject));
  await db.update(replayItems).set({ rows }).where(isThisItem);

  const repaired = rows.filter(({ state }) => state === "repaired").length;
  await db
    .update(replays)
    .set({
      repaired: sql`${replays.repaired} + ${repaired}`,
      stillWrong: sql`${replays.stillWrong} + ${rows.filter(isStillWrong).length}`,
    })
    .where(eq(replays.id, id));
}

async function recordItem(
  tx: InTransaction,
  run: ReplayRun,
  subject: string,
  result: ReplayResult,
): Promise<void> {
  const changes = changedIn(result);
  const isThisItem = and(eq(replayItems.replayId, run.id), eq(replayItems.subject, subject));
  const recorded = await tx.db
    .update(replayItems)
    .set({ ...result, changed: changes.length > 0 })
    .where(and(isThisItem, isNull(replayItems.outcome)))
    .returning({ subject: replayItems.subject });
  if (recorded.length === 0) return;

  await tx.db
    .update(replays)
    .set({
      done: sql`${replays.done} + 1`,
      failed: sql`${replays.failed} + ${Number(result.outcome === "failed")}`,
      changed: sql`${replays.changed} + ${changes.length}`,
    })
    .where(eq(replays.id, run.id));

  for (const { account, before, after } of changes) {
    await recordAudit(tx, {
      actor: starterOf(run),
      action: "event.replayed",
      account,
      before,
      after: { ...after, replay: run.id },
    });
  }
}

/** Undefined if it had ended already. */
async function endRun(
  tx: InTransaction,
  id: number,
  status: "complete" | "cancelled",
  actor: Pick<Actor, "name" | "address">,
): Promise<ReplayRun | undefined> {
  const [run] = await tx.db
    .update(replays)
    .set({ status, endedAt: tx.now() })
    .where(and(eq(replays.id, id), eq(replays.status, "running")))
    .returning();
  if (!run) return undefined;

  const { customers, done, failed, changed } = run;
  await recordAudit(tx, {
    actor,
    action: status === "complete" ? "replay.completed" : "replay.cancelled",
    after: { replay: id, customers, done, failed, changed },
  });
  return run;
}
