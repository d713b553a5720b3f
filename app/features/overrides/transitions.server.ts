// Every write to the table of overrides. Callers hold the accounts' locks, and have checked policy.
import { randomUUID } from "node:crypto";
import { and, gt, inArray, isNull, type SQL } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type OverrideRow, overrides } from "#db/schema/overrides.ts";
import type { RequestMark } from "./idempotency.server.ts";
import { findRows, type OwnedRow } from "./rows.server.ts";
import { type Ending, statusOf } from "./status.ts";
import type { Terms } from "./terms.ts";
import { describeEffect } from "./words.ts";

export interface Change {
  tx: InTransaction;
  actor: Actor;
  catalog: Catalog;
}

export type Draft = Terms &
  Pick<OverrideRow, "accountId" | "whyApproval"> &
  Partial<Pick<OverrideRow, "findingId" | "supersedesId" | "batchId">>;

interface Step {
  action: string;
  reason: string | null;
  before: OverrideRow | undefined;
  after: OwnedRow;
}

export async function createRows(
  change: Change,
  drafts: Draft[],
  mark: RequestMark,
): Promise<OverrideRow[]> {
  const { tx, actor } = change;
  const now = tx.now();

  const values = drafts.map((draft) => ({
    ...draft,
    ...mark,
    id: randomUUID(),
    createdAt: now,
    createdBy: actor.name,
    creatorRole: actor.role,
    creatorPersonId: actor.personId,
    creatorKeyId: actor.keyId,
    approvedAt: draft.whyApproval ? null : now,
  }));
  await tx.db.insert(overrides).values(values);
  const rows = await findRows(tx, among(values));

  const created = rows.map((after) => ({
    action: creationAction(after),
    reason: after.reason,
    before: undefined,
    after,
  }));
  await apply(change, [...created, ...(await supersede(change, rows))]);
  return rows;
}

function creationAction({ approvedAt, supersedesId }: OverrideRow): string {
  if (!approvedAt) return "requested";
  return supersedesId ? "extended" : "granted";
}

export interface Approval {
  row: OwnedRow;
  /** The row's own, or an earlier one. */
  expiresAt: Date;
}

export async function approveRows(
  change: Change,
  approvals: Approval[],
  reason: string | null,
): Promise<void> {
  const approval = { approvedAt: change.tx.now(), approvedBy: change.actor.name };

  const approved: Step[] = [];
  for (const { row: before, expiresAt } of approvals) {
    const requestedExpiresAt = expiresAt < before.expiresAt ? before.expiresAt : null;
    const fields = { ...approval, expiresAt, requestedExpiresAt };
    await change.tx.db
      .update(overrides)
      .set(fields)
      .where(among([before]));
    approved.push({ action: "approved", reason, before, after: { ...before, ...fields } });
  }
  const superseded = await supersede(
    change,
    approved.map(({ after }) => after),
  );
  await apply(change, [...approved, ...superseded]);
}

/** Extensions that await approval end too, or approving one would bring the override back. */
export async function endRows(
  change: Change,
  rows: OwnedRow[],
  ending: Ending,
  reason: string,
): Promise<void> {
  const ids = rows.map(({ id }) => id);
  const ended = await end(change, among(rows), ending, reason);
  const extensions = await end(change, inArray(overrides.supersedesId, ids), ending, reason);
  await apply(change, [...ended, ...extensions]);
}

function supersede(change: Change, rows: OverrideRow[]): Promise<Step[]> {
  const ids = rows.flatMap((row) => (row.approvedAt && row.supersedesId) || []);
  return end(change, inArray(overrides.id, ids), "superseded", null);
}

async function end(
  { tx, actor }: Change,
  which: SQL,
  ending: Ending,
  reason: string | null,
): Promise<Step[]> {
  const now = tx.now();
  const open = await findRows(
    tx,
    and(which, isNull(overrides.endedAt), gt(overrides.expiresAt, now)),
  );
  if (open.length === 0) return [];

  const fields = { endedAt: now, endedBy: actor.name, ending, endReason: reason };
  await tx.db.update(overrides).set(fields).where(among(open));

  const action = ending === "finding_resolved" ? "ended" : ending;
  return open.map((before) => ({ action, reason, before, after: { ...before, ...fields } }));
}

const among = (rows: { id: string }[]): SQL =>
  inArray(
    overrides.id,
    rows.map(({ id }) => id),
  );

async function apply({ tx, actor, catalog }: Change, steps: Step[]): Promise<void> {
  const owners = distinct(steps.map(({ after }) => after.ownerId));
  const id = owners.length === 1 ? steps[0]?.after.id : (steps[0]?.after.batchId ?? undefined);
  await writeEntitlements(tx, owners, { kind: "override", actor: actor.name, ...(id && { id }) });

  const audited = (row: OverrideRow): object => ({
    id: row.id,
    override: describeEffect(catalog, row.effect),
    effect: row.effect,
    status: statusOf(row, tx.now()),
    startsAt: row.startsAt,
    expiresAt: row.expiresAt,
    ticket: row.ticket ?? undefined,
    finding: row.findingId ?? undefined,
    supersedes: row.supersedesId ?? undefined,
    batch: row.batchId ?? undefined,
  });

  for (const { action, reason, before, after } of steps) {
    await recordAudit(tx, {
      actor,
      action: `override.${action}`,
      account: after.ownerId,
      reason,
      before: before && audited(before),
      after: audited(after),
    });
  }
}
