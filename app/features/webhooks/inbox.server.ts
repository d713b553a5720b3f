import { sql } from "drizzle-orm";
import { z } from "zod";
import { type EventFacts, eventObject } from "#app/core/stripe/objects/event.ts";
import type { ListedEvent } from "#app/core/stripe/read-events.server.ts";
import { signatureError } from "#app/core/stripe/signature.ts";
import { groupCommit } from "#app/platform/runtime/group-commit.server.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { executePrepared } from "#db/prepared.ts";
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

const deliveredEvent = z.compile(eventObject);

/** Verifies and commits one delivery. If this returns a receipt, the event cannot be lost. */
export async function receiveWebhook(
  inspector: Inspector,
  body: Buffer,
  signature: string | undefined,
): Promise<Receipt | { rejected: RejectionCause }> {
  const error = signatureError(body, signature, inspector.settings.STRIPE_WEBHOOK_SECRET);
  if (error) return { rejected: error };

  const payload = body.toString();
  let json: unknown;
  try {
    json = JSON.parse(payload);
  } catch {
    return { rejected: "not_json" };
  }

  const event = deliveredEvent.safeParse(json);
  if (!event.success) return { rejected: "not_an_event" };
  return inbox(inspector)({ event: event.data, payload });
}

interface Delivery {
  event: EventFacts;
  payload: string;
}

const inbox = resource("webhooks.inbox", (inspector) =>
  groupCommit(inspector, {
    keyOf: ({ event }: Delivery) => event.id,
    gatherMs: 2,
    write: storeDeliveries,
  }),
);

async function storeDeliveries(
  tx: InTransaction,
  deliveries: Delivery[],
): Promise<Map<string, Receipt>> {
  const rows = deliveries.map(({ event, payload }) => eventRow(tx, event, payload));
  const storing = executePrepared<Receipt>(
    tx.db,
    sql`
      insert into inspector.events as kept (
        id, type, customer_id, object_id, client_reference, livemode, api_version, payload,
        created_at, received_at, status, reason, origin, deliveries)
      select *, 'webhook', 1 from json_to_recordset(${JSON.stringify(rows)}::json) as delivered (
        id text, type text, "customerId" text, "objectId" text, "clientReference" text,
        livemode boolean, "apiVersion" text, payload text,
        "createdAt" timestamptz, "receivedAt" timestamptz, status text, reason text)
      on conflict (id) do update set deliveries = kept.deliveries + 1
      returning id, status, deliveries > 1 or origin = 'recovered' as duplicate`,
  );

  // Repeats are queued too. That of a failed event is someone asking for another try, and for a
  // settled one the job finds nothing to do.
  const relevant = rows.filter(({ status }) => status === "pending");
  const [stored] = await Promise.all([storing, queueProcessing(tx, relevant)]);

  const repeats = stored.filter(({ duplicate }) => duplicate);
  if (repeats.length > 0) {
    const attempt = { at: tx.now(), trigger: "delivery", outcome: "duplicate" } as const;
    await tx.db
      .insert(eventAttempts)
      .values(repeats.map(({ id }) => ({ eventId: id, ...attempt })));
  }

  return new Map(stored.map((receipt) => [receipt.id, receipt]));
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
  await queueProcessing(
    tx,
    stored.filter(({ status }) => status === "pending"),
  );
  return stored.length;
}

function eventRow(
  inspector: Inspector,
  event: EventFacts,
  payload: string,
): Omit<typeof events.$inferInsert, "origin" | "deliveries"> & { customerId: string | null } {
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
