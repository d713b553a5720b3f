import { and, eq, gt, inArray, isNotNull } from "drizzle-orm";
import { z } from "zod";
import { MINUTE } from "#app/platform/lib/instants.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { decisions } from "#db/schema/decisions.ts";

const BATCH = 5000;

/** Decisions are logged a moment after they are made, on whichever replica made them. */
const STILL_BEING_LOGGED = MINUTE;

const progress = z.object({ accountId: z.string(), after: z.string().optional() });

type Progress = z.output<typeof progress>;

/** Returns the last decision done if more may follow. */
async function eraseBatch(
  { db }: Inspector,
  { accountId, after }: Progress,
): Promise<string | undefined> {
  const named = and(eq(decisions.accountId, accountId), isNotNull(decisions.userId));
  const batch = await db
    .select({ id: decisions.id })
    .from(decisions)
    .where(and(named, after ? gt(decisions.id, after) : undefined))
    .orderBy(decisions.id)
    .limit(BATCH);

  const ids = batch.map(({ id }) => id);
  await db.update(decisions).set({ userId: null }).where(inArray(decisions.id, ids));
  return ids.at(BATCH - 1);
}

export const eraseRemainingUsers: Job<Progress> = defineJob({
  name: "erase_decision_users",
  payload: progress,

  async run(inspector, { accountId, after }) {
    const last = await eraseBatch(inspector, { accountId, after });
    if (last) await eraseRemainingUsers.enqueue(inspector, { accountId, after: last });
  },
});

/** One batch now, which for most accounts is all. A job does the rest. */
export async function eraseDecisionUsers(tx: InTransaction, accountIds: string[]): Promise<void> {
  for (const accountId of accountIds) {
    await eraseBatch(tx, { accountId });
    await eraseRemainingUsers.enqueue(tx, { accountId }, { delayMs: STILL_BEING_LOGGED });
  }
}
