import { and, eq, gt, inArray, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import type { FindingKind } from "#app/features/findings/finding.ts";
import type { Effect } from "#app/features/incidents/effect.ts";
import { worstEffectOf } from "#app/features/incidents/incident.ts";
import { listIncidents, needsAttention } from "#app/features/incidents/list.server.ts";
import { isUntraced } from "#app/features/incidents/trace.server.ts";
import { causeOf, headlineOf } from "#app/features/incidents/words.ts";
import { later, MINUTE } from "#app/platform/lib/instants.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { findings, incidents } from "#db/schema/findings.ts";
import { alerts } from "#db/schema/outgoing.ts";
import { type Alert, type AlertKind, MAX_LISTED } from "./alert.ts";

/** Receivers route by kind, so an incident keeps the kind of the alerts that it replaces. */
const KIND_FOR: Record<Effect, AlertKind> = {
  locked: "payer_locked_out",
  unmapped: "payer_not_recognised",
  leak: "incident",
  stale: "incident",
};

const INCIDENTS_A_ROUND = 10;

/** If grouping is stuck, a locked payer's own alert waits no longer than this. */
const WAIT_FOR_GROUPING = 5 * MINUTE;

/** One alert for each open incident that has had none, unless it has been set aside. */
export async function takeIncidentAlerts(tx: InTransaction): Promise<Alert[]> {
  const isDue = and(isNull(incidents.announcedAt), needsAttention(tx));
  const unsent = await listIncidents(tx, firstPage(INCIDENTS_A_ROUND), isDue);

  const taken: Alert[] = [];
  for (const incident of unsent.data) {
    const { id, remaining } = incident;
    await tx.db.update(incidents).set({ announcedAt: tx.now() }).where(eq(incidents.id, id));

    const troubles = await tx.db
      .select({ accountId: findings.accountId, detail: findings.summary })
      .from(findings)
      .where(and(eq(findings.incidentId, id), isNull(findings.resolvedAt)))
      .orderBy(sql`${findings.harm} desc`, findings.accountId)
      .limit(MAX_LISTED);
    taken.push({
      kind: KIND_FOR[worstEffectOf(incident)],
      at: tx.now().toISOString(),
      count: remaining,
      troubles,
      incident: { id, headline: headlineOf(incident), cause: causeOf(incident) },
    });
  }
  return taken;
}

/** The alert's account has a finding of these kinds that is part of an incident, or may yet be. */
export const isLeftToIncident = ({ now }: InTransaction, kinds: FindingKind[]): SQL => sql`exists (
  select from ${findings} where ${and(
    eq(findings.accountId, alerts.accountId),
    inArray(findings.kind, kinds),
    isNull(findings.resolvedAt),
    or(
      isNotNull(findings.incidentId),
      and(isUntraced, gt(findings.firstSeenAt, later(now(), -WAIT_FOR_GROUPING))),
    ),
  )})`;
