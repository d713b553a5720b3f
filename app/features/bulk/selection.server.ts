import { and, eq, isNull, or, type SQL, sql } from "drizzle-orm";
import { formatCount } from "#app/platform/lib/count.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { capitalised, plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { bulkItems } from "#db/schema/bulk.ts";
import { findings, incidents } from "#db/schema/findings.ts";
import type { Action } from "./action.ts";
import { ACTIONS } from "./actions/index.server.ts";
import { FINDINGS, type List } from "./lists.server.ts";
import { findRun } from "./runs.server.ts";
import { LIST_NAMES, type Target } from "./target.ts";

const MAX_SELECTED = 100_000;

export interface Selection {
  description: string;
  incident: string | null;
  accounts: number;
  selected: number;
  /** A query for the id of everything selected. */
  ids: SQL;
  /** A query for `account_id`, `ids` and `urgency`: one row for each account. */
  items: SQL;
}

interface Source {
  list: List;
  condition: SQL | undefined;
  description: string;
  incident?: string | null;
}

/** What a target stands for at this moment. Every action takes its own list, or findings. */
export async function select(
  inspector: Inspector,
  action: Action,
  target: Target,
): Promise<Outcome<Selection>> {
  const { list } = action;
  const source = await sourceOf(inspector, list, target);
  if (!source.ok) return source;

  const seen = (one: List): SQL | undefined =>
    target.asOf ? sql`${one.addedAt} <= ${target.asOf}` : undefined;
  const chosen = and(source.value.condition, seen(source.value.list));
  const where = and(
    source.value.list === list ? chosen : and(list.ofFindings(chosen), seen(list)),
    // What was named by id gets a result of its own, even if that is a refusal.
    target[list.name] ? undefined : action.eligible?.(inspector.now()),
  );
  const from = sql`from ${list.from} where ${where ?? sql`true`}`;

  const [size = { accounts: 0, selected: 0 }] = await inspector.db.execute<
    Pick<Selection, "accounts" | "selected">
  >(sql`
    select count(distinct account_id)::int as accounts, count(*)::int as selected
    from (select ${list.accountId} as account_id ${from} limit ${MAX_SELECTED + 1}) as chosen`);
  if (size.selected > MAX_SELECTED) {
    return refuse(
      "too_large",
      `That is over ${formatCount(MAX_SELECTED)} ${list.name}. Narrow it.`,
    );
  }

  const items = sql`
    select ${list.accountId} as account_id, max(${list.urgency ?? sql`0`}) as urgency,
      array_agg(${list.id} order by ${list.order ?? list.addedAt}, ${list.id}) as ids
    ${from} group by 1`;
  const { description, incident = null } = source.value;
  return succeed({ ...size, description, incident, items, ids: sql`select ${list.id} ${from}` });
}

async function sourceOf(inspector: Inspector, own: List, target: Target): Promise<Outcome<Source>> {
  const { incident, retry, filter } = target;
  const named = LIST_NAMES.filter((name) => target[name]);
  const name = named[0] ?? target.list ?? own.name;
  const list = [own, FINDINGS].find((one) => one.name === name);

  if (!list || [...named, incident, retry, filter].filter(Boolean).length !== 1) {
    const choices = distinct([own.name, "findings", "filter"]).join(", ");
    return refuse("invalid_request", `Give exactly one of ${choices}, incident or retry.`);
  }
  if (incident) return ofIncident(inspector, incident);
  if (retry) return leftOverFrom(inspector, own, retry);
  return filter ? filtered(inspector, list, filter) : byId(inspector, list, target[name] ?? []);
}

async function ofIncident({ db }: Inspector, id: string): Promise<Outcome<Source>> {
  if ((await db.$count(incidents, eq(incidents.id, id))) === 0) {
    return refuse("not_found", `There is no incident "${id}".`);
  }
  const condition = eq(findings.incidentId, id);
  return succeed({ list: FINDINGS, condition, description: `Incident ${id}`, incident: id });
}

async function leftOverFrom(
  inspector: Inspector,
  list: List,
  id: number,
): Promise<Outcome<Source>> {
  const found = await findRun(inspector, id);
  if (!found.ok) return found;

  const { action, status, incident } = found.value;
  if (status === "running") return refuse("conflict", `Run ${id} has not ended yet.`);
  if (ACTIONS[action].list !== list) {
    return refuse("invalid_request", `Run ${id} was not for ${list.name}.`, "retry");
  }

  const { runId, outcome, ids } = bulkItems;
  const isLeft = and(eq(runId, id), or(isNull(outcome), eq(outcome, "failed")));
  const condition = sql`${list.id} in (select unnest(${ids}) from ${bulkItems} where ${isLeft})`;
  return succeed({ list, condition, description: `What run ${id} left`, incident });
}

async function filtered(
  inspector: Inspector,
  list: List,
  filter: NonNullable<Target["filter"]>,
): Promise<Outcome<Source>> {
  // As text, which is how a list's own schema gets them from a URL.
  const given = Object.entries(filter).map(([name, value]) => [name, String(value)] as const);
  const condition = await list.matching(inspector, Object.fromEntries(given));
  if (!condition.ok) return condition;

  const words = given.map(([name, value]) => `${name}: ${value}`).join(", ");
  const description = words ? `${capitalised(list.name)} with ${words}` : `All ${list.name}`;
  return succeed({ list, condition: condition.value, description });
}

async function byId(inspector: Inspector, list: List, given: string[]): Promise<Outcome<Source>> {
  const found = (await list.lookUp?.(inspector, given)) ?? succeed(given);
  if (!found.ok) return found;

  const ids = distinct(found.value);
  const condition = isAnyOf(list.id, ids);
  const [unknown] = await inspector.db.execute<{ id: string }>(sql`
    select unnest(${sql.param(ids)}::text[]) as id
    except select ${list.id} from ${list.from} where ${condition} limit 1`);
  if (unknown) return refuse("not_found", `There is no ${list.noun} "${unknown.id}".`);

  return succeed({ list, condition, description: plural(ids.length, `selected ${list.noun}`) });
}
