import { sql } from "drizzle-orm";
import { bigint, index, integer, jsonb, primaryKey, text } from "drizzle-orm/pg-core";
import type { ActionName, Counts, ItemOutcome, RunStatus } from "#app/features/bulk/run.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { inspectorSchema, instant } from "./columns.ts";

export const bulkRuns = inspectorSchema.table(
  "bulk_runs",
  {
    /** Numbered together with replays, because `/api/v1/replays/:id` also reads a send. */
    id: bigint({ mode: "number" }).primaryKey().default(sql`nextval('inspector.replays_id_seq')`),
    action: text().$type<ActionName>().notNull(),
    actor: jsonb().$type<Actor>().notNull(),
    /** What was selected, in words. */
    description: text().notNull(),
    incident: text(),
    reason: text().notNull(),
    /** What the action takes besides a reason, such as the days of a snooze. */
    terms: jsonb().$type<object>().notNull(),
    status: text().$type<RunStatus>().notNull(),
    accounts: integer().notNull().default(0),
    /** The findings, overrides or events of those accounts. */
    selected: integer().notNull().default(0),
    counts: jsonb().$type<Counts>().notNull(),
    startedAt: instant().notNull(),
    endedAt: instant(),
    whyCanceled: text(),
    /** Hashes of the caller's `Idempotency-Key`, and of what was asked for under it. */
    requestKey: text().unique(),
    requestDigest: text(),
  },
  (table) => [index().on(table.incident, table.id).where(sql`incident is not null`)],
);

/** One for each account of a run, fixed when it starts, so that a restart knows what is left. */
export const bulkItems = inspectorSchema.table(
  "bulk_items",
  {
    runId: bigint({ mode: "number" })
      .notNull()
      .references(() => bulkRuns.id, { onDelete: "cascade" }),
    position: integer().notNull(),
    accountId: text().notNull(),
    /** The account's selected findings, overrides or events, oldest first. */
    ids: text().array().notNull(),
    /** The lane that is working on it. */
    lane: integer(),
    tries: integer().notNull().default(0),
    /** By the database's clock, like a job's. */
    dueAt: instant().notNull().defaultNow(),
    /** Null until it is finished. */
    outcome: text().$type<ItemOutcome>(),
    message: text(),
    /** What the product gives the account afterwards, if its row was read. */
    has: text(),
  },
  (table) => [
    primaryKey({ columns: [table.runId, table.position] }),
    index("bulk_items_left_index")
      .on(table.runId, table.dueAt, table.position)
      .where(sql`outcome is null`),
    index().on(table.accountId),
  ],
);
