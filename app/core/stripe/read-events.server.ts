import type Stripe from "stripe";
import { z } from "zod";
import { stripeFailure } from "./failure.ts";
import { type EventFacts, eventObject } from "./objects/event.ts";
import { id, type List, listOf } from "./objects/fields.ts";
import type { StripeReader } from "./reader.server.ts";

export interface ListedEvent {
  id: string;
  /** Null if it is of a shape that we cannot read, which must not cost us the rest of the page. */
  facts: EventFacts | null;
  payload: string;
}

const listedEvent = z.unknown().transform((event, context): ListedEvent => {
  const named = z.object({ object: z.literal("event"), id }).safeParse(event);
  if (!named.success) {
    context.addIssue("Not an event");
    return z.NEVER;
  }

  const facts = eventObject.safeParse(event).data ?? null;
  return { id: named.data.id, facts, payload: JSON.stringify(event) };
});

/** One page of the events that Stripe keeps for 30 days, newest first. */
export const readEventPage = (
  read: StripeReader,
  query: Pick<
    Stripe.EventListParams,
    "types" | "created" | "delivery_success" | "limit" | "starting_after"
  >,
): Promise<List<ListedEvent>> =>
  read.one(listOf(listedEvent), (stripe) => stripe.events.list(query));

export async function readEvent(read: StripeReader, eventId: string): Promise<ListedEvent> {
  const event = await read.one(listedEvent, (stripe) => stripe.events.retrieve(eventId));
  if (event.id !== eventId) throw stripeFailure("bad_response", `it is not the event ${eventId}.`);
  return event;
}
