import { and, asc, between, desc, eq, gt, gte, inArray, lt, type SQL } from "drizzle-orm";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { encodeCursor, type Page, type PageQuery, pageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { decisionSeries, decisions } from "#db/schema/decisions.ts";
import { type Decision, type DecisionFilters, decisionFilters } from "./decision.ts";
import { firstIdAt, isDecisionId, timeOfId } from "./decision-id.ts";
import { decisionLog } from "./log.server.ts";
import { OTHER_GATES, UNKNOWN_FEATURES } from "./series-names.ts";

type Row = typeof decisions.$inferSelect;

export const decisionsQuery = pageQuery.extend(decisionFilters.shape);

function decisionOf(row: Row): Decision {
  const { id, accountId, userId, limitValue, until, seriesId: _, ...rest } = row;
  return {
    id,
    at: timeOfId(id).toISOString(),
    account: accountId,
    user: userId,
    ...rest,
    limit: limitValue,
    until: until?.toISOString() ?? null,
  };
}

/** The filters that a series and its decisions share. */
export function ofKind(
  table: typeof decisions | typeof decisionSeries,
  { feature, gate, allowed, reason, decidedBy }: DecisionFilters,
  pooled: { features: string[]; gates: string[] } = { features: [], gates: [] },
): SQL | undefined {
  return and(
    feature ? inArray(table.feature, [feature, ...pooled.features]) : undefined,
    gate ? inArray(table.gate, [gate, ...pooled.gates]) : undefined,
    allowed === undefined ? undefined : eq(table.allowed, allowed),
    reason && eq(table.reason, reason),
    decidedBy && eq(table.decidedBy, decidedBy),
  );
}

export async function listDecisions(
  inspector: Inspector,
  query: PageQuery & DecisionFilters,
): Promise<Page<Decision>> {
  await decisionLog(inspector).flush();

  const { cursor, limit, order, since, until } = query;
  const [direction, beyond] = order === "asc" ? [asc, gt] : [desc, lt];
  const account = query.account && (await ownId(inspector, query.account));
  const wanted = and(
    ofKind(decisions, query),
    account ? eq(decisions.accountId, account) : undefined,
    since && gte(decisions.id, firstIdAt(since)),
    until && lt(decisions.id, firstIdAt(until)),
    cursor && beyond(decisions.id, String(cursor[0])),
  );
  const series = ofKind(decisionSeries, query, {
    features: [UNKNOWN_FEATURES],
    gates: [OTHER_GATES],
  });
  const read = { wanted, direction, limit: limit + 1 };

  const rows = await (series && !account
    ? mergeSeries(inspector, series, read)
    : readInOrder(inspector, read));
  const data = rows.slice(0, limit).map(decisionOf);
  const last = rows.length > limit ? data.at(-1) : undefined;
  return { data, next: last ? encodeCursor([last.id, ""]) : null };
}

interface Read {
  wanted: SQL | undefined;
  direction: typeof asc;
  limit: number;
}

const readInOrder = ({ db }: Inspector, { wanted, direction, limit }: Read): Promise<Row[]> =>
  db.select().from(decisions).where(wanted).orderBy(direction(decisions.id)).limit(limit);

/** One index serves every mix of filters: read the head of each series that fits, and merge. */
async function mergeSeries(
  { db }: Inspector,
  series: SQL,
  { wanted, direction, limit }: Read,
): Promise<Row[]> {
  // With `=`, the planner may walk the primary key instead: the whole log, for a rare series.
  const inSeries = between(decisions.seriesId, decisionSeries.id, decisionSeries.id);
  const heads = db
    .select()
    .from(decisions)
    .where(and(inSeries, wanted))
    .orderBy(direction(decisions.seriesId), direction(decisions.id))
    .limit(limit)
    .as("heads");

  const rows = await db
    .select()
    .from(decisionSeries)
    .crossJoinLateral(heads)
    .where(series)
    .orderBy(direction(heads.id))
    .limit(limit);
  return rows.map((row) => row.heads);
}

const ownId = async (inspector: Inspector, id: string): Promise<string> =>
  (await lookUpRecord(inspector, id)).record?.accountId ?? id;

export async function findDecision(inspector: Inspector, id: string): Promise<Outcome<Decision>> {
  await decisionLog(inspector).flush();

  const [row] = isDecisionId(id)
    ? await inspector.db.select().from(decisions).where(eq(decisions.id, id))
    : [];
  return row
    ? succeed(decisionOf(row))
    : refuse("not_found", `There is no decision "${id}". It may be past the log's retention.`);
}
