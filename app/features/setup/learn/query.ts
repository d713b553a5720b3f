// Mappings as the SQL that goes in `inspector.yaml`.
import type { Dialect, Table } from "#app/core/product-db/tables.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Mapping } from "./mapping.ts";
import { isPaidPlan } from "./rule/access-rule.ts";
import { type Condition, isSet, storedAs } from "./rule/condition.ts";
import type { Grant } from "./rule/grants.ts";
import { type SelectWriter, selectWriter } from "./select.ts";
import { type Join, joinsOf } from "./tables/paths.ts";
import { type Field, labelOf } from "./tables/sheet.ts";

/** Ways to write the same mapping. The database or the judge may turn one down. */
export interface Style {
  /** A text column cannot be compared with a uuid as it is. */
  castsJoins: boolean;
  /** Otherwise the status only feeds `has_access`, and is not compared with Stripe's. */
  returnsStatus: boolean;
}

export interface Queries {
  query: string;
  members?: string;
  references?: string;
  /** Every field that they read. */
  fields: Field[];
}

interface Select {
  /** The SQL for each column, by its name. */
  columns: Record<string, string | undefined>;
  from: string;
}

interface Context extends Style {
  dialect: Dialect;
  /** It is one side of a union, so it must say who has access in the same way as the other. */
  isInUnion: boolean;
  open(table: Table, joins: Join[]): SelectWriter;
}

/** Null in one of these is compared with Stripe, so a union has it only if both sides do. */
const COMPARED = ["plan", "quantity", "period_end"];

export function queriesFor(mappings: Mapping[], dialect: Dialect, style: Style): Queries {
  const writers: SelectWriter[] = [];
  const isInUnion = mappings.length > 1;
  const context: Context = {
    ...style,
    dialect,
    isInUnion,
    returnsStatus: style.returnsStatus && !isInUnion,
    open(table, joins) {
      const writer = selectWriter(dialect, style.castsJoins, table, joins);
      writers.push(writer);
      return writer;
    },
  };
  const all = (selectsOf: (mapping: Mapping, context: Context) => Select[]): string | undefined =>
    unionOf(mappings.flatMap((mapping) => selectsOf(mapping, context)));

  const needsReferences = mappings.some(({ links }) =>
    links.references.some(({ reference }) => reference !== links.key),
  );
  return {
    query: all(accounts) ?? "",
    members: all(members),
    references: needsReferences ? all(references) : undefined,
    fields: writers.flatMap(({ read }) => read),
  };
}

function unionOf(selects: Select[]): string | undefined {
  const names = distinct(selects.flatMap(({ columns }) => Object.keys(columns))).filter((name) => {
    const having = selects.filter(({ columns }) => columns[name]);
    return having.length >= (COMPARED.includes(name) ? selects.length : 1);
  });
  const texts = selects.map(({ columns, from }) => {
    const list = names.map((name) => {
      const value = columns[name] ?? "null";
      return value === name || value.endsWith(`.${name}`) ? value : `${value} as ${name}`;
    });
    return `select ${list.join(",\n  ")}\n${from}`;
  });
  return texts.join("\nunion all\n") || undefined;
}

/** The period's end is the product's only test beside its plan, which a setting says for it. */
export function locksAtPeriodEnd({ rule: { gates, plan }, periodEnd }: Mapping): boolean {
  const [gate, another] = gates;
  return (
    gate?.test === "ahead" &&
    gate.field === periodEnd &&
    !another &&
    (plan !== undefined || !gate.orEmpty)
  );
}

function accounts(mapping: Mapping, context: Context): Select[] {
  const { sheet, links, rule, grants } = mapping;
  const { customer } = links;
  const email = links.email?.path.every(({ far }) => far.column.isUnique) ? links.email : undefined;
  const sql = context.open(
    sheet.table,
    joinsOf([mapping.joins, customer?.path ?? [], email?.path ?? []]),
  );
  const read = (field: Field | undefined): string | undefined => field && sql.value(field);

  const plan = read(rule.plan?.field);
  const trial = grants.find(({ isTrial }) => isTrial);
  const others = grants.filter((one) => one !== trial);
  const columns = {
    account_id: read(links.key),
    name: read(mapping.name),
    email: read(email?.field) ?? memberEmail(mapping, sql, context),
    stripe_customer_id: customer && sql.stripeId(customer.field, "cus"),
    stripe_subscription_id: mapping.subscription && sql.stripeId(mapping.subscription, "sub"),
    plan: plan && context.isInUnion ? context.dialect.asText(plan) : plan,
    status: context.returnsStatus ? read(rule.status?.field) : undefined,
    quantity: read(mapping.quantity),
    period_end: read(mapping.periodEnd),
    has_access: accessSql(mapping, sql, context),
    granted_by: cases(others, sql, (grant) => reasonSql(mapping, grant, sql, context)),
    granted_until: untilSql(others, sql),
    trial_end: trial && cases([trial], sql, ({ condition }) => sql.value(condition.field)),
  };
  return [{ columns, from: sql.from() }];
}

/** Undefined where the plan, the status or the period's end says all that there is to say. */
function accessSql(
  mapping: Mapping,
  sql: SelectWriter,
  { returnsStatus, isInUnion }: Context,
): string | undefined {
  const { rule, grants, score, hasOpenRowsWithoutPlan } = mapping;
  const { plan, status, gates, exception } = rule;

  const isByStatus =
    returnsStatus &&
    status &&
    gates.length === 1 &&
    exception.length === 0 &&
    !hasOpenRowsWithoutPlan;
  const isSaid = gates.length === 0 || isByStatus || locksAtPeriodEnd(mapping);
  if (!score.opensForPayers || (isSaid && !isInUnion)) return undefined;

  const hasPlan =
    plan && (isInUnion || hasOpenRowsWithoutPlan)
      ? [isInUnion ? isPaidPlan(plan) : isSet(plan.field)]
      : [];
  const ways: Condition[][] = [
    [...hasPlan, ...gates],
    ...(exception.length > 0 ? [[...hasPlan, ...exception]] : []),
    ...grants.map(({ condition }) => [condition]),
  ];
  return `(${ways.map((conditions) => conditions.map(sql.test).join(" and ")).join("\n    or ")})`;
}

function cases(
  grants: Grant[],
  sql: SelectWriter,
  then: (grant: Grant) => string,
): string | undefined {
  const whens = grants.map((grant) => `when ${sql.test(grant.condition)} then ${then(grant)}`);
  return whens.length > 0 ? `case ${whens.join("\n    ")} end` : undefined;
}

/** Support sees the product's own word for the plan, or else the name of the column that gives it. */
function reasonSql(
  { rule }: Mapping,
  { condition: { field } }: Grant,
  sql: SelectWriter,
  { dialect }: Context,
): string {
  const isWord = field === rule.plan?.field && field.column.type !== "number";
  return isWord ? dialect.asText(sql.value(field)) : dialect.literal(labelOf(field));
}

function untilSql(grants: Grant[], sql: SelectWriter): string | undefined {
  const dated = grants.filter(({ condition }) => condition.test === "ahead");
  if (distinct(dated.map(({ condition }) => storedAs(condition.field))).length !== 1)
    return undefined;

  // In the order of the reasons, so that one that has no end is not given another's.
  const upToLast = grants.slice(0, grants.findLastIndex((one) => dated.includes(one)) + 1);
  return cases(upToLast, sql, (grant) =>
    dated.includes(grant) ? sql.value(grant.condition.field) : "null",
  );
}

function memberEmail(
  { members }: Mapping,
  outer: SelectWriter,
  { open }: Context,
): string | undefined {
  const [first, ...rest] = members?.path ?? [];
  if (!members || !first || members.path.some(({ far }) => outer.tables.includes(far.table)))
    return undefined;

  const sql = open(first.far.table, rest);
  const email = sql.qualified(members.email);
  const isOwn = sql.equal(first, sql.qualified(first.far), outer.qualified(first.near));
  return `(select min(${email}) ${sql.from("join").replaceAll("\n", "\n    ")}\n    where ${isOwn})`;
}

function members({ members, sheet, links }: Mapping, { open }: Context): Select[] {
  if (!members) return [];

  const sql = open(sheet.table, members.path);
  const read = (field: Field | undefined): string | undefined => field && sql.value(field);
  const columns = {
    account_id: read(links.key),
    email: read(members.email),
    name: read(members.name),
    role: read(members.role),
  };
  return [{ columns, from: sql.from("join") }];
}

const references = ({ links }: Mapping, { open }: Context): Select[] =>
  links.references.map(({ account, reference }) => {
    const sql = open(account.table, []);
    return {
      columns: { account_id: sql.value(account), reference: sql.value(reference) },
      from: sql.from(),
    };
  });
