import { and, desc, eq, isNull, sql } from "drizzle-orm";
import { findFeature } from "#app/core/catalog/catalog.ts";
import { answer } from "#app/core/entitlements/answer.ts";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { descending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { decisions } from "#db/schema/decisions.ts";
import { findings } from "#db/schema/findings.ts";
import { firstIdAt, timeOfId } from "./decision-id.ts";

const MAX_SHOWN = 50;
const MAX_CHECKS_READ = 5000;

export interface Overrun {
  /** Of the finding or the decision that shows it. */
  id: string;
  seenIn: "finding" | "decision";
  account: string;
  summary: string;
  at: IsoTime;
}

export interface Overruns {
  newest: Overrun[];
  hasMore: boolean;
}

/** Accounts that use more than their limit, by the product's database or by its checks. */
export async function findOverruns(inspector: Inspector, since: Date): Promise<Overruns> {
  const all = [...(await inFindings(inspector)), ...(await inChecks(inspector, since))];
  return {
    newest: all.sort(descending(({ at }) => at)).slice(0, MAX_SHOWN),
    hasMore: all.length > MAX_SHOWN,
  };
}

async function inFindings({ db }: Inspector): Promise<Overrun[]> {
  const rows = await db
    .select()
    .from(findings)
    .where(and(eq(findings.kind, "over_limit"), isNull(findings.resolvedAt)))
    .orderBy(desc(findings.lastSeenAt))
    .limit(MAX_SHOWN + 1);

  return rows.map(({ id, accountId, summary, lastSeenAt }) => ({
    id,
    seenIn: "finding",
    account: accountId,
    summary,
    at: lastSeenAt.toISOString(),
  }));
}

type CheckedUsage = { id: string; account: string; feature: string; usage: number };

/** An account leaves this list once a later check shows less usage, or its limit has risen. */
async function inChecks(inspector: Inspector, since: Date): Promise<Overrun[]> {
  const firstId = sql`${firstIdAt(since)}::uuid`;
  const rows = await inspector.db.execute<CheckedUsage>(sql`
    select latest.id, seen.account_id as account, seen.feature, latest.usage
    from (
      select account_id, feature from (
        select id, account_id, feature from ${decisions}
        where usage > limit_value and id >= ${firstId}
        order by id desc limit ${MAX_CHECKS_READ}
      ) exceeded
      group by account_id, feature
      order by max(id::text) desc limit ${MAX_SHOWN * 2}
    ) seen
    cross join lateral (
      select id, usage from ${decisions}
      -- A range, as an equality lets the planner walk the primary key instead of this index.
      where account_id between seen.account_id and seen.account_id and feature = seen.feature
        and usage is not null and id >= ${firstId}
      order by account_id desc, id desc limit 1
    ) latest`);

  return (await Promise.all(rows.map((row) => stillOver(inspector, row)))).flat();
}

async function stillOver(
  inspector: Inspector,
  { id, account, feature, usage }: CheckedUsage,
): Promise<Overrun[]> {
  const { catalog, record } = await lookUpRecord(inspector, account);
  const { limit } = answer(catalog, record?.timeline ?? null, { feature }, inspector.now());
  if (limit === null || usage <= limit) return [];

  const name = findFeature(catalog, feature)?.name ?? feature;
  const [used, allowed] = [usage, limit].map(formatCount);
  const summary = `${name}: ${used} in use, and the limit is ${allowed}.`;
  return [{ id, seenIn: "decision", account, summary, at: timeOfId(id).toISOString() }];
}
