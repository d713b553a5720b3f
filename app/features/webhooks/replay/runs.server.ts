import { and, eq, isNotNull, sql } from "drizzle-orm";
import type { AccessTally } from "#app/features/drift/repair/row-outcome.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { replayItems, replays } from "#db/schema/replays.ts";
import type { CustomerResult, ReplayResult, ReplayRun, ResultFilters } from "./replay.ts";

export async function findRun({ db }: Inspector, id: number): Promise<Outcome<ReplayRun>> {
  const [run] = await db.select().from(replays).where(eq(replays.id, id));
  return run ? succeed(run) : refuse("not_found", `There is no replay ${id}.`);
}

export async function listRuns({ db }: Inspector, query: PageQuery): Promise<Page<ReplayRun>> {
  const paging = keyset(query, replays.id, replays.id);
  const rows = await db
    .select()
    .from(replays)
    .where(paging.after)
    .orderBy(...paging.orderBy)
    .limit(paging.limit);
  return paging.page(rows, ({ id }) => [id, id]);
}

/** What a run has done so far, by customer. */
export async function listResults(
  { db }: Inspector,
  id: number,
  query: PageQuery & ResultFilters,
): Promise<Page<CustomerResult>> {
  const paging = keyset(query, replayItems.subject, replayItems.subject);
  const wanted = {
    all: isNotNull(replayItems.outcome),
    changed: eq(replayItems.changed, true),
    failed: eq(replayItems.outcome, "failed"),
    wrong: sql`jsonb_path_exists(${replayItems.rows}, '$[*] ? (@.state != "repaired" && @.state != "right")')`,
  };

  const rows = await db
    .select({
      customer: replayItems.subject,
      events: sql<number>`cardinality(${replayItems.eventIds})`,
      outcome: sql<ReplayResult["outcome"]>`${replayItems.outcome}`,
      reason: replayItems.reason,
      accounts: replayItems.accounts,
      rows: replayItems.rows,
    })
    .from(replayItems)
    .where(and(eq(replayItems.replayId, id), wanted[query.only ?? "all"], paging.after))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);
  const results = rows.map((one) => ({ ...one, rows: one.rows.length > 0 ? one.rows : undefined }));
  return paging.page(results, ({ customer }) => [customer, customer]);
}

/** What the product gives the run's accounts, as it was read for each, the commonest first. */
export const tallyAccess = ({ db }: Inspector, id: number): Promise<AccessTally> =>
  db.execute<AccessTally[number]>(sql`
    select one ->> 'has' as has, count(distinct one ->> 'account')::int as accounts
    from ${replayItems}, jsonb_array_elements(${replayItems.rows}) as one
    where ${replayItems.replayId} = ${id} and one ->> 'has' is not null
    group by 1 order by 2 desc, 1`);
