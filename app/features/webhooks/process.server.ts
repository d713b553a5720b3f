import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, inArray, lt, or } from "drizzle-orm";
import { z } from "zod";
import { later, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { events } from "#db/schema/events.ts";
import { attemptEvents } from "./attempt.server.ts";
import type { AttemptResult } from "./record-attempt.server.ts";
import { type Batch, type WaitingEvent, waitingEvents } from "./waiting.server.ts";

/** All of a customer's waiting events, or one event whose customer is still to be found. */
const targetSchema = z.union([
  z.object({ customerId: z.string() }),
  z.object({ eventId: z.string() }),
]);

type Target = z.output<typeof targetSchema>;

const keyOf = (target: Target): string =>
  "customerId" in target ? target.customerId : target.eventId;

/** Attempts under way in this process, by event id. */
const underWay = resource("webhooks.under-way", () => new Map<string, Promise<unknown>>());

/** Enough for a checkout's burst, and few enough that a stalled customer leaves workers free. */
const MAX_JOBS_A_CUSTOMER = 6;

/** Stripe sends a checkout's events together. This lets the last catch up, and share one read. */
const GATHER_MS = 20;

const jobsRunning = resource("webhooks.jobs-running", () => new Map<string, number>());

const processEvents: Job<Target> = defineJob({
  name: "process_events",
  payload: targetSchema,
  priority: "urgent",

  async run(inspector, target) {
    const running = jobsRunning(inspector);
    const key = keyOf(target);
    const others = running.get(key) ?? 0;
    if (others >= MAX_JOBS_A_CUSTOMER) return retryAfter(inspector, target, 2 * SECOND);

    running.set(key, others + 1);
    try {
      await serveWaiting(inspector, target);
    } finally {
      const left = (running.get(key) ?? 1) - 1;
      if (left > 0) running.set(key, left);
      else running.delete(key);
    }
  },
});

async function serveWaiting(inspector: Inspector, target: Target): Promise<void> {
  await sleep(GATHER_MS);
  const waiting = await waitingEvents(inspector, target);
  const attempts = underWay(inspector);

  const [first, ...rest] = waiting.filter(({ id }) => !attempts.has(id));
  if (first) {
    const batch: Batch = [first, ...rest];
    const attempt = attemptEvents(inspector, batch, { purpose: "webhook" })
      .then((result) => queueRetry(inspector, first, result))
      .finally(() => {
        for (const { id } of batch) attempts.delete(id);
      });
    for (const { id } of batch) attempts.set(id, attempt);
  }

  // This job replaced the one that began the others, so it alone would be resumed after a crash.
  await Promise.all(waiting.map(({ id }) => attempts.get(id)));
}

type EventRef = Pick<WaitingEvent, "id" | "customerId">;

const targetOf = ({ id, customerId }: EventRef): Target =>
  customerId ? { customerId } : { eventId: id };

export function queueProcessing(inspector: Inspector, waiting: EventRef[]): Promise<void> {
  const targets = new Map(waiting.map(targetOf).map((target) => [keyOf(target), target]));
  return processEvents.enqueueEach(inspector, targets, { keepRunTime: true });
}

/** Under a key of its own, so that a retry's delay never holds back a new event. */
function retryAfter(inspector: Inspector, target: Target, delayMs: number): Promise<void> {
  return processEvents.enqueue(inspector, target, { key: `retry:${keyOf(target)}`, delayMs });
}

export async function queueRetry(
  inspector: Inspector,
  event: EventRef,
  result: AttemptResult,
): Promise<void> {
  if (result.outcome !== "failed" || result.retryInMs === null) return;
  await retryAfter(inspector, targetOf(event), result.retryInMs);
}

/** An event this far past its turn has lost its job, as after restoring a backup. */
const STRANDED_AFTER = 5 * MINUTE;

const MAX_RESCUED = 500;

const rescueEvents = defineJob({
  name: "rescue_events",
  payload: z.object({}),
  schedule: "*/5 * * * *",

  async run(inspector) {
    const overdue = later(inspector.now(), -STRANDED_AFTER);
    const stranded = await inspector.db
      .select({ id: events.id, customerId: events.customerId })
      .from(events)
      .where(
        or(
          and(eq(events.status, "pending"), lt(events.receivedAt, overdue)),
          and(eq(events.status, "failed"), lt(events.nextRetryAt, overdue)),
        ),
      )
      .orderBy(events.position)
      .limit(MAX_RESCUED);

    await queueProcessing(inspector, stranded);
  },
});

export const processingModule: Module = { jobs: [processEvents, rescueEvents] };

/**
 * Stripe answers for these customers again, so their failed events are tried at once. The read
 * in hand cannot settle them: it may be older or shallower than an event needs.
 */
export const retryFailedEvents: Listener<"onCustomersRead"> = async (tx, { cause, customers }) => {
  if (cause.kind === "webhook") return;

  const ids = customers.map(({ id }) => id);
  const failing = await tx.db
    .selectDistinct({ customerId: events.customerId })
    .from(events)
    .where(and(eq(events.status, "failed"), inArray(events.customerId, ids)));

  for (const { customerId } of failing) {
    if (customerId) await retryAfter(tx, { customerId }, 0);
  }
};
