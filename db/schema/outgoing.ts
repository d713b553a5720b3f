import { sql } from "drizzle-orm";
import { index, integer, jsonb, primaryKey, text } from "drizzle-orm/pg-core";
import type { AlertKind } from "#app/features/notifications/alerts/alert.ts";
import { inspectorSchema, instant } from "./columns.ts";

/** Messages that their receiver has yet to accept. */
export const outbox = inspectorSchema.table(
  "outbox",
  {
    id: text().primaryKey(),
    channel: text().notNull(),
    payload: jsonb().notNull(),
    createdAt: instant().notNull(),
    attempts: integer().notNull().default(0),
    dueAt: instant().notNull(),
  },
  (table) => [index().on(table.channel, table.dueAt)],
);

/** One row for as long as its condition lasts, which is what keeps it from being sent twice. */
export const alerts = inspectorSchema.table(
  "alerts",
  {
    kind: text().$type<AlertKind>().notNull(),
    subject: text().notNull(),
    accountId: text(),
    detail: text().notNull(),
    raisedAt: instant().notNull(),
    announcedAt: instant(),
    endedAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.kind, table.subject] }),
    index().on(table.kind, table.announcedAt),
    index().on(table.endedAt).where(sql`ended_at is not null`),
  ],
);
