import { and, eq, gt, inArray, isNull, type SQL } from "drizzle-orm";
import { z } from "zod";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { FINDING_KINDS, type FindingKind } from "#app/features/findings/finding.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { findings } from "#db/schema/findings.ts";
import { overrides } from "#db/schema/overrides.ts";
import { addsNothing } from "./outlook.ts";
import { lockRows } from "./rows.server.ts";
import { statusOf } from "./status.ts";
import { endRows } from "./transitions.server.ts";

/**
 * These compare the product with access that includes overrides, so the unlock itself can make
 * them go away. Ending it would only bring the finding back.
 */
const HIDDEN_BY_UNLOCKS: FindingKind[] = [
  "access_without_payment",
  "gate_disagrees",
  "over_limit",
  "override_not_applied",
  "period_mismatch",
  "plan_mismatch",
  "quantity_mismatch",
  "status_mismatch",
];

const tiedTo = ({ now }: Inspector, findingIds: string[]): SQL | undefined =>
  and(
    inArray(overrides.findingId, findingIds),
    isNull(overrides.endedAt),
    gt(overrides.expiresAt, now()),
  );

async function endTiedUnlocks(tx: InTransaction, findingId: string): Promise<void> {
  const { catalog, rows } = await lockRows(tx, tiedTo(tx, [findingId]));
  const [finding] = await tx.db.select().from(findings).where(eq(findings.id, findingId));
  const [first] = rows;
  if (!finding?.resolvedAt || !first) return;

  const now = tx.now();
  const [account] = await loadAccountFacts(tx, [first.ownerId]);
  const hiding = rows.filter(
    (row) =>
      HIDDEN_BY_UNLOCKS.includes(finding.kind) &&
      statusOf(row, now) === "active" &&
      account &&
      !addsNothing(catalog, account.facts, row.id, now),
  );
  const kept = new Set<string | null>(hiding.map(({ id }) => id));
  const done = rows.filter(({ id, supersedesId }) => !kept.has(id) && !kept.has(supersedesId));

  const reason = `The finding "${FINDING_KINDS[finding.kind].label}" was resolved.`;
  await endRows({ tx, actor: SYSTEM, catalog }, done, "finding_resolved", reason);
}

const endTiedOverrides = defineJob({
  name: "end_tied_overrides",
  payload: z.object({ findingId: z.string() }),
  run: (inspector, { findingId }) => transact(inspector, (tx) => endTiedUnlocks(tx, findingId)),
});

export const findingTieModule: Module = { jobs: [endTiedOverrides] };

// Left to a job: the caller holds findings' locks, and accounts must be locked before those.
export const endOverridesTiedTo: Listener<"onFindingsResolved"> = async (tx, resolved) => {
  const ids = resolved.map(({ id }) => id);
  const tied = await tx.db
    .selectDistinct({ findingId: overrides.findingId })
    .from(overrides)
    .where(tiedTo(tx, ids));

  for (const { findingId } of tied) {
    if (findingId) await endTiedOverrides.enqueue(tx, { findingId });
  }
};
