import { eq } from "drizzle-orm";
import {
  type CustomerRead,
  fetchCustomer,
  storeReads,
} from "#app/core/accounts/customer-reads.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { storable } from "#app/platform/lib/text.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import { groupCommit } from "#app/platform/runtime/group-commit.server.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { events } from "#db/schema/events.ts";
import { FAILURE_CAUSES } from "./event.ts";
import { NO_CUSTOMER } from "./event-types.ts";
import { readFor } from "./news.server.ts";
import { customersToRead, withCustomer } from "./owner.server.ts";
import { type AttemptResult, recordAttempts } from "./record-attempt.server.ts";
import { retryDelay } from "./retry-schedule.ts";
import type { Batch } from "./waiting.server.ts";

export interface AttemptOptions {
  purpose: ReadPurpose;
  /** Who asked, if this is a replay. A replay is recorded even on an event already processed. */
  replayedBy?: string;
  /** Commits together with a replay. */
  alsoRecord?(tx: InTransaction, result: AttemptResult): Promise<void>;
}

/**
 * Serves events with one read of their customer, and records the attempt on each. They share a
 * customer, or are a single event whose customer has yet to be found.
 */
export async function attemptEvents(
  inspector: Inspector,
  batch: Batch,
  { purpose, replayedBy, alsoRecord }: AttemptOptions,
): Promise<AttemptResult> {
  const startedAt = performance.now();
  const record = async (tx: InTransaction, result: AttemptResult): Promise<AttemptResult> => {
    await recordAttempts(tx, [{ batch, result, durationMs: since(startedAt), replayedBy }]);
    await alsoRecord?.(tx, result);
    return result;
  };

  try {
    const first = await withCustomer(inspector, batch[0], purpose);
    const customerIds = await customersToRead(inspector, first, purpose);
    if (customerIds.length === 0) {
      return await transact(inspector, (tx) =>
        record(tx, { outcome: "ignored", reason: first.whyUnread ?? NO_CUSTOMER }),
      );
    }
    if (first.customerId !== batch[0].customerId) {
      await inspector.db
        .update(events)
        .set({ customerId: first.customerId, clientReference: first.clientReference })
        .where(eq(events.id, first.id));
    }

    const served = [first, ...batch.slice(1)];
    const options = await readFor(inspector, served, purpose);
    const inFull = options.inFull || replayedBy !== undefined;
    const reads: CustomerRead[] = [];
    for (const id of customerIds) {
      const fetched = await fetchCustomer(inspector, id, { ...options, inFull });
      reads.push({ ...fetched, eventId: served.at(-1)?.id });
    }

    const [read] = reads;
    if (read && reads.length === 1 && !replayedBy) {
      return await deliveredReads(inspector)({ batch, read, startedAt });
    }

    const cause: Cause = replayedBy ? { kind: "replay", actor: replayedBy } : { kind: "webhook" };
    return await transact(inspector, async (tx) => {
      const { writes } = await storeReads(tx, reads, cause);
      return record(tx, { outcome: "processed", writes });
    });
  } catch (error) {
    if (!isStripeFailure(error)) inspector.log.error({ err: error }, "Processing an event failed");
    return transact(inspector, (tx) => record(tx, failureResult(batch, error, tx.now())));
  }
}

const since = (startedAt: number): number => Math.round(performance.now() - startedAt);

interface Served {
  batch: Batch;
  read: CustomerRead;
  startedAt: number;
}

const customerOf = ({ read }: Served): string => read.facts.customer.id;

/** Storing a read takes some twenty statements, which in a burst several customers share. */
const deliveredReads = resource("webhooks.delivered-reads", (inspector) =>
  groupCommit(inspector, { keyOf: customerOf, gatherMs: 10, write: storeDelivered }),
);

async function storeDelivered(
  tx: InTransaction,
  group: Served[],
): Promise<Map<string, AttemptResult>> {
  const reads = group.map(({ read }) => read);
  const { writesFor } = await storeReads(tx, reads, { kind: "webhook" });

  const attempts = group.map((served) => ({
    ...served,
    result: { outcome: "processed" as const, writes: writesFor(customerOf(served)) },
    durationMs: since(served.startedAt),
  }));
  await recordAttempts(tx, attempts);

  return new Map(attempts.map((attempt) => [customerOf(attempt), attempt.result]));
}

function failureResult(batch: Batch, error: unknown, now: Date): AttemptResult {
  const cause = isStripeFailure(error) ? error.kind : "internal";

  // Timed by the youngest event, which has had the fewest chances.
  const failure = {
    attempts: 1 + Math.min(...batch.map(({ attempts }) => attempts)),
    failingFor: now.getTime() - Math.max(...batch.map(({ receivedAt }) => receivedAt.getTime())),
    isTransient: FAILURE_CAUSES[cause].isTransient,
  };
  const reason = storable(describeError(error)).slice(0, 1000);
  return { outcome: "failed", cause, reason, retryInMs: retryDelay(failure, Math.random()) };
}
