import { type Outcome, type Refusal, refuse } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { Override } from "./override.ts";
import { judgeTerms, whyCannotApprove } from "./policy.ts";
import { forbid, wrongStatus } from "./refusals.server.ts";
import {
  historiesOf,
  lockRows,
  noSuchOverride,
  type OwnedRow,
  readOverride,
  sameBatchAs,
} from "./rows.server.ts";
import { statusOf } from "./status.ts";
import { approveRows, type Change, endRows } from "./transitions.server.ts";

/** The expiry stays as it was asked for, however long the request has waited. */
export const approveOverride = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  { reason }: { reason?: string } = {},
): Promise<Outcome<Override>> =>
  answerRequest(inspector, actor, id, "approved", async (change, waiting) => {
    const refusal = await whyNotNow(change, waiting);
    if (!refusal) await approveRows(change, waiting, reason ?? null);
    return refusal;
  });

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

async function whyNotNow(change: Change, waiting: OwnedRow[]): Promise<Refusal | null> {
  const { tx, actor, catalog } = change;
  const histories = await historiesOf(
    tx,
    waiting.map(({ ownerId }) => ownerId),
  );

  for (const row of waiting) {
    const why = whyCannotApprove(actor, row);
    if (why) return forbid(tx, actor, row, "approve", why);

    // Others may have been approved since it was asked for, and together pass a year.
    const verdict = judgeTerms(catalog, row.creatorRole, row, histories.get(row.ownerId) ?? []);
    if (!verdict.ok) return refuse("conflict", `${row.ownerId}: ${verdict.error.message}`);
  }
  return null;
}
