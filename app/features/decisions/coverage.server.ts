import { and, count, desc, eq, gte, isNull, notInArray, sql } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { DAY, HOUR, later, startOf } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { decisionCounts, decisionSeries } from "#db/schema/decisions.ts";
import { findings } from "#db/schema/findings.ts";
import { coverFeatures, type FeatureCoverage, type GateUse } from "./coverage.ts";
import { decisionLog } from "./log.server.ts";
import { findOverruns, type Overruns } from "./over-limit.server.ts";
import { gateSubject, OTHER_GATES, UNKNOWN_FEATURES } from "./series-names.ts";

const COUNTED_DAYS = 7;

export interface Coverage {
  /** How far back checks are counted, and how far back a gate is remembered. */
  days: { counted: number; remembered: number };
  features: FeatureCoverage[];
  /** Gates that ask for a feature that the catalogue lacks. */
  strayGates: GateUse[];
  hasUntrackedGates: boolean;
  overruns: Overruns;
}

export async function readCoverage(inspector: Inspector): Promise<Coverage> {
  await decisionLog(inspector).flush();

  const catalog = await catalogInForce(inspector);
  const remembered = catalog.retention.decisions_days;
  const counted = Math.min(COUNTED_DAYS, remembered);
  const since = startOf(HOUR, later(inspector.now(), -counted * DAY));
  const uses = await gateUses(inspector, since);

  return {
    days: { counted, remembered },
    features: coverFeatures(catalog, uses),
    strayGates: uses.filter(({ feature }) => feature === UNKNOWN_FEATURES),
    hasUntrackedGates: uses.some(({ gate }) => gate === OTHER_GATES),
    overruns: await findOverruns(inspector, since),
  };
}

/** Whether the product has lately asked us about its accounts. A shadow report is not asking. */
export async function hasRecentChecks(inspector: Inspector): Promise<boolean> {
  const isRecentCheck = and(
    eq(decisionSeries.decidedBy, "inspector"),
    notInArray(decisionSeries.reason, ["unknown_account", "unknown_feature"]),
    gte(decisionSeries.lastSeenAt, later(inspector.now(), -COUNTED_DAYS * DAY)),
  );
  return (await inspector.db.$count(decisionSeries, isRecentCheck)) > 0;
}

async function gateUses(inspector: Inspector, since: Date): Promise<GateUse[]> {
  const { db } = inspector;
  const recent = db
    .select({ id: decisionCounts.seriesId, total: sql`sum(${decisionCounts.count})`.as("total") })
    .from(decisionCounts)
    .where(gte(decisionCounts.hour, since))
    .groupBy(decisionCounts.seriesId)
    .as("recent");

  const { feature, gate, decidedBy, allowed, lastSeenAt } = decisionSeries;
  const rows = await db
    .select({
      feature,
      gate,
      decidedBy,
      allows: sql`coalesce(sum(total) filter (where ${allowed}), 0)`.mapWith(Number),
      denials: sql`coalesce(sum(total) filter (where not ${allowed}), 0)`.mapWith(Number),
      lastSeenAt: sql`max(${lastSeenAt})`.mapWith(lastSeenAt),
    })
    .from(decisionSeries)
    .leftJoin(recent, eq(recent.id, decisionSeries.id))
    .groupBy(feature, gate, decidedBy)
    .orderBy(desc(sql`coalesce(sum(total), 0)`), gate);

  const open = await openDisagreements(inspector);
  return rows.map((row) => ({
    ...row,
    lastSeenAt: row.lastSeenAt.toISOString(),
    disagreements:
      row.decidedBy === "product" ? (open.get(gateSubject(row.feature, row.gate)) ?? 0) : 0,
  }));
}

async function openDisagreements({ db }: Inspector): Promise<Map<string, number>> {
  const rows = await db
    .select({ subject: findings.subject, accounts: count() })
    .from(findings)
    .where(and(eq(findings.kind, "gate_disagrees"), isNull(findings.resolvedAt)))
    .groupBy(findings.subject);
  return new Map(rows.map(({ subject, accounts }) => [subject, accounts]));
}
