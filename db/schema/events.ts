import { sql } from "drizzle-orm";
import { bigint, boolean, index, integer, jsonb, text } from "drizzle-orm/pg-core";
import type { FailureKind } from "#app/billing/failure.ts";
import type { AccountVersions, AttemptOutcome, EventStatus } from "#app/webhooks/event.ts";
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
    failure: text().$type<FailureKind | "internal">(),
    attempts: integer().notNull().default(0),
    nextRetryAt: instant(),
    processedAt: instant(),
  },
  (table) => [
    index().on(table.receivedAt, table.position),
    index().on(table.customerId, table.receivedAt, table.position),
    index().on(table.type, table.receivedAt, table.position),
    index().on(table.status, table.receivedAt, table.position).where(sql`status <> 'processed'`),
  ],
);

/** Everything that happened to an event after its first delivery, which is the event's own row. */
export const eventAttempts = inspectorSchema.table(
  "event_attempts",
  {
    id: serialId(),
    eventId: text()
      .notNull()
      .references(() => events.id, { onDelete: "cascade" }),
    at: instant().notNull(),
    trigger: text().$type<"delivery" | "retry" | "replay">().notNull(),
    outcome: text().$type<AttemptOutcome>().notNull(),
    reason: text(),
    durationMs: integer(),
    nextRetryAt: instant(),
    accounts: jsonb().$type<AccountVersions[]>(),
  },
  (table) => [index().on(table.eventId, table.id)],
);
