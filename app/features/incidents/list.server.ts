import { and, eq, exists, isNull, not, type SQL, sql } from "drizzle-orm";
import { ascending } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { firstPage, type Page, type PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { findings, incidents } from "#db/schema/findings.ts";
import { EFFECT_OF, EFFECTS } from "./effect.ts";
import { type Incident, type IncidentFilters, type Tally, worstEffectOf } from "./incident.ts";

const MAX_RANKED = 50;

const hasFinding = ({ db }: Inspector, condition: SQL): SQL =>
  exists(
    db
      .select({ id: findings.id })
      .from(findings)
      .where(and(eq(findings.incidentId, incidents.id), condition)),
  );

/** It has a finding that is neither resolved nor set aside. */
export const needsAttention = (inspector: Inspector): SQL =>
  hasFinding(inspector, eq(findings.status, "open"));

/** The one that began last comes first. */
export async function listIncidents(
  inspector: Inspector,
  query: PageQuery & IncidentFilters,
  condition?: SQL,
): Promise<Page<Incident>> {
  // No status is stored, so an incident resolves in the same commit as its last finding.
  const isOpen = hasFinding(inspector, isNull(findings.resolvedAt));
  const hasStatus = { open: isOpen, resolved: not(isOpen) };
  const paging = keyset(query, incidents.since, incidents.id);
  const rows = await inspector.db
    .select()
    .from(incidents)
    .where(and(query.status && hasStatus[query.status], condition, paging.after))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  const { data, next } = paging.page(rows, ({ since, id }) => [since, id]);
  const counted = await countMembers(
    inspector,
    data.map(({ id }) => id),
  );
  return { data: data.flatMap((row) => incidentOf(row, counted.get(row.id)) ?? []), next };
}

export async function findIncident(inspector: Inspector, id: string): Promise<Outcome<Incident>> {
  const [incident] = (await listIncidents(inspector, firstPage(1), eq(incidents.id, id))).data;
  return incident ? succeed(incident) : refuse("not_found", `There is no incident "${id}".`);
}

/** Those that need attention: the most harmful first, and among equals the largest. */
export async function openIncidents(inspector: Inspector): Promise<Incident[]> {
  const { data } = await listIncidents(inspector, firstPage(MAX_RANKED), needsAttention(inspector));
  return data.sort(
    ascending(
      (incident) => EFFECTS.indexOf(worstEffectOf(incident)),
      ({ remaining }) => -remaining,
    ),
  );
}

type Counted = Tally &
  Pick<Incident, "id" | "accounts" | "remaining" | "setAside"> & { lastResolved: number };

function incidentOf(
  { id, since }: typeof incidents.$inferSelect,
  counted: Counted | undefined,
): Incident | undefined {
  if (!counted) return undefined;

  const { id: _, accounts, remaining, setAside, lastResolved, ...tally } = counted;
  const effects = tally.effects.toSorted(ascending(({ effect }) => EFFECTS.indexOf(effect)));
  return {
    id,
    since: since.toISOString(),
    accounts,
    status: remaining > 0 ? "open" : "resolved",
    remaining,
    setAside,
    resolvedAt: remaining > 0 ? null : new Date(lastResolved).toISOString(),
    tally: { ...tally, effects },
  };
}

const accountsWhere = (condition: string): SQL =>
  sql.raw(`count(distinct account_id) filter (where ${condition})::int`);

async function countMembers({ db }: Inspector, ids: string[]): Promise<Map<string, Counted>> {
  if (ids.length === 0) return new Map();

  const rows = await db.execute<Counted & Record<string, unknown>>(sql`
    select asked.id, counted.* from unnest(${sql.param(ids)}::text[]) as asked (id), lateral (
      with members as (
        select account_id collate "C", status, resolved_at,
          ${JSON.stringify(EFFECT_OF)}::jsonb ->> kind as effect,
          onset ->> 'at' as at, onset ->> 'agreedAt' as agreed_at, onset ->> 'price' as price,
          onset #>> '{event,type}' as type,
          (onset #>> '{event,isMissed}')::bool as is_missed,
          (onset #>> '{event,isUndelivered}')::bool as is_undelivered
        from ${findings} where incident_id = asked.id
      ), whole as (
        select ${accountsWhere("true")} as accounts,
          ${accountsWhere("resolved_at is null")} as remaining,
          ${accountsWhere("status = 'acknowledged'")} as "setAside",
          (extract(epoch from max(resolved_at)) * 1000)::float8 as "lastResolved"
        from members
      ), told as (
        select members.* from members, whole where resolved_at is null or remaining = 0
      )
      select * from whole, (
        select ${accountsWhere("true")} as affected,
          ${accountsWhere("type is not null")} as "withEvent",
          ${accountsWhere("is_missed")} as missed,
          ${accountsWhere("is_undelivered")} as undelivered,
          ${accountsWhere("not is_undelivered")} as delivered,
          min(at) as "firstAt", max(at) as "lastAt",
          case when count(agreed_at) = count(*) then min(agreed_at) end as "agreedAt",
          case when count(price) = count(*) and min(price) = max(price) then min(price) end as price
        from told
      ) as totals, (
        select coalesce(jsonb_agg(one), '[]') as effects from (
          select effect, ${accountsWhere("true")} as accounts from told group by effect) as one
      ) as effects, (
        select coalesce(jsonb_agg(one order by accounts desc, type), '[]') as events from (
          select type, ${accountsWhere("true")} as accounts, ${accountsWhere("is_missed")} as missed
          from told where type is not null group by type) as one
      ) as events
    ) as counted where accounts > 0`);
  return new Map(rows.map((row) => [row.id, row]));
}
