import { and, desc, eq, gte, inArray, isNotNull, lt, or, type SQL, sql } from "drizzle-orm";
import { everyRow, type Page, type PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { auditEntries } from "#db/schema/audit.ts";
import { type AuditRow, formatHead, type Head, isErased } from "./chain.ts";
import type { AuditEntry, AuditFilters } from "./entry.ts";

export type ChainedRow = AuditRow & Head;

// The same test as the queries' `isNotNull`, in a form that narrows the type.
const isChained = (row: AuditRow): row is ChainedRow => row.position !== null && row.hash !== null;

export const CHAINED = and(isNotNull(auditEntries.position), isNotNull(auditEntries.hash)) as SQL;

function matching({ account, actor, action, since, until }: AuditFilters): SQL | undefined {
  const isAction = (name: string): SQL | undefined =>
    or(eq(auditEntries.action, name), sql`starts_with(${auditEntries.action}, ${`${name}.`})`);

  return and(
    account ? eq(auditEntries.account, account) : undefined,
    actor ? inArray(auditEntries.actor, [actor, actor.toLowerCase(), `key:${actor}`]) : undefined,
    action ? isAction(action) : undefined,
    since && gte(auditEntries.at, since),
    until && lt(auditEntries.at, until),
  );
}

async function readRows(
  { db }: Inspector,
  query: PageQuery & AuditFilters,
): Promise<Page<ChainedRow>> {
  const paging = keyset(query, auditEntries.position, auditEntries.id);
  const rows = await db
    .select()
    .from(auditEntries)
    .where(and(CHAINED, matching(query), paging.after))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  return paging.page(rows.filter(isChained), (row) => [row.position, row.id]);
}

/** Oldest first, a page at a time. */
export const everyAuditRow = (
  inspector: Inspector,
  filters: AuditFilters = {},
): AsyncGenerator<ChainedRow> =>
  everyRow((page) => readRows(inspector, { ...filters, ...page }), "asc");

export function entryOf(row: ChainedRow): AuditEntry {
  const { id, position, actor, action, account, reason, before, after, address } = row;
  const details = { reason, before, after, erased: isErased(row) };
  return { id, position, at: row.at.toJSON(), actor, action, account, address, ...details };
}

export async function listAudit(
  inspector: Inspector,
  query: PageQuery & AuditFilters,
): Promise<Page<AuditEntry>> {
  const { data, next } = await readRows(inspector, query);
  return { data: data.map(entryOf), next };
}

/** Null while the trail is empty. */
export async function currentHead({ db }: Inspector): Promise<string | null> {
  const [row] = await db
    .select()
    .from(auditEntries)
    .where(CHAINED)
    .orderBy(desc(auditEntries.position))
    .limit(1);
  return row && isChained(row) ? formatHead(row) : null;
}

/** Hops along the index from one action to the next, where `distinct` would read every row. */
export async function recordedActions({ db }: Inspector): Promise<string[]> {
  const rows = await db.execute<{ action: string }>(sql`
    with recursive found as (
      select min(action) as action from ${auditEntries}
      union all
      select (select min(e.action) from ${auditEntries} e where e.action > found.action)
      from found where action is not null
    )
    select action from found where action is not null`);
  return rows.map(({ action }) => action);
}
