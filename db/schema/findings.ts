import { sql } from "drizzle-orm";
import { bigint, boolean, index, jsonb, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { Doubt, FindingKind, FindingStatus } from "#app/features/findings/finding.ts";
import type { Onset } from "#app/features/findings/onset.ts";
import type { StoredValues } from "#app/features/findings/stored-stake.server.ts";
import { inspectorSchema, instant } from "./columns.ts";

/** Findings that share a cause and a start. All else about one is read from its findings. */
export const incidents = inspectorSchema.table(
  "incidents",
  {
    id: text().primaryKey(),
    since: instant().notNull(),
    openedAt: instant().notNull(),
    announcedAt: instant(),
  },
  (table) => [index().on(table.since, table.id)],
);

export const findings = inspectorSchema.table(
  "findings",
  {
    id: text().primaryKey(),
    accountId: text().notNull(),
    kind: text().$type<FindingKind>().notNull(),
    subject: text().notNull(),
    summary: text().notNull(),
    values: jsonb().$type<StoredValues>().notNull(),
    revenue: jsonb().$type<Record<string, number>>().notNull(),
    status: text().$type<FindingStatus>().notNull(),
    firstSeenAt: instant().notNull(),
    lastSeenAt: instant().notNull(),
    resolvedAt: instant(),
    /** Higher for more harm: by kind, then by money. */
    harm: bigint({ mode: "number" }).notNull().default(0),
    /** False while there is a `doubt` that no person has settled. */
    confirmed: boolean().notNull().default(true),
    doubt: jsonb().$type<Doubt>(),
    confirmedBy: text(),
    note: text(),
    acknowledgedBy: text(),
    /** Set on an acknowledged finding that is to open again by itself. */
    snoozedUntil: instant(),
    /** Null until it has been traced. */
    onset: jsonb().$type<Onset>(),
    incidentId: text().references(() => incidents.id),
  },
  (table) => [
    uniqueIndex("findings_one_while_it_lasts")
      .on(table.accountId, table.kind, table.subject)
      .where(sql`resolved_at is null`),
    index().on(table.accountId),
    index().on(table.firstSeenAt, table.id),
    index().on(table.kind, table.firstSeenAt, table.id),
    index().on(table.harm, table.id),
    index().on(table.status, table.harm, table.id),
    index().on(table.resolvedAt),
    index().on(table.snoozedUntil).where(sql`snoozed_until is not null`),
    index().on(table.incidentId, table.harm, table.id).where(sql`incident_id is not null`),
    index("findings_untraced_index")
      .on(table.kind)
      .where(sql`onset is null and confirmed and resolved_at is null`),
    index("findings_dated_index")
      .on(table.firstSeenAt)
      .where(sql`onset ->> 'at' is not null and resolved_at is null`),
  ],
);

/** Accounts that have changed since their findings were last brought up to date. */
export const pendingReviews = inspectorSchema.table("pending_reviews", {
  accountId: text().primaryKey(),
});

/** Every trial, under each thing that identifies who took it. */
export const trialMarks = inspectorSchema.table(
  "trial_marks",
  {
    subscriptionId: text().notNull(),
    /** A hash of the customer's id, address or card. */
    mark: text().notNull(),
    sharedBy: text().$type<"customer" | "e-mail address" | "card">().notNull(),
    customerId: text().notNull(),
    startedAt: instant().notNull(),
    /** These two put trials of the same second in order: those over first, then as we heard. */
    wasRunning: boolean().notNull(),
    position: bigint({ mode: "number" }).notNull().generatedAlwaysAsIdentity(),
  },
  (table) => [
    primaryKey({ columns: [table.subscriptionId, table.mark] }),
    index().on(table.mark, table.startedAt, table.wasRunning, table.position),
  ],
);
