import { sql } from "drizzle-orm";
import { check, index, jsonb, text } from "drizzle-orm/pg-core";
import type { OverrideEffect } from "#app/entitlements/resolve/overrides.ts";
import { accounts } from "./accounts.ts";
import { inspectorSchema, instant } from "./columns.ts";

/** An override counts once `approvedAt` is set, and until `endedAt` is or it expires. */
export const overrides = inspectorSchema.table(
  "overrides",
  {
    id: text().primaryKey(),
    accountId: text()
      .notNull()
      .references(() => accounts.id),
    effect: jsonb().$type<OverrideEffect>().notNull(),
    reason: text().notNull(),
    startsAt: instant().notNull(),
    expiresAt: instant().notNull(),
    createdBy: text().notNull(),
    createdAt: instant().notNull(),
    approvedAt: instant(),
    endedAt: instant(),
  },
  (table) => [
    index().on(table.accountId),
    check("overrides_have_a_reason", sql`reason ~ '\\S'`),
    check("overrides_expire", sql`expires_at > starts_at and isfinite(expires_at)`),
  ],
);
