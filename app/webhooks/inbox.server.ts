import { sql } from "drizzle-orm";
import { type EventFacts, eventObject } from "#app/billing/objects/event.ts";
import type { ListedEvent } from "#app/billing/read-events.server.ts";
import { signatureFault } from "#app/billing/signature.ts";
import { type Inspector, type InTransaction, transact } from "#app/runtime/inspector.ts";
import { eventAttempts, events } from "#db/schema/events.ts";
import type { EventStatus } from "./event.ts";
import { whyIgnored } from "./event-types.ts";
import { queueProcessing } from "./process.server.ts";
import type { RejectionCause } from "./rejection.ts";

export interface Receipt {
  id: string;
  status: EventStatus;
  duplicate: boolean;
}

/** Verifies and commits one delivery. If this returns a receipt, the event cannot be lost. */
export async function receiveWebhook(
  inspector: Inspector,
  body: Buffer,
  signature: string | undefined,
): Promise<Receipt | { rejected: RejectionCause }> {
  const fault = signatureFault(body, signature, inspector.settings.STRIPE_WEBHOOK_SECRET);
  if (fault) return { rejected: fault };

  const payload = body.toString();
  let json: unknown;
  try {
    json = JSON.parse(payload);
  } catch {
    return { rejected: "not_json" };
  }

  const event = eventObject.safeParse(json);
  if (!event.success) return { rejected: "not_an_event" };
  return storeEvent(inspector, event.data, payload);
}

function storeEvent(inspector: Inspector, event: EventFacts, payload: string): Promise<Receipt> {
  return transact(inspector, async (tx) => {
    const [stored] = await tx.db
      .insert(events)
      .values({ ...eventRow(tx, event, payload), origin: "webhook", deliveries: 1 })
      .onConflictDoUpdate({ target: events.id, set: { deliveries: sql`${events.deliveries} + 1` } })
      .returning({
        id: events.id,
        customerId: events.customerId,
        status: events.status,
        deliveries: events.deliveries,
        origin: events.origin,
      });
    if (!stored) throw new Error("An upsert returned no row.");

    const duplicate = stored.deliveries > 1 || stored.origin === "recovered";
    if (duplicate) {
      await tx.db
        .insert(eventAttempts)
        .values({ eventId: event.id, at: tx.now(), trigger: "delivery", outcome: "duplicate" });
    }
    // A failed event sent again from Stripe's Dashboard is someone asking for another try.
    const needsWork = duplicate ? stored.status === "failed" : stored.status === "pending";
    if (needsWork) await queueProcessing(tx, stored);

    return { id: event.id, status: stored.status, duplicate };
  });
}

/** Stores those of Stripe's listed events that we lack, and queues them. Returns how many. */
export async function recoverEvents(tx: InTransaction, listed: ListedEvent[]): Promise<number> {
  const rows = listed
    .toReversed()
    .flatMap(({ facts, payload }) =>
      facts ? { ...eventRow(tx, facts, payload), origin: "recovered" as const, deliveries: 0 } : [],
    );
  if (rows.length === 0) return 0;

  const stored = await tx.db
    .insert(events)
    .values(rows)
    .onConflictDoNothing()
    .returning({ id: events.id, customerId: events.customerId, status: events.status });
  for (const event of stored) {
    if (event.status === "pending") await queueProcessing(tx, event);
  }
  return stored.length;
}

function eventRow(
  inspector: Inspector,
  event: EventFacts,
  payload: string,
): Omit<typeof events.$inferInsert, "origin" | "deliveries"> {
  const { id, type, customerId, objectId, clientReference, livemode, apiVersion } = event;
  const reason = whyIgnored(event, inspector.mode);

  return {
    id,
    type,
    customerId,
    objectId,
    clientReference,
    livemode,
    apiVersion,
    payload,
    createdAt: event.createdAt === null ? null : new Date(event.createdAt),
    receivedAt: inspector.now(),
    status: reason ? "ignored" : "pending",
    reason,
  };
}
