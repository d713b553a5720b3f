import { inArray } from "drizzle-orm";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { overrides } from "#db/schema/overrides.ts";
import type { ApprovalInput } from "./input.ts";
import type { Override } from "./override.ts";
import { judgeTerms, whyCannotApprove } from "./policy.ts";
import { forbid, wrongStatus } from "./refusals.server.ts";
import {
  findRows,
  historiesOf,
  lockRows,
  noSuchOverride,
  type OwnedRow,
  readOverride,
  sameBatchAs,
} from "./rows.server.ts";
import { statusOf } from "./status.ts";
import { approvedExpiry } from "./terms.ts";
import { type Approval, approveRows, type Change, endRows } from "./transitions.server.ts";

/** Unless the approver shortens it, the expiry stays as asked for, however long the request waited. */
export const approveOverride = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  input: ApprovalInput = {},
): Promise<Outcome<Override>> =>
  answerRequest(inspector, actor, id, "approved", async (change, waiting) => {
    const approvals = await shorten(change, waiting, input);
    if (!approvals.ok) return approvals;

    const refusal = await whyNotNow(change, approvals.value);
    if (!refusal) await approveRows(change, approvals.value, input.reason ?? null);
    return refusal;
  });

async function shorten(
  { tx }: Change,
  waiting: OwnedRow[],
  input: ApprovalInput,
): Promise<Outcome<Approval[]>> {
  const now = tx.now();
  const extendedIds = waiting.flatMap(({ supersedesId }) => supersedesId ?? []);
  const extended = await findRows(tx, inArray(overrides.id, extendedIds));
  // The rows of a bulk grant may end at different times, and none is made longer.
  const longest = new Date(Math.max(...waiting.map(({ expiresAt }) => expiresAt.getTime())));

  const approvals: Approval[] = [];
  for (const row of waiting) {
    const old = extended.find(({ id }) => id === row.supersedesId);
    const from = new Date(Math.max(...[now, row.startsAt, old?.expiresAt ?? now].map(Number)));
    const expiry = approvedExpiry(longest, input, from, now);
    if (!expiry.ok) return expiry;
    approvals.push({
      row,
      expiresAt: new Date(Math.min(...[expiry.value, row.expiresAt].map(Number))),
    });
  }
  return succeed(approvals);
}

export const rejectOverride = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  { reason }: { reason: string },
): Promise<Outcome<Override>> =>
  answerRequest(inspector, actor, id, "rejected", async (change, waiting) => {
    await endRows(change, waiting, "rejected", reason);
    return null;
  });

/** A bulk grant is one request, so the answer is for all of it. */
function answerRequest(
  inspector: Inspector,
  actor: Actor,
  id: string,
  verb: string,
  answer: (change: Change, waiting: OwnedRow[]) => Promise<Refusal | null>,
): Promise<Outcome<Override>> {
  return transact(inspector, async (tx) => {
    const { catalog, rows } = await lockRows(tx, sameBatchAs(id));
    const named = rows.find((row) => row.id === id);
    if (!named) return noSuchOverride(id);

    const status = statusOf(named, tx.now());
    if (status !== "pending_approval") return wrongStatus(status, verb);

    const waiting = rows.filter((row) => statusOf(row, tx.now()) === status);
    return (await answer({ tx, actor, catalog }, waiting)) ?? readOverride(tx, id);
  });
}

async function whyNotNow(change: Change, approvals: Approval[]): Promise<Refusal | null> {
  const { tx, actor, catalog } = change;
  const histories = await historiesOf(
    tx,
    approvals.map(({ row }) => row.ownerId),
  );

  for (const { row, expiresAt } of approvals) {
    const why = whyCannotApprove(actor, row);
    if (why) return forbid(tx, actor, row, "approve", why);

    // Others may have been approved since it was asked for, and together pass a year.
    const verdict = judgeTerms(
      catalog,
      row.creatorRole,
      { ...row, expiresAt },
      histories.get(row.ownerId) ?? [],
    );
    if (!verdict.ok) return refuse("conflict", `${row.ownerId}: ${verdict.error.message}`);
  }
  return null;
}
