import { and, eq, gt, inArray, isNull, lte, not, notInArray, type SQL, sql } from "drizzle-orm";
import { ascending } from "#app/platform/lib/groups.ts";
import { HOUR, later, MINUTE } from "#app/platform/lib/instants.ts";
import { storableJson } from "#app/platform/lib/text.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { alerts } from "#db/schema/outgoing.ts";
import { incoming } from "#db/upsert.ts";
import { type Alert, type AlertCondition, type AlertKind, MAX_LISTED } from "./alert.ts";

/** A condition that comes back sooner than this is the same one, and is not sent again. */
const REMEMBERED_FOR = HOUR;

/** What arises sooner after an alert of its kind waits, and goes out with whatever follows. */
const BETWEEN_ALERTS = 10 * MINUTE;

/** Until the transaction ends, no other replica sends an alert. */
export async function lockAlerts(tx: InTransaction): Promise<void> {
  await tx.db.execute(sql`select pg_advisory_xact_lock(hashtext('inspector.alerts'))`);
}

export async function raiseAlerts(
  tx: InTransaction,
  kind: AlertKind,
  conditions: AlertCondition[],
): Promise<void> {
  if (conditions.length === 0) return;

  // Sorted, so that two transactions lock rows in the same order.
  const sorted = storableJson(conditions).sort(ascending(({ subject }) => subject));
  await tx.db
    .insert(alerts)
    .values(sorted.map((condition) => ({ ...condition, kind, raisedAt: tx.now() })))
    .onConflictDoUpdate({
      target: [alerts.kind, alerts.subject],
      set: incoming("detail", "endedAt"),
    });
}

export async function endAlerts(
  tx: InTransaction,
  kind: AlertKind,
  subjects: string[],
): Promise<void> {
  if (subjects.length > 0) await end(tx, kind, inArray(alerts.subject, subjects));
}

/** For a kind that is seen whole: whatever is not among `conditions` has ended. */
export async function replaceAlerts(
  tx: InTransaction,
  kind: AlertKind,
  conditions: AlertCondition[],
): Promise<void> {
  const standing = conditions.map(({ subject }) => subject);
  await raiseAlerts(tx, kind, conditions);
  await end(tx, kind, notInArray(alerts.subject, standing));
}

async function end(tx: InTransaction, kind: AlertKind, which: SQL): Promise<void> {
  await tx.db
    .update(alerts)
    .set({ endedAt: tx.now() })
    .where(and(eq(alerts.kind, kind), isNull(alerts.endedAt), which));
}

export async function forgetEndedAlerts(tx: InTransaction): Promise<void> {
  await tx.db.delete(alerts).where(unlocked(lte(alerts.endedAt, later(tx.now(), -REMEMBERED_FOR))));
}

/** Marks what has not been told as told, and returns it; null if there is nothing to tell yet. */
export async function takeAlert(
  tx: InTransaction,
  kind: AlertKind,
  heldBack?: SQL,
): Promise<Alert | null> {
  const now = tx.now();
  const [recent] = await tx.db
    .select({ kind: alerts.kind })
    .from(alerts)
    .where(and(eq(alerts.kind, kind), gt(alerts.announcedAt, later(now, -BETWEEN_ALERTS))))
    .limit(1);
  if (recent) return null;

  const unsent = and(
    eq(alerts.kind, kind),
    isNull(alerts.announcedAt),
    isNull(alerts.endedAt),
    heldBack && not(heldBack),
  );
  const taken = await tx.db
    .update(alerts)
    .set({ announcedAt: now })
    .where(unlocked(unsent))
    .returning({ accountId: alerts.accountId, detail: alerts.detail });
  if (taken.length === 0) return null;

  const sorted = taken.sort(ascending(({ accountId, detail }) => accountId ?? detail));
  return {
    kind,
    at: now.toISOString(),
    count: taken.length,
    troubles: sorted.slice(0, MAX_LISTED),
  };
}

/** Rows that a scan is writing wait for the next round, since waiting for them could deadlock. */
const unlocked = (which: SQL | undefined): SQL =>
  sql`(kind, subject) in (select kind, subject from ${alerts} where ${which} for update skip locked)`;
