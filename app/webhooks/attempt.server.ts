import { and, eq, inArray, sql } from "drizzle-orm";
import { fetchCustomer, storeReads } from "#app/accounts/customer-reads.server.ts";
import { FAILURE_KINDS, isStripeFailure } from "#app/billing/failure.ts";
import { findOwner } from "#app/billing/find-owner.server.ts";
import { eventObject } from "#app/billing/objects/event.ts";
import type { ReadPurpose } from "#app/billing/rate-limit.server.ts";
import { stripeReader } from "#app/billing/reader.server.ts";
import type { EntitlementWrite } from "#app/entitlements/writer.server.ts";
import { describeError } from "#app/runtime/errors.ts";
import { type Inspector, type InTransaction, transact } from "#app/runtime/inspector.ts";
import { ascending } from "#app/values/groups.ts";
import { later } from "#app/values/instants.ts";
import { identifier, storable } from "#app/values/text.ts";
import { eventAttempts, events } from "#db/schema/events.ts";
import { isReversal, NO_CUSTOMER } from "./event-types.ts";
import { retryDelay } from "./retry-schedule.ts";

export const waitingEventFields = {
  id: events.id,
  type: events.type,
  customerId: events.customerId,
  clientReference: events.clientReference,
  createdAt: events.createdAt,
  receivedAt: events.receivedAt,
  attempts: events.attempts,
};

export type WaitingEvent = Pick<typeof events.$inferSelect, keyof typeof waitingEventFields>;

export interface AttemptOptions {
  purpose: ReadPurpose;
  /** Who asked, if this is a replay. A replay is recorded even on an event already processed. */
  replayedBy?: string;
}

export type AttemptResult =
  | { outcome: "processed"; writes: EntitlementWrite[] }
  | { outcome: "ignored"; reason: string }
  | { outcome: "failed"; reason: string; retryInMs: number | null };

export const isWaiting = inArray(events.status, ["pending", "failed"]);

/**
 * Serves events with one read of their customer, and records the attempt on each. They share a
 * customer, or are a single event whose customer has yet to be found.
 */
export async function attemptEvents(
  inspector: Inspector,
  batch: [WaitingEvent, ...WaitingEvent[]],
  options: AttemptOptions,
): Promise<AttemptResult> {
  const startedAt = performance.now();
  const record = async (tx: InTransaction, result: AttemptResult, error?: unknown) => {
    const durationMs = Math.round(performance.now() - startedAt);
    await recordAttempt(tx, batch, { result, error, durationMs, ...options });
    return result;
  };

  try {
    const first = await withCustomer(inspector, batch[0], options.purpose);
    if (!first.customerId) {
      return await transact(inspector, (tx) =>
        record(tx, { outcome: "ignored", reason: NO_CUSTOMER }),
      );
    }

    const served = [first, ...batch.slice(1)];
    const inFull = options.replayedBy !== undefined || served.some(({ type }) => isReversal(type));
    const read = await fetchCustomer(inspector, first.customerId, {
      purpose: options.purpose,
      inFull,
    });
    const checkoutAccountId = await latestCheckoutReference(inspector, first.customerId, served);

    return await transact(inspector, async (tx) => {
      const { writes } = await storeReads(tx, [{ ...read, checkoutAccountId }], {
        kind: options.replayedBy ? "replay" : "webhook",
        id: served.at(-1)?.id,
        actor: options.replayedBy,
      });
      return record(tx, { outcome: "processed", writes });
    });
  } catch (error) {
    if (!isStripeFailure(error)) inspector.log.error({ err: error }, "Processing an event failed");
    return transact(inspector, (tx) => record(tx, failureResult(tx, batch, error), error));
  }
}

async function withCustomer(
  inspector: Inspector,
  event: WaitingEvent,
  purpose: ReadPurpose,
): Promise<WaitingEvent> {
  if (event.customerId) return event;

  const thisEvent = eq(events.id, event.id);
  const [row] = await inspector.db
    .select({ payload: events.payload })
    .from(events)
    .where(thisEvent);
  if (!row?.payload) return event;

  const { lookup } = eventObject.parse(JSON.parse(row.payload));
  const { customerId, clientReference } = await findOwner(stripeReader(inspector, purpose), lookup);
  await inspector.db.update(events).set({ customerId, clientReference }).where(thisEvent);
  return { ...event, customerId, clientReference };
}

/** That of the newest session of all, so that the order in which sessions arrive cannot matter. */
async function latestCheckoutReference(
  { db }: Inspector,
  customerId: string,
  served: WaitingEvent[],
): Promise<string | undefined> {
  if (!served.some(({ clientReference }) => clientReference)) return undefined;

  const sessions = await db
    .select({ id: events.id, createdAt: events.createdAt, reference: events.clientReference })
    .from(events)
    .where(
      and(
        eq(events.customerId, customerId),
        sql`${events.clientReference} is not null and ${events.status} <> 'ignored'`,
      ),
    );
  return sessions
    .sort(
      ascending(
        ({ createdAt }) => createdAt?.getTime() ?? 0,
        ({ id }) => id,
      ),
    )
    .map(({ reference }) => identifier.safeParse(reference).data)
    .findLast(Boolean);
}

function failureResult({ now }: Inspector, batch: WaitingEvent[], error: unknown): AttemptResult {
  // Timed by the youngest event, which has had the fewest chances.
  const failure = {
    attempts: 1 + Math.min(...batch.map(({ attempts }) => attempts)),
    failingFor: now().getTime() - Math.max(...batch.map(({ receivedAt }) => receivedAt.getTime())),
    passes: !isStripeFailure(error) || FAILURE_KINDS[error.kind].passes,
  };
  const reason = storable(describeError(error)).slice(0, 1000);
  return { outcome: "failed", reason, retryInMs: retryDelay(failure, Math.random()) };
}

async function recordAttempt(
  tx: InTransaction,
  batch: WaitingEvent[],
  attempt: AttemptOptions & { result: AttemptResult; error: unknown; durationMs: number },
): Promise<void> {
  const { result, error, durationMs, replayedBy } = attempt;
  const { outcome } = result;
  const reason = outcome === "processed" ? null : result.reason;
  const failed = outcome === "failed" ? result : undefined;
  const nextRetryAt = failed?.retryInMs == null ? null : later(tx.now(), failed.retryInMs);
  const failure = isStripeFailure(error) ? error.kind : "internal";

  // An event that another worker has settled meanwhile stays settled.
  const ids = batch.map(({ id }) => id);
  const stillWaiting = tx.db
    .select({ id: events.id })
    .from(events)
    .where(and(inArray(events.id, ids), isWaiting))
    .orderBy(events.id)
    .for("no key update");
  const settled = await tx.db
    .update(events)
    .set({
      status: outcome,
      reason,
      failure: failed ? failure : null,
      attempts: sql`${events.attempts} + 1`,
      nextRetryAt,
      processedAt: outcome === "processed" ? tx.now() : null,
    })
    .where(inArray(events.id, stillWaiting))
    .returning({ id: events.id });

  const settledIds = new Set(settled.map(({ id }) => id));
  const replayedAgain = replayedBy ? ids.filter((id) => !settledIds.has(id)) : [];
  if (replayedAgain.length > 0) {
    await tx.db
      .update(events)
      .set({ attempts: sql`${events.attempts} + 1` })
      .where(inArray(events.id, replayedAgain));
  }

  const accounts =
    outcome === "processed"
      ? result.writes.map(({ accountId, versionBefore, record }) => ({
          account: accountId,
          before: versionBefore,
          after: record.version,
        }))
      : null;
  const rows = batch
    .filter(({ id }) => replayedBy || settledIds.has(id))
    .map(({ id, attempts }) => ({
      eventId: id,
      at: tx.now(),
      trigger: triggerOf(attempts, replayedBy),
      outcome,
      reason,
      durationMs,
      nextRetryAt: settledIds.has(id) ? nextRetryAt : null,
      accounts,
    }));
  if (rows.length > 0) await tx.db.insert(eventAttempts).values(rows);
}

function triggerOf(attempts: number, replayedBy?: string): "delivery" | "retry" | "replay" {
  if (replayedBy) return "replay";
  return attempts === 0 ? "delivery" : "retry";
}
