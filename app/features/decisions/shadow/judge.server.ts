import { and, eq, isNotNull, lte, min, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { answer } from "#app/core/entitlements/answer.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import { paidOrders } from "#app/features/drift/stripe/paying.ts";
import { raiseFindings, resolveFindings } from "#app/features/findings/lifecycle.server.ts";
import { stakeIn } from "#app/features/findings/stake.ts";
import { ascending, distinct } from "#app/platform/lib/groups.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { isAnyOf } from "#db/any-of.ts";
import { gateAnswers } from "#db/schema/decisions.ts";
import { findings } from "#db/schema/findings.ts";
import { incoming } from "#db/upsert.ts";
import { disagrees } from "./report.ts";

export type LatestAnswer = typeof gateAnswers.$inferSelect;

const BATCH = 200;

/** Keeps each gate's newest answer. A report that comes late changes nothing. */
export async function saveAnswers(tx: InTransaction, answers: LatestAnswer[]): Promise<void> {
  if (answers.length === 0) return;

  const newest = new Map(
    answers
      .toSorted(ascending(({ at }) => at.getTime()))
      .map((one) => [JSON.stringify([one.accountId, one.subject]), one]),
  );
  const saved = await tx.db
    .insert(gateAnswers)
    .values([...newest.values()])
    .onConflictDoUpdate({
      target: [gateAnswers.accountId, gateAnswers.subject],
      set: incoming("at", "allowed", "usage", "amount", "disagreement", "raiseAt"),
      setWhere: sql`${gateAnswers.at} <= excluded.at`,
    })
    .returning();

  await resolveFindingsOf(
    tx,
    saved.filter(({ disagreement }) => disagreement === null),
  );
  if (saved.some(({ raiseAt }) => raiseAt && raiseAt > tx.now())) await scheduleSettling(tx);
}

/**
 * Raises the disagreements that have settled, and ends those that the entitlement has come to
 * match. The caller holds the accounts' locks.
 */
export async function judgeAccounts(tx: InTransaction, accountIds: string[]): Promise<void> {
  const standing = await tx.db
    .select()
    .from(gateAnswers)
    .where(and(isAnyOf(gateAnswers.accountId, accountIds), isNotNull(gateAnswers.disagreement)));
  if (standing.length === 0) return;

  const now = tx.now();
  const catalog = await catalogInForce(tx);
  const loaded = await loadAccountFacts(tx, distinct(standing.map(({ accountId }) => accountId)));
  const accounts = new Map(loaded.map((account) => [account.id, account]));

  const due = standing.filter(({ raiseAt }) => raiseAt && raiseAt <= now);
  await raiseFindings(
    tx,
    due.flatMap(({ accountId, subject, allowed, disagreement }) => {
      const facts = accounts.get(accountId)?.facts;
      // One feature has no price, so nothing can be said of a gate that gives too much.
      const stake =
        facts && !allowed ? stakeIn("at_risk", paidOrders(catalog, facts, now)) : undefined;
      const kind = "gate_disagrees" as const;
      return disagreement ? { accountId, kind, subject, stake, ...disagreement } : [];
    }),
  );
  await updateAnswers(tx, due, { raiseAt: null });

  const matched = standing.filter((gate) => {
    const ours = answer(catalog, accounts.get(gate.accountId)?.stored?.timeline ?? null, gate, now);
    return ours.reason === "unknown_feature" || !disagrees(gate, ours);
  });
  await resolveFindingsOf(tx, matched);
  await updateAnswers(tx, matched, { disagreement: null, raiseAt: null });
}

const isAmong = (table: typeof findings | typeof gateAnswers, answers: LatestAnswer[]): SQL => sql`
  (${table.accountId}, ${table.subject}) in (select * from unnest(
    ${sql.param(answers.map(({ accountId }) => accountId))}::text[],
    ${sql.param(answers.map(({ subject }) => subject))}::text[]))`;

async function resolveFindingsOf(tx: InTransaction, answers: LatestAnswer[]): Promise<void> {
  if (answers.length === 0) return;
  await resolveFindings(tx, eq(findings.kind, "gate_disagrees"), isAmong(findings, answers));
}

async function updateAnswers(
  { db }: InTransaction,
  answers: LatestAnswer[],
  change: Partial<LatestAnswer>,
): Promise<void> {
  if (answers.length === 0) return;
  await db.update(gateAnswers).set(change).where(isAmong(gateAnswers, answers));
}

const settleGateAnswers: Job<object> = defineJob({
  name: "settle_gate_answers",
  payload: z.object({}),
  schedule: "* * * * *",

  async run(inspector) {
    const due = await inspector.db
      .select({ id: gateAnswers.accountId })
      .from(gateAnswers)
      .where(lte(gateAnswers.raiseAt, inspector.now()))
      .limit(BATCH);

    const ids = distinct(due.map(({ id }) => id));
    await transact(inspector, async (tx) => {
      await lockAccounts(tx, ids);
      await judgeAccounts(tx, ids);
    });
    await scheduleSettling(inspector);
  },
});

async function scheduleSettling(inspector: Inspector): Promise<void> {
  const [next] = await inspector.db.select({ at: min(gateAnswers.raiseAt) }).from(gateAnswers);
  if (!next?.at) return;

  const delayMs = Math.max(0, next.at.getTime() - inspector.now().getTime());
  await settleGateAnswers.enqueue(inspector, {}, { key: "next", delayMs });
}

export const shadowModule: Module = { jobs: [settleGateAnswers] };
