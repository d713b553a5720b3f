import { and, asc, desc, eq, inArray, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { ascending, distinct } from "#app/platform/lib/groups.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { trialMarks } from "#db/schema/findings.ts";
import type { EarlierTrial } from "./detector.ts";
import type { TrialMark } from "./trial-marks.ts";

/** Keeps these marks. Returns the accounts whose own trial has thereby become a repeat. */
export async function recordTrials(tx: InTransaction, marks: TrialMark[]): Promise<string[]> {
  if (marks.length === 0) return [];

  const added = await tx.db
    .insert(trialMarks)
    .values(marks.toSorted(ascending(({ subscriptionId }) => subscriptionId)))
    .onConflictDoNothing()
    .returning({ id: trialMarks.subscriptionId });

  // Only the very next: any trial after that one was a repeat already.
  const following = await neighbours(tx, distinct(added.map(({ id }) => id)), "next");
  return distinct(following.flatMap(({ trial }) => trial.accountId ?? []));
}

export async function earlierTrials(
  inspector: Inspector,
  subscriptionIds: string[],
): Promise<Map<string, EarlierTrial>> {
  const found = await neighbours(inspector, subscriptionIds, "previous");
  return new Map(found.map(({ of, trial }) => [of, trial]));
}

/** For each mark of these trials, the nearest other trial that bears it. */
async function neighbours(
  { db }: Inspector,
  subscriptionIds: string[],
  side: "previous" | "next",
): Promise<{ of: string; trial: EarlierTrial }[]> {
  if (subscriptionIds.length === 0) return [];

  const own = alias(trialMarks, "own");
  const { mark, startedAt, wasRunning, position, subscriptionId, customerId } = trialMarks;
  const [beyond, outwards] = side === "next" ? [sql`>`, asc] : [sql`<`, desc];

  const nearest = db
    .select({ subscriptionId, customerId, startedAt })
    .from(trialMarks)
    .where(
      and(
        eq(mark, own.mark),
        sql`(${startedAt}, ${wasRunning}, ${position}) ${beyond}
          (${own.startedAt}, ${own.wasRunning}, ${own.position})`,
      ),
    )
    .orderBy(outwards(startedAt), outwards(wasRunning), outwards(position))
    .limit(1)
    .as("nearest");

  return db
    .select({
      of: own.subscriptionId,
      trial: {
        subscriptionId: nearest.subscriptionId,
        startedAt: nearest.startedAt,
        accountId: customers.accountId,
        sharedBy: own.sharedBy,
      },
    })
    .from(own)
    .crossJoinLateral(nearest)
    .innerJoin(customers, eq(customers.id, nearest.customerId))
    .where(inArray(own.subscriptionId, subscriptionIds))
    .orderBy(desc(own.position));
}
