import { inArray, sql } from "drizzle-orm";
import type { EntitlementWrite } from "#app/entitlements/writer.server.ts";
import type { InTransaction } from "#app/runtime/inspector.ts";
import { later } from "#app/values/instants.ts";
import { eventAttempts, events } from "#db/schema/events.ts";
import type { AccountVersions, AttemptTrigger, FailureCause } from "./event.ts";
import type { Batch } from "./waiting.server.ts";

export type AttemptResult =
  | { outcome: "processed"; writes: EntitlementWrite[] }
  | { outcome: "ignored"; reason: string }
  | { outcome: "failed"; cause: FailureCause; reason: string; retryInMs: number | null };

/** A statement takes at most 65,535 parameters. */
const ROWS_AT_ONCE = 1000;

interface Attempt {
  result: AttemptResult;
  durationMs: number | null;
  replayedBy: string | undefined;
}

/** Adds the attempt to each event's history. An event that is settled already stays as it is. */
export async function recordAttempt(
  tx: InTransaction,
  batch: Batch,
  { result, durationMs, replayedBy }: Attempt,
): Promise<void> {
  const { outcome } = result;
  const reason = outcome === "processed" ? null : result.reason;
  const failed = outcome === "failed" ? result : undefined;
  const nextRetryAt = failed?.retryInMs == null ? null : later(tx.now(), failed.retryInMs);

  const locked = await tx.db
    .select({ id: events.id, status: events.status, attempts: events.attempts })
    .from(events)
    .where(inArray(events.id, idsOf(batch)))
    .orderBy(events.id)
    .for("no key update");
  const waiting = locked.filter(({ status }) => status === "pending" || status === "failed");
  const attempted = replayedBy ? locked : waiting;
  if (attempted.length === 0) return;

  const counted = { attempts: sql`${events.attempts} + 1` };
  await tx.db
    .update(events)
    .set({
      ...counted,
      status: outcome,
      reason,
      failure: failed?.cause ?? null,
      nextRetryAt,
      processedAt: outcome === "processed" ? tx.now() : null,
    })
    .where(inArray(events.id, idsOf(waiting)));

  const settled = attempted.filter((event) => !waiting.includes(event));
  if (settled.length > 0) {
    await tx.db
      .update(events)
      .set(counted)
      .where(inArray(events.id, idsOf(settled)));
  }

  const rows = attempted.map((event) => ({
    eventId: event.id,
    at: tx.now(),
    trigger: triggerOf(event.attempts, replayedBy),
    actor: replayedBy,
    outcome,
    reason,
    durationMs,
    nextRetryAt: waiting.includes(event) ? nextRetryAt : null,
    accounts: outcome === "processed" ? result.writes.map(versionsOf) : null,
  }));
  while (rows.length > 0) await tx.db.insert(eventAttempts).values(rows.splice(0, ROWS_AT_ONCE));
}

const idsOf = (rows: { id: string }[]): string[] => rows.map(({ id }) => id);

export const versionsOf = ({
  accountId,
  versionBefore,
  record,
}: EntitlementWrite): AccountVersions => ({
  account: accountId,
  before: versionBefore,
  after: record.version,
});

function triggerOf(attempts: number, replayedBy: string | undefined): AttemptTrigger {
  if (replayedBy) return "replay";
  return attempts === 0 ? "delivery" : "retry";
}
