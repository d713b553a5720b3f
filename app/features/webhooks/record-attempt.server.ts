import { sql } from "drizzle-orm";
import type { EntitlementWrite } from "#app/core/entitlements/writer.server.ts";
import { later } from "#app/platform/lib/instants.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { eventAttempts, events } from "#db/schema/events.ts";
import type { AccountVersions, AttemptTrigger, FailureCause } from "./event.ts";
import type { Batch } from "./waiting.server.ts";

export type AttemptResult =
  | { outcome: "processed"; writes: EntitlementWrite[] }
  | { outcome: "ignored"; reason: string }
  | { outcome: "failed"; cause: FailureCause; reason: string; retryInMs: number | null };

interface Attempt {
  batch: Batch;
  result: AttemptResult;
  durationMs: number | null;
  replayedBy?: string;
}

type LockedEvent = Pick<typeof events.$inferSelect, "id" | "status" | "attempts">;

/** A line of an event's history, and whether it is also the event's new state. */
type Entry = typeof eventAttempts.$inferInsert & {
  failure: FailureCause | null;
  isNewState: boolean;
};

/** Adds each attempt to its events' histories. A processed event stays as it is. */
export async function recordAttempts(tx: InTransaction, attempts: Attempt[]): Promise<void> {
  const attemptOn = new Map(attempts.flatMap((one) => one.batch.map(({ id }) => [id, one])));
  const locked = await tx.db
    .select({ id: events.id, status: events.status, attempts: events.attempts })
    .from(events)
    .where(sql`${events.id} = any(${sql.param([...attemptOn.keys()])}::text[])`)
    .orderBy(events.id)
    .for("no key update");

  const entries = locked
    .flatMap((event) => {
      const attempt = attemptOn.get(event.id);
      return attempt ? entryOf(event, attempt, tx.now()) : [];
    })
    .filter(({ isNewState, trigger }) => isNewState || trigger === "replay");
  if (entries.length === 0) return;

  await tx.db.execute(sql`
    with entry as (
      select * from jsonb_to_recordset(${JSON.stringify(entries)}::jsonb) as entry (
        "eventId" text, at timestamptz, trigger text, actor text, outcome text, reason text,
        "durationMs" int, "nextRetryAt" timestamptz, accounts jsonb, failure text, "isNewState" bool)
    ), waiting as (
      update ${events}
      set attempts = attempts + 1, status = outcome, reason = entry.reason, failure = entry.failure,
        next_retry_at = "nextRetryAt", processed_at = case when outcome = 'processed' then at end
      from entry where id = "eventId" and "isNewState"
    ), settled as (
      update ${events} set attempts = attempts + 1
      from entry where id = "eventId" and not "isNewState"
    )
    insert into ${eventAttempts}
      (event_id, at, trigger, actor, outcome, reason, duration_ms, next_retry_at, accounts)
    select "eventId", at, trigger, actor, outcome, reason, "durationMs", "nextRetryAt", accounts
    from entry`);
}

function entryOf(event: LockedEvent, { result, durationMs, replayedBy }: Attempt, at: Date): Entry {
  const { outcome } = result;
  const isWaiting = event.status === "pending" || event.status === "failed";
  const failed = outcome === "failed" ? result : undefined;

  return {
    eventId: event.id,
    at,
    trigger: triggerOf(event.attempts, replayedBy),
    actor: replayedBy,
    outcome,
    reason: outcome === "processed" ? null : result.reason,
    durationMs,
    nextRetryAt: isWaiting && failed?.retryInMs != null ? later(at, failed.retryInMs) : null,
    accounts: outcome === "processed" ? result.writes.map(versionsOf) : null,
    failure: failed?.cause ?? null,
    isNewState: isWaiting || (event.status === "ignored" && outcome === "processed"),
  };
}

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
