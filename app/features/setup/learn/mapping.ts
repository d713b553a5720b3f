// From the two samples to the mapping that explains them best.
import { distinct } from "#app/platform/lib/groups.ts";
import { type AccountTable, findAccountTables } from "./accounts/account-table.ts";
import { findLayout, type Layout, type StripeSide } from "./layout.ts";
import { suggests } from "./names.ts";
import { type AccessRule, fieldsIn, type Score, stagesLockedBy } from "./rule/access-rule.ts";
import { holds } from "./rule/condition.ts";
import { type Example, MIN_PAYERS, wordsOf } from "./rule/example.ts";
import { findGrants, type Grant } from "./rule/grants.ts";
import {
  findPastDue,
  findPeriodEnd,
  findPlansSoldOnce,
  findQuantity,
  keepsPaidTime,
  type PastDue,
  type PlanSoldOnce,
} from "./rule/habits.ts";
import type { Sale } from "./stripe/sample.ts";
import { type Database, type Join, joinsNeeded, valueIn } from "./tables/paths.ts";
import type { Field } from "./tables/sheet.ts";
import { best, countOf, shareOf } from "./tally.ts";

export interface Mapping extends AccountTable {
  /** The joins through which the rule and the fields below are read. */
  joins: Join[];
  rule: AccessRule;
  score: Score;
  /** How many accounts of each kind it was learnt from. */
  seen: { paying: number; ended: number };
  /** The stages of paying, such as `leaving`, whose rows it cannot read as open. */
  lockedStages: string[];
  /** Some rows pass its gates with no plan at all, as where every account starts out "active". */
  hasOpenRowsWithoutPlan: boolean;
  subscription?: Field;
  name?: Field;
  periodEnd?: Field;
  quantity?: Field;
  grants: Grant[];
  soldOnce: PlanSoldOnce[];
  pastDue: PastDue;
  keepsPaidTime?: boolean;
}

const MAX_TABLES_TRIED = 4;

/** None if no table leads to what Stripe has sold, and two if both users and teams can pay. */
export function findMappings(database: Database, stripe: StripeSide): Mapping[] {
  const learn = (
    sales: Sale[],
    isApt: (table: AccountTable) => boolean = () => true,
  ): Mapping | undefined =>
    findMapping(database, findAccountTables(database, sales).filter(isApt), { ...stripe, sales });

  const first = learn(stripe.sales);
  if (!first?.score.fits) return first ? [first] : [];

  // The two share one query, so no id may be in both.
  const isApart = ({ links }: AccountTable): boolean =>
    links.shareByIds >= 0.5 &&
    ![...links.key.rowsBy.keys()].some((id) => first.links.key.rowsBy.has(id));
  const rest = stripe.sales.filter((sale) => !first.links.byIds.has(sale));
  const second = learn(rest, isApart);
  if (!second?.score.fits || second.seen.paying < MIN_PAYERS) return [first];

  const { accountOf } = second.links;
  const own = learn(
    stripe.sales.filter((sale) => !accountOf.has(sale)),
    ({ sheet }) => sheet === first.sheet,
  );
  return own?.score.fits ? [own, second] : [first];
}

function findMapping(
  database: Database,
  tables: AccountTable[],
  stripe: StripeSide,
): Mapping | undefined {
  // A table that loses the very payers who are locked out would seem to fit better.
  const linked = tables[0]?.links.accountOf.size ?? 0;
  const rivals = tables.filter(({ links }) => links.accountOf.size >= linked * 0.9);

  const misfits: Layout[] = [];
  for (const table of rivals.slice(0, MAX_TABLES_TRIED)) {
    const layout = findLayout(database, table, stripe);
    if (!layout) continue;

    // So few payers cannot overrule the likeliest table.
    const isSlim = layout.evidence.by.paying.length < MIN_PAYERS && table === rivals[0];
    if (layout.score.fits || isSlim) return complete(layout);
    misfits.push(layout);
  }
  const nearest = best(
    misfits,
    ({ score }) => score.opensForPayers && (score.locksLeavers || score.locksStrangers),
  );
  return nearest && complete(nearest);
}

function complete({ table, joins: all, evidence: whole, rule, score }: Layout): Mapping {
  // Columns are read only from the tables that the rule needs, and from those on the way to them.
  const joins = joinsNeeded(all, fieldsIn(rule));
  const tables = [table.sheet.table, ...joins.map(({ far }) => far.table)];
  const evidence = {
    ...whole,
    fields: whole.fields.filter((field) => tables.includes(field.table)),
  };
  const { by, fields, now } = evidence;

  const soldOnce = score.opensForPayers ? findPlansSoldOnce(rule, evidence) : [];
  const bought = soldOnce.flatMap(({ word }) => word ?? []);
  const holding = (field: Field): number =>
    countOf(by.paying, (one) => wordsOf(one, field).includes(one.subscription?.id ?? ""));

  return {
    ...table,
    joins,
    rule,
    score,
    seen: { paying: by.paying.length, ended: by.ended.length },
    lockedStages: distinct(stagesLockedBy(rule, evidence).flatMap(([one]) => one?.stage ?? [])),
    hasOpenRowsWithoutPlan: [...by.never, ...by.ended].some((one) =>
      isOpenWithoutPlan(rule, one, now),
    ),
    subscription: best(
      fields.filter(
        (field) => field.kind === "subscription" && holding(field) > by.paying.length / 2,
      ),
      holding,
    ),
    name: nameIn(table),
    periodEnd: findPeriodEnd(rule, evidence),
    quantity: findQuantity(rule, evidence),
    grants: score.opensForPayers ? findGrants(rule, evidence, bought) : [],
    soldOnce,
    pastDue: findPastDue(rule, evidence),
    keepsPaidTime: keepsPaidTime(rule, evidence),
  };
}

const isOpenWithoutPlan = ({ plan, gates }: AccessRule, { rows }: Example, now: Date): boolean =>
  plan !== undefined &&
  rows.some(
    (row) => valueIn(row, plan.field) === null && gates.every((gate) => holds(gate, row, now)),
  );

function nameIn({ sheet, links }: AccountTable): Field | undefined {
  const isStripesName = (field: Field): boolean =>
    shareOf([...links.accountOf], ([{ customer }, row]) => row.get(field) === customer.name) > 0.5;
  return (
    sheet.fields.find(({ name, path }) => path.length === 0 && suggests(name, "name")) ??
    sheet.fields.find((field) => field.kind !== "email" && isStripesName(field))
  );
}
