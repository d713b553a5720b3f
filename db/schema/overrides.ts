import { sql } from "drizzle-orm";
import { check, index, jsonb, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import type { Ending } from "#app/features/overrides/status.ts";
import type { Role } from "#app/platform/staff/permissions.ts";
import { accounts } from "./accounts.ts";
import { inspectorSchema, instant } from "./columns.ts";

/**
 * An override counts once `approvedAt` is set, and until `endedAt` is or it expires.
 * A trigger lets each of those be set once, lets an approval bring the expiry forward, and refuses
 * any other edit.
 */
export const overrides = inspectorSchema.table(
  "overrides",
  {
    id: text().primaryKey(),
    accountId: text()
      .notNull()
      .references(() => accounts.id),
    effect: jsonb().$type<OverrideEffect>().notNull(),
    reason: text().notNull(),
    ticket: text(),
    /** An extension keeps the start of the override that it supersedes. */
    startsAt: instant().notNull(),
    expiresAt: instant().notNull(),
    findingId: text(),
    supersedesId: text(),
    /** Shared by the overrides of one bulk grant, which are approved or rejected together. */
    batchId: text(),

    createdBy: text().notNull(),
    createdAt: instant().notNull(),
    creatorRole: text().$type<Role>(),
    creatorPersonId: text(),
    creatorKeyId: text(),
    requestKey: text(),
    requestDigest: text(),

    /** The rule that made it wait. Null, like `approvedBy`, if it was within policy. */
    whyApproval: text(),
    approvedAt: instant(),
    approvedBy: text(),
    /** The expiry that was asked for, if the approver chose an earlier one. */
    requestedExpiresAt: instant(),

    endedAt: instant(),
    endedBy: text(),
    ending: text().$type<Ending>(),
    endReason: text(),
  },
  (table) => [
    index().on(table.accountId),
    index().on(table.createdAt, table.id),
    index().on(table.expiresAt, table.id),
    index("overrides_waiting_index")
      .on(table.expiresAt)
      .where(sql`approved_at is null and ended_at is null`),
    index().on(table.findingId).where(sql`finding_id is not null`),
    index().on(table.supersedesId).where(sql`supersedes_id is not null`),
    index().on(table.batchId).where(sql`batch_id is not null`),
    uniqueIndex("overrides_one_per_request")
      .on(table.requestKey, table.accountId)
      .where(sql`request_key is not null`),
    check("overrides_have_a_reason", sql`reason ~ '\\S'`),
    check("overrides_expire", sql`expires_at > starts_at and isfinite(expires_at)`),
  ],
);

export type OverrideRow = typeof overrides.$inferSelect;
