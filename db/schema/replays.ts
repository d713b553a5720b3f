import { sql } from "drizzle-orm";
import { bigint, boolean, index, integer, jsonb, primaryKey, text } from "drizzle-orm/pg-core";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import type { AccessChange } from "#app/features/webhooks/access-change.ts";
import type { RowVerdict } from "#app/features/webhooks/replay/product-delivery.ts";
import type { ReplayResult, RunStatus } from "#app/features/webhooks/replay/replay.ts";
import { inspectorSchema, instant, serialId } from "./columns.ts";
import { events } from "./events.ts";

export const replays = inspectorSchema.table("replays", {
  id: serialId(),
  actor: text().notNull(),
  /** What was asked for, in words. */
  description: text().notNull(),
  status: text().$type<RunStatus>().notNull(),
  events: integer().notNull(),
  skipped: integer().notNull(),
  customers: integer().notNull(),
  done: integer().notNull().default(0),
  failed: integer().notNull().default(0),
  changed: integer().notNull().default(0),
  /** It carries on to the product's rows. */
  repair: boolean().notNull().default(false),
  repaired: integer().notNull().default(0),
  stillWrong: integer().notNull().default(0),
  startedAt: instant().notNull(),
  endedAt: instant(),
});

/** One for each customer of a run, fixed when it starts, so that a restart knows what is left. */
export const replayItems = inspectorSchema.table(
  "replay_items",
  {
    replayId: bigint({ mode: "number" })
      .notNull()
      .references(() => replays.id, { onDelete: "cascade" }),
    /** The customer, or the event if its customer is still to be found. */
    subject: text().notNull(),
    eventIds: text().array().notNull(),
    /** Null until it is done. */
    outcome: text().$type<ReplayResult["outcome"]>(),
    reason: text(),
    changed: boolean().notNull().default(false),
    accounts: jsonb().$type<AccessChange[]>().notNull().default([]),
    /** How each of those accounts stands in the product. Empty if its rows were not read. */
    rows: jsonb().$type<RowOutcome[]>().notNull().default([]),
  },
  (table) => [
    primaryKey({ columns: [table.replayId, table.subject] }),
    index("replay_items_left_index").on(table.replayId, table.subject).where(sql`outcome is null`),
  ],
);

/** Each time an event was sent to the product's own handler. */
export const productDeliveries = inspectorSchema.table(
  "product_deliveries",
  {
    id: serialId(),
    eventId: text()
      .notNull()
      .references(() => events.id, { onDelete: "cascade" }),
    at: instant().notNull(),
    actor: text().notNull(),
    /** The risk that the sender confirmed. */
    warning: text(),
    accepted: boolean().notNull(),
    httpStatus: integer(),
    answer: text().notNull(),
    durationMs: integer().notNull(),
    row: jsonb().$type<RowVerdict>(),
  },
  (table) => [index().on(table.eventId, table.id)],
);
