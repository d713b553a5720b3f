import { inArray, sql } from "drizzle-orm";
import { bigint, boolean, index, integer, jsonb, primaryKey, text } from "drizzle-orm/pg-core";
import type {
  AccountVersions,
  AttemptOutcome,
  AttemptTrigger,
  EventStatus,
  FailureCause,
} from "#app/features/webhooks/event.ts";
import type { RejectionCause } from "#app/features/webhooks/rejection.ts";
import { inspectorSchema, instant, serialId } from "./columns.ts";

export const events = inspectorSchema.table(
  "events",
  {
    id: text().primaryKey(),
    /** Order of arrival, which unlike `receivedAt` has no ties. */
    position: bigint({ mode: "number" }).notNull().generatedAlwaysAsIdentity(),
    type: text().notNull(),
    customerId: text(),
    objectId: text(),
    /** The account that a Checkout session was opened for. */
    clientReference: text(),
    livemode: boolean(),
    apiVersion: text(),
    /** The body as signed. Text, because `jsonb` refuses some JSON that Stripe can send. */
    payload: text(),
    /** `recovered` from Stripe's event list, rather than delivered. */
    origin: text().$type<"webhook" | "recovered">().notNull(),
    createdAt: instant(),
    receivedAt: instant().notNull(),
    deliveries: integer().notNull(),
    status: text().$type<EventStatus>().notNull(),
    reason: text(),
    failure: text().$type<FailureCause>(),
    attempts: integer().notNull().default(0),
    nextRetryAt: instant(),
    processedAt: instant(),
  },
  (table) => [
    index("events_id_search_index").on(sql`lower(${table.id})`),
    index("events_object_search_index").on(sql`lower(${table.objectId})`),
    index().on(table.receivedAt, table.position),
    index().on(table.customerId, table.receivedAt, table.position),
    index().on(table.type, table.receivedAt, table.position),
    index().on(table.status, table.receivedAt, table.position).where(sql`status <> 'processed'`),
    index("events_prunable_index")
      .on(table.receivedAt)
      .where(sql`payload is not null and status in ('processed', 'ignored')`),
    index("events_recovered_index")
      .on(table.receivedAt, table.position)
      .where(sql`origin = 'recovered'`),
  ],
);

/** Still to be processed. */
export const isWaiting = inArray(events.status, ["pending", "failed"]);

/** Everything that happened to an event after its first delivery, which is the event's own row. */
export const eventAttempts = inspectorSchema.table(
  "event_attempts",
  {
    id: serialId(),
    eventId: text()
      .notNull()
      .references(() => events.id, { onDelete: "cascade" }),
    at: instant().notNull(),
    trigger: text().$type<AttemptTrigger>().notNull(),
    /** Who asked for a replay. */
    actor: text(),
    outcome: text().$type<AttemptOutcome>().notNull(),
    reason: text(),
    durationMs: integer(),
    nextRetryAt: instant(),
    accounts: jsonb().$type<AccountVersions[]>(),
  },
  (table) => [index().on(table.eventId, table.id)],
);

/** Only counted: the body of a rejected delivery could be anybody's. */
export const rejectedDeliveries = inspectorSchema.table(
  "rejected_deliveries",
  {
    hour: instant().notNull(),
    cause: text().$type<RejectionCause>().notNull(),
    count: integer().notNull(),
    lastAt: instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.hour, table.cause] })],
);
