// Findings are detected after the change that prompts them has committed, so that a fault in a
// detector cannot keep a payer locked. The change only notes its accounts, and the note is deleted
// in the transaction that reviews them, so a crash loses nothing.
import { gt, sql } from "drizzle-orm";
import { z } from "zod";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import {
  type EntitlementWrite,
  isNewVersion,
  lockAccounts,
} from "#app/core/entitlements/writer.server.ts";
import { type Listener, notify } from "#app/platform/runtime/hooks.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { isAnyOf } from "#db/any-of.ts";
import { isOutage } from "#db/failures.ts";
import { executePrepared } from "#db/prepared.ts";
import { pendingReviews } from "#db/schema/findings.ts";

/** Small, because a webhook for one of these accounts waits while they are locked. */
const BATCH = 100;

/** Whoever links or syncs an account looks at its findings next, and should not see old ones. */
const WATCHED_CAUSES: Cause["kind"][] = ["link", "sync"];

// Between them, these two note each account of a read once.
export const reviewChangedAccounts: Listener<"onEntitlementsChanged"> = requestReview;

export const reviewReadAccounts: Listener<"onCustomersRead"> = (tx, { writes }) =>
  requestReview(
    tx,
    writes.filter((write) => !isNewVersion(write)),
  );

export const reviewRelinkedAccounts: Listener<"onLinksChanged"> = (tx, { accountIds, cause }) =>
  requestReview(
    tx,
    accountIds.map((accountId) => ({ accountId, cause })),
  );

async function requestReview(
  tx: InTransaction,
  changes: Pick<EntitlementWrite, "accountId" | "cause">[],
): Promise<void> {
  if (changes.length === 0) return;

  const ids = changes.map(({ accountId }) => accountId);
  await executePrepared(
    tx.db,
    sql`insert into ${pendingReviews} select unnest(${sql.param(ids)}::text[]) on conflict do nothing`,
  );

  const isWatched = changes.some(({ cause }) => WATCHED_CAUSES.includes(cause.kind));
  tx.afterCommit(isWatched ? (inspector) => review(inspector, ids) : wakeReviewer);
}

/** Not in the transaction, where every webhook would wait its turn for the job's one row. */
const wakeReviewer = (inspector: Inspector): Promise<void> =>
  reviewPendingAccounts.enqueue(
    inspector,
    {},
    { key: "next", queue: "reviews", keepRunTime: true },
  );

/** The schedule picks up what a crash or a failure has left. */
export const reviewPendingAccounts: Job<object> = defineJob({
  name: "review_pending_accounts",
  payload: z.object({}),
  schedule: "* * * * *",
  run: reviewPending,
});

/** Reviews every account that waits. If one fails, it throws once the others are done. */
export async function reviewPending(inspector: Inspector): Promise<void> {
  const failures: unknown[] = [];

  for (let after: string | undefined = ""; after !== undefined; ) {
    const ids = await pendingAfter(inspector, after);
    failures.push(...(await reviewApart(inspector, ids)));
    after = ids[BATCH - 1];
  }
  if (failures.length > 0) throw failures[0];
}

async function pendingAfter({ db }: Inspector, accountId: string): Promise<string[]> {
  const rows = await db
    .select()
    .from(pendingReviews)
    .where(gt(pendingReviews.accountId, accountId))
    .orderBy(pendingReviews.accountId)
    .limit(BATCH);
  return rows.map((row) => row.accountId);
}

/** Halves a batch that fails, until only the accounts at fault are left. Returns their errors. */
async function reviewApart(inspector: Inspector, ids: string[]): Promise<unknown[]> {
  try {
    await review(inspector, ids);
    return [];
  } catch (error) {
    if (isOutage(error)) throw error;
    if (ids.length === 1) return [error];

    const half = Math.ceil(ids.length / 2);
    return [
      ...(await reviewApart(inspector, ids.slice(0, half))),
      ...(await reviewApart(inspector, ids.slice(half))),
    ];
  }
}

async function review(inspector: Inspector, ids: string[]): Promise<void> {
  if (ids.length === 0) return;

  await transact(inspector, async (tx) => {
    await lockAccounts(tx, ids);
    const taken = await tx.db
      .delete(pendingReviews)
      .where(isAnyOf(pendingReviews.accountId, ids))
      .returning();

    const due = taken.map(({ accountId }) => accountId);
    if (due.length > 0) await notify(tx, "onReviewDue", due);
  });
}
