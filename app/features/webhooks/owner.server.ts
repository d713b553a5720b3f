import { and, eq, like, sql } from "drizzle-orm";
import { knownOwners } from "#app/core/accounts/owners.server.ts";
import { OUT_OF_REACH, tolerate } from "#app/core/stripe/failure.ts";
import { findOwner } from "#app/core/stripe/find-owner.server.ts";
import { eventObject } from "#app/core/stripe/objects/event.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { readCustomersOnClock } from "#app/core/stripe/read-test-clocks.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import { isAboutClock, isInvoicePayment } from "./event-types.ts";
import type { WaitingEvent } from "./waiting.server.ts";

/** Finds whom the event concerns, if it does not say. Writes nothing. */
export async function withCustomer(
  inspector: Inspector,
  event: WaitingEvent,
  purpose: ReadPurpose,
): Promise<WaitingEvent & { whyUnread?: string }> {
  if (event.customerId) return event;

  const [row] = await inspector.db
    .select({ payload: events.payload })
    .from(events)
    .where(eq(events.id, event.id));
  if (!row?.payload) return event;

  // An earlier release stored a guest's session with no customer.
  const { customerId: named, lookup } = eventObject.parse(JSON.parse(row.payload));
  if (isInvoicePayment(event.type) && lookup && (await isAnnouncedPaid(inspector, lookup.id))) {
    return { ...event, whyUnread: "The invoice.paid event for its invoice tells the same." };
  }

  const customerId =
    named ?? (lookup && (await knownOwners(inspector, [lookup.id])).get(lookup.id));
  if (customerId) return { ...event, customerId };

  // Every key must read these two. What it misses of the others, a scan finds once it may.
  const isRequired = lookup?.type === "subscription" || lookup?.type === "invoice";
  const owner = await findOwner(stripeReader(inspector, purpose), lookup).catch(
    tolerate(isRequired ? [] : ["permission", "no_route"], null),
  );
  const object = lookup?.type.replace(/[._]/g, " ");
  if (!owner) return { ...event, whyUnread: `The API key may not read its ${object}.` };

  return { ...event, customerId: owner.customerId, clientReference: owner.clientReference };
}

/** Every payment sends `invoice_payment.paid`, and only one in part needs a read for it. */
async function isAnnouncedPaid({ db }: Inspector, invoiceId: string): Promise<boolean> {
  const isOfInvoice = sql`lower(${events.objectId}) = lower(${invoiceId})`;
  return (await db.$count(events, and(isOfInvoice, like(events.type, "%invoice.paid")))) > 0;
}

/** Whom to read for an event that `withCustomer` has seen: its customer, or all on its test clock. */
export async function customersToRead(
  inspector: Inspector,
  { type, customerId, objectId }: WaitingEvent,
  purpose: ReadPurpose,
): Promise<string[]> {
  if (customerId) return [customerId];
  if (!isAboutClock(type) || !objectId) return [];

  const onClock = await readCustomersOnClock(stripeReader(inspector, purpose), objectId).catch(
    tolerate(OUT_OF_REACH, []),
  );
  return onClock.map(({ id }) => id);
}
