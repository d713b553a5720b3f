import { and, eq } from "drizzle-orm";
import { z } from "zod";
import type { Feature } from "#app/runtime/feature.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { defineJob, type Job } from "#app/runtime/jobs.server.ts";
import { resource } from "#app/runtime/resources.ts";
import { events } from "#db/schema/events.ts";
import {
  type AttemptResult,
  attemptEvents,
  isWaiting,
  type WaitingEvent,
  waitingEventFields,
} from "./attempt.server.ts";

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

const processEvents: Job<Target> = defineJob({
  name: "process_events",
  payload: targetSchema,
  priority: "urgent",

  async run(inspector, target) {
    const waiting = await waitingEvents(inspector, target);
    const attempts = underWay(inspector);

    const [first, ...rest] = waiting.filter(({ id }) => !attempts.has(id));
    if (first) {
      const batch: [WaitingEvent, ...WaitingEvent[]] = [first, ...rest];
      const attempt = attemptEvents(inspector, batch, { purpose: "webhook" })
        .then((result) => queueRetry(inspector, target, result))
        .finally(() => {
          for (const { id } of batch) attempts.delete(id);
        });
      for (const { id } of batch) attempts.set(id, attempt);
    }

    // This job replaced the one that began the others, so it alone would be resumed after a crash.
    await Promise.all(waiting.map(({ id }) => attempts.get(id)));
  },
});

function waitingEvents({ db }: Inspector, target: Target): Promise<WaitingEvent[]> {
  const isTarget =
    "customerId" in target
      ? eq(events.customerId, target.customerId)
      : eq(events.id, target.eventId);

  return db
    .select(waitingEventFields)
    .from(events)
    .where(and(isTarget, isWaiting))
    .orderBy(events.position);
}

/** Under a key of its own, so that a retry's delay never holds back a new event. */
async function queueRetry(
  inspector: Inspector,
  target: Target,
  result: AttemptResult,
): Promise<void> {
  if (result.outcome !== "failed" || result.retryInMs === null) return;
  const options = { key: `retry:${keyOf(target)}`, delayMs: result.retryInMs };
  await processEvents.enqueue(inspector, target, options);
}

export function queueProcessing(
  inspector: Inspector,
  { id, customerId }: Pick<WaitingEvent, "id" | "customerId">,
): Promise<void> {
  const target = customerId ? { customerId } : { eventId: id };
  return processEvents.enqueue(inspector, target, { key: keyOf(target), keepRunTime: true });
}

export const processingFeature: Feature = { jobs: [processEvents] };
