// For one table of accounts, the joins and the rule that explain Stripe best.
import type { PriceFacts } from "#app/core/stripe/facts.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { AccountTable } from "./accounts/account-table.ts";
import {
  type AccessRule,
  fieldsIn,
  findAccessRule,
  type Score,
  scoreOf,
  toleranceFor,
} from "./rule/access-rule.ts";
import { type Evidence, type Example, toEvidence } from "./rule/example.ts";
import type { ProductNames } from "./rule/plan-field.ts";
import type { Sale } from "./stripe/sample.ts";
import { NEVER, type Standing, standingOf, UNKNOWN } from "./stripe/standing.ts";
import {
  type Database,
  fieldsOf,
  follow,
  type Join,
  type JoinedRow,
  joinsNeeded,
  joinsOf,
  type Path,
  valueIn,
} from "./tables/paths.ts";
import { type Field, holdsStripeIds, isNumeric, type Row, repeatsOf } from "./tables/sheet.ts";
import { best } from "./tally.ts";

export interface StripeSide {
  sales: Sale[];
  isWhole: boolean;
  isPlan(price: PriceFacts): boolean;
  productNames: ProductNames;
  now: Date;
}

export interface Layout {
  table: AccountTable;
  joins: Join[];
  evidence: Evidence;
  rule: AccessRule;
  score: Score;
}

/** Of each state. More would cost time, and teach nothing new. */
const MAX_EXAMPLES = 500;

/**
 * Tries the account's own row and its parents, then each further table beside them. The nearest that
 * fits wins, because a table that mirrors Stripe agrees with it best and says least about the product.
 */
export function findLayout(
  database: Database,
  table: AccountTable,
  stripe: StripeSide,
): Layout | undefined {
  const standings = standingsOf(table, stripe);
  const isBilling = ({ table: one }: Field): boolean =>
    fieldsOf(database, one).some(holdsStripeIds);
  const isPlainParent = ([join, further]: Path): boolean =>
    join !== undefined && !further && join.isToParent && !isBilling(join.far);
  const parents = table.paths.filter(isPlainParent);

  const layouts = table.paths
    .filter((path) => !isPlainParent(path))
    .map((path): Layout => {
      const joins = joinsOf([path, ...parents]);
      const fields = [table.sheet.table, ...joins.map(({ far }) => far.table)].flatMap((one) =>
        fieldsOf(database, one),
      );
      const ids = fields.filter(({ kind }) => kind === "subscription");
      const examples = standings.map(([account, standing]) =>
        exampleOf(follow(account, joins), standing, ids),
      );

      const evidence = toEvidence(examples, fields, stripe.now);
      const rule = findAccessRule(evidence, stripe.productNames);
      return { table, joins, evidence, rule, score: scoreOf(rule, evidence) };
    });

  const fitting = layouts.filter(({ score }) => score.fits);
  const options = fitting.length > 0 ? fitting : layouts;
  const fewest = Math.min(...options.map(({ score }) => score.errors));

  return best(
    options.filter(({ score, evidence }) => score.errors <= fewest + 2 * toleranceFor(evidence)),
    ({ score }) => score.opensForPayers,
    ({ score }) => -score.doubt,
    // What an account owns many of, such as servers, may follow its access without deciding it.
    ({ rule, joins }) =>
      joinsNeeded(joins, fieldsIn(rule)).every(({ far }) => isBilling(far) || repeatsOf(far) < 1.1),
    ({ rule }) =>
      fieldsIn(rule).every((field) => field.table === table.sheet.table || !isBilling(field)),
    ({ rule: { plan } }) => plan !== undefined,
    ({ rule: { plan } }) => plan !== undefined && !isNumeric(plan.field),
    ({ score }) => -score.errors,
  );
}

function standingsOf({ sheet, links }: AccountTable, stripe: StripeSide): [Row, Standing][] {
  const salesOf = groupBy(links.accountOf, ([, account]) => account);
  const ids = links.customer ?? links.subscription;

  // With only a part of Stripe in hand, an account that it lacks has not paid only if it has no id.
  const hasNoId = (account: Row): boolean =>
    ids !== undefined &&
    follow(account, ids.path).every((rows) => valueIn(rows, ids.field) === null);

  const all = sheet.rows.map((account): [Row, Standing] => {
    const sales = salesOf.get(account)?.map(([sale]) => sale);
    const standing = sales ? standingOf(sales, stripe.isPlan, stripe.now.toISOString()) : NEVER;
    const isSure = stripe.isWhole || standing.subscription || (!sales && hasNoId(account));
    return [account, isSure ? standing : UNKNOWN];
  });
  return [...groupBy(all, ([, { state }]) => state).values()].flatMap((some) => {
    const step = Math.ceil(some.length / MAX_EXAMPLES);
    return some.filter((_, at) => at % step === 0);
  });
}

function exampleOf(rows: JoinedRow[], standing: Standing, subscriptionIds: Field[]): Example {
  const own = rows.filter((row) =>
    subscriptionIds.some((field) => valueIn(row, field) === standing.subscription?.id),
  );
  return { ...standing, rows, ownRows: own.length > 0 ? own : rows };
}
