import { and, count, desc, eq, isNotNull, isNull, sql } from "drizzle-orm";
import type { z } from "zod";
import type { AccessTally } from "#app/features/drift/repair/row-outcome.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { accounts } from "#db/schema/accounts.ts";
import { bulkItems, bulkRuns } from "#db/schema/bulk.ts";
import type { AccountResult, ActionName, Run, resultFilters, runFilters } from "./run.ts";

export type StoredRun = typeof bulkRuns.$inferSelect;

export const ACCOUNT_NAME = sql<string | null>`coalesce(${accounts.name}, ${accounts.email})`;

function viewOf(stored: StoredRun): Run {
  const { actor, terms: _terms, requestKey: _key, requestDigest: _digest, ...run } = stored;
  const finished = Object.values(run.counts).reduce((sum, one) => sum + one, 0);
  return { ...run, actor: actor.name, finished };
}

/** With `action`, a run of any other is not found. */
export async function findRun(
  { db }: Inspector,
  id: number,
  action?: ActionName,
): Promise<Outcome<Run>> {
  const [run] = await db
    .select()
    .from(bulkRuns)
    .where(and(eq(bulkRuns.id, id), action && eq(bulkRuns.action, action)));
  return run ? succeed(viewOf(run)) : refuse("not_found", `There is no ${action ?? "run"} ${id}.`);
}

export async function listRuns(
  { db }: Inspector,
  query: PageQuery & z.output<typeof runFilters>,
): Promise<Page<Run>> {
  const paging = keyset(query, bulkRuns.id, bulkRuns.id);
  const rows = await db
    .select()
    .from(bulkRuns)
    .where(
      and(
        paging.after,
        query.action && eq(bulkRuns.action, query.action),
        query.incident ? eq(bulkRuns.incident, query.incident) : undefined,
      ),
    )
    .orderBy(...paging.orderBy)
    .limit(paging.limit);
  return paging.page(rows.map(viewOf), ({ id }) => [id, id]);
}

/** In the order in which the run takes its accounts. */
export async function listResults(
  { db }: Inspector,
  id: number,
  query: Omit<PageQuery, "order"> & z.output<typeof resultFilters>,
): Promise<Page<AccountResult>> {
  const { position, accountId, ids, outcome, message, has } = bulkItems;
  const paging = keyset({ ...query, order: "asc" }, position, position);
  const wanted =
    query.outcome === "unfinished" ? isNull(outcome) : query.outcome && eq(outcome, query.outcome);

  const rows = await db
    .select({ position, account: accountId, accountName: ACCOUNT_NAME, ids, outcome, message, has })
    .from(bulkItems)
    .leftJoin(accounts, eq(accounts.id, accountId))
    .where(and(eq(bulkItems.runId, id), wanted, paging.after))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  const { data, next } = paging.page(rows, (row) => [row.position, row.position]);
  return { data: data.map(({ position: _, ...result }) => result), next };
}

/** What the product gives the run's accounts, as it was read for each, the commonest first. */
export const tallyAccess = ({ db }: Inspector, id: number): Promise<AccessTally> =>
  db
    .select({ has: bulkItems.has, accounts: count() })
    .from(bulkItems)
    .where(and(eq(bulkItems.runId, id), isNotNull(bulkItems.has)))
    .groupBy(bulkItems.has)
    .orderBy(desc(count()), bulkItems.has);

/** Completes a run, or with a reason cancels it. Undefined if it had ended already. */
export function endRun(
  inspector: Inspector,
  id: number,
  actor: Actor,
  whyCanceled?: string,
): Promise<Run | undefined> {
  return transact(inspector, async (tx) => {
    const [run] = await tx.db
      .update(bulkRuns)
      .set({ status: whyCanceled ? "canceled" : "complete", whyCanceled, endedAt: tx.now() })
      .where(and(eq(bulkRuns.id, id), eq(bulkRuns.status, "running")))
      .returning();
    if (!run) return undefined;

    await recordAudit(tx, {
      actor,
      action: whyCanceled ? "bulk.canceled" : "bulk.completed",
      reason: whyCanceled,
      after: { run: id, action: run.action, accounts: run.accounts, ...run.counts },
    });
    return viewOf(run);
  });
}
