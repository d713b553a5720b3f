import { inArray } from "drizzle-orm";
import { events } from "#db/schema/events.ts";

/** What an attempt needs to know of an event. */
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

/** Events that one read of Stripe serves. */
export type Batch = [WaitingEvent, ...WaitingEvent[]];

export const isWaiting = inArray(events.status, ["pending", "failed"]);
