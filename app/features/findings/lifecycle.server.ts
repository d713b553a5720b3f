import { randomUUID } from "node:crypto";
import { and, getTableColumns, inArray, isNull, notInArray, type SQL, sql } from "drizzle-orm";
import { ascending } from "#app/platform/lib/groups.ts";
import { storableJson } from "#app/platform/lib/text.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { findings } from "#db/schema/findings.ts";
import { incoming } from "#db/upsert.ts";
import { DOUBT_DISCOUNT, type FindingKind, harmOf, type Observation } from "./finding.ts";
import { storedStake } from "./stored-stake.server.ts";

export type Finding = typeof findings.$inferSelect;

/**
 * Records what a look at `examined` saw. Within that scope, whatever was not seen is resolved;
 * outside it nothing is touched, so a look that was cut short resolves nothing it missed.
 */
export async function reconcileFindings(
  tx: InTransaction,
  examined: { accountIds: string[]; kinds: readonly FindingKind[] },
  observed: Observation[],
): Promise<void> {
  const standing = await raiseFindings(tx, observed);
  await resolveFindings(
    tx,
    isAnyOf(findings.accountId, examined.accountIds),
    inArray(findings.kind, [...examined.kinds]),
    notInArray(
      findings.id,
      standing.map(({ id }) => id),
    ),
  );
}

/** A person's confirmation holds for as long as the row keeps the value that they saw. */
const staysConfirmed = sql`${findings.confirmedBy} is not null
  and ${findings.doubt} ->> 'value' = excluded.doubt ->> 'value'`;

/** A subquery in `returning` sees the table as it was before the statement. Null for a new row. */
const wasConfirmed = sql<boolean | null>`(
  select earlier.confirmed from ${findings} as earlier where earlier.id = findings.id)`;

/**
 * Opens a finding for each observation, or refreshes the one that stands. Listeners hear of a
 * finding once it is confirmed.
 */
export async function raiseFindings(
  tx: InTransaction,
  observed: Observation[],
): Promise<Finding[]> {
  if (observed.length === 0) return [];

  const now = tx.now();
  const keyOf = (one: Observation): string =>
    JSON.stringify([one.accountId, one.kind, one.subject]);
  const distinct = new Map(storableJson(observed).map((one) => [keyOf(one), one]));
  // Sorted, so that two transactions lock rows in the same order.
  const rows = [...distinct.values()].sort(ascending(keyOf)).map((one) => ({
    ...one,
    ...storedStake(one),
    id: randomUUID(),
    harm: harmOf(one),
    confirmed: !one.doubt,
    firstSeenAt: now,
    lastSeenAt: now,
  }));

  const standing = await tx.db
    .insert(findings)
    .values(rows.map((row) => ({ ...row, status: "open" as const })))
    .onConflictDoUpdate({
      target: [findings.accountId, findings.kind, findings.subject],
      targetWhere: sql`resolved_at is null`,
      set: {
        ...incoming("summary", "values", "revenue", "doubt", "lastSeenAt"),
        confirmed: sql`excluded.confirmed or (${staysConfirmed}) is true`,
        confirmedBy: sql`case when ${staysConfirmed} then ${findings.confirmedBy} end`,
        harm: sql`excluded.harm + case when ${staysConfirmed} then ${DOUBT_DISCOUNT}::bigint else 0 end`,
      },
    })
    .returning({ ...getTableColumns(findings), wasConfirmed });

  const opened = standing.filter(
    (one) => one.confirmed && !one.wasConfirmed && one.status === "open",
  );
  if (opened.length > 0) {
    await notify(tx, "onFindingsOpened", opened);
  }
  return standing;
}

export async function resolveFindings(
  tx: InTransaction,
  ...conditions: [SQL, ...SQL[]]
): Promise<void> {
  const resolved = await tx.db
    .update(findings)
    .set({ status: "resolved", resolvedAt: tx.now(), snoozedUntil: null })
    .where(and(isNull(findings.resolvedAt), ...conditions))
    .returning();

  if (resolved.length > 0) {
    await notify(tx, "onFindingsResolved", resolved);
  }
}
