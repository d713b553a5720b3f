import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { index, integer, jsonb, primaryKey, text } from "drizzle-orm/pg-core";
import type { BillingState } from "#app/core/entitlements/billing-state.ts";
import type { Cause, Period, SourceKind, Sources } from "#app/core/entitlements/entitlement.ts";
import type { LastKnownItems } from "#app/core/entitlements/resolve/purchased-items.ts";
import { accounts } from "./accounts.ts";
import { inspectorSchema, instant } from "./columns.ts";

const resolved = () => ({
  version: integer().notNull(),
  catalogVersion: integer().notNull(),
  status: text(),
  timeline: jsonb().$type<Period[]>().notNull(),
  sources: jsonb().$type<Sources>().notNull(),
  updatedAt: instant().notNull(),
});

/** Sorts what never ends after everything that does. */
export const sortUntil = (table: { until: SQLWrapper }): SQL =>
  sql`coalesce(${table.until}, 'infinity')`;

export const entitlements = inspectorSchema.table(
  "entitlements",
  {
    accountId: text()
      .primaryKey()
      .references(() => accounts.id),
    ...resolved(),
    remembered: jsonb().$type<LastKnownItems>().notNull(),
    billing: jsonb().$type<BillingState>(),
    /** Copied from the present period for lists and counts. Access is read from `timeline`. */
    plan: text(),
    source: text().$type<SourceKind>(),
    until: instant(),
    /** When the present period ends, and those copies are next brought up to date. */
    periodEndsAt: instant(),
  },
  (table) => [
    index().on(table.periodEndsAt).where(sql`period_ends_at is not null`),
    index().on(table.source, table.until),
    index().on(table.plan),
    // A filtered list passes over many accounts, and this spares it their wide rows.
    index("entitlements_filter_index").on(table.accountId, table.source, table.plan),
    index("entitlements_until_index").on(sortUntil(table), table.accountId),
    index().on(table.catalogVersion),
  ],
);

/** Every version of every record. A change's "before" is the version below it. */
export const entitlementVersions = inspectorSchema.table(
  "entitlement_versions",
  {
    accountId: text()
      .notNull()
      .references(() => accounts.id),
    ...resolved(),
    cause: jsonb().$type<Cause>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.version] })],
);
