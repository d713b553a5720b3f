import { date, integer, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { inspectorSchema } from "./columns.ts";

/** One row: the next free turn to read Stripe, shared by all replicas. */
export const stripeTurns = inspectorSchema.table("stripe_turns", {
  id: integer().primaryKey(),
  nextAt: timestamp({ withTimezone: true }).notNull(),
});

export const stripeReads = inspectorSchema.table(
  "stripe_reads",
  {
    day: date().notNull(),
    purpose: text().$type<ReadPurpose>().notNull(),
    count: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.day, table.purpose] })],
);
