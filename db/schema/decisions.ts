import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  doublePrecision,
  index,
  integer,
  jsonb,
  primaryKey,
  text,
  uuid,
} from "drizzle-orm/pg-core";
import type { Reason, SourceKind } from "#app/core/entitlements/entitlement.ts";
import type { Decider } from "#app/features/decisions/decision.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { inspectorSchema, instant } from "./columns.ts";

const wideInteger = () => bigint({ mode: "number" });

/** A migration partitions this by ranges of `id`, which begins with the time: one range a day. */
export const decisions = inspectorSchema.table(
  "decisions",
  {
    id: uuid().primaryKey(),
    seriesId: wideInteger().notNull(),
    version: integer().notNull(),
    catalogVersion: integer().notNull(),
    allowed: boolean().notNull(),
    decidedBy: text().$type<Decider>().notNull(),
    accountId: text().notNull(),
    feature: text().notNull(),
    reason: text().$type<Reason>().notNull(),
    message: text().notNull(),
    gate: text(),
    userId: text(),
    source: text().$type<SourceKind>(),
    plan: text(),
    usage: doublePrecision(),
    amount: doublePrecision(),
    limitValue: doublePrecision(),
    until: instant(),
  },
  (table) => [
    index("decisions_account_id_id_idx").on(table.accountId, table.id),
    index("decisions_series_id_id_idx").on(table.seriesId, table.id),
    index("decisions_id_idx").on(table.id).where(sql`usage > limit_value`),
  ],
);

/** Each combination of feature, gate and answer that occurs. There are few, whatever is sent. */
export const decisionSeries = inspectorSchema.table("decision_series", {
  id: wideInteger().primaryKey(),
  feature: text().notNull(),
  gate: text().notNull(),
  decidedBy: text().$type<Decider>().notNull(),
  allowed: boolean().notNull(),
  reason: text().$type<Reason>().notNull(),
  lastSeenAt: instant().notNull(),
});

export const decisionCounts = inspectorSchema.table(
  "decision_counts",
  {
    hour: instant().notNull(),
    seriesId: wideInteger().notNull(),
    count: wideInteger().notNull(),
  },
  (table) => [primaryKey({ columns: [table.hour, table.seriesId] })],
);

/** Decisions that were answered and could not be logged. */
export const decisionDrops = inspectorSchema.table("decision_drops", {
  hour: instant().primaryKey(),
  allows: wideInteger().notNull(),
  denials: wideInteger().notNull(),
});

/** The newest answer that each of the product's gates has reported for an account and feature. */
export const gateAnswers = inspectorSchema.table(
  "gate_answers",
  {
    accountId: text().notNull(),
    /** The feature and the gate, as in the subject of their finding. */
    subject: text().notNull(),
    feature: text().notNull(),
    at: instant().notNull(),
    allowed: boolean().notNull(),
    usage: doublePrecision(),
    amount: doublePrecision(),
    /** Null if the gate agreed, or the entitlement has since come to match. */
    disagreement: jsonb().$type<Pick<Observation, "summary" | "values">>(),
    /** When the disagreement becomes a finding; null once it has. */
    raiseAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.accountId, table.subject] }),
    index().on(table.raiseAt).where(sql`raise_at is not null`),
  ],
);
