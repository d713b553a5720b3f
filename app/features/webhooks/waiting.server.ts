import { and, sql } from "drizzle-orm";
import { groupBy } from "#app/platform/lib/groups.ts";
import { batchedLookup } from "#app/platform/runtime/batched-lookup.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { events, isWaiting } from "#db/schema/events.ts";

/** What an attempt needs to know of an event. */
export const waitingEventFields = {
  id: events.id,
  type: events.type,
  customerId: events.customerId,
  objectId: events.objectId,
  clientReference: events.clientReference,
  receivedAt: events.receivedAt,
  attempts: events.attempts,
};

export type WaitingEvent = Pick<typeof events.$inferSelect, keyof typeof waitingEventFields>;

/** Events that one read of Stripe serves. */
export type Batch = [WaitingEvent, ...WaitingEvent[]];

const lookups = resource("webhooks.waiting-lookups", (inspector) => {
  function lookUpBy(field: "customerId" | "id") {
    const query = inspector.db
      .select(waitingEventFields)
      .from(events)
      .where(and(sql`${events[field]} = any(${sql.placeholder("keys")})`, isWaiting))
      .orderBy(events.position)
      .prepare("waiting_events");

    return batchedLookup(inspector, async (keys) =>
      groupBy(await query.execute({ keys }), (event) => event[field] ?? ""),
    );
  }
  return { ofCustomer: lookUpBy("customerId"), byId: lookUpBy("id") };
});

/** In order of arrival. */
export async function waitingEvents(
  inspector: Inspector,
  target: { customerId: string } | { eventId: string },
): Promise<WaitingEvent[]> {
  const { ofCustomer, byId } = lookups(inspector);
  return (
    (await ("customerId" in target ? ofCustomer(target.customerId) : byId(target.eventId))) ?? []
  );
}
