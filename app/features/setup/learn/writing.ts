// The map of columns that a repair would write, and the roles that reading and writing need.
import type { WriteParameter } from "#app/core/catalog/product-section.ts";
import type { Preset } from "#app/core/product-db/presets/preset.ts";
import type { Dialect, Privilege, Table } from "#app/core/product-db/tables.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Mapping } from "./mapping.ts";
import { locksAtPeriodEnd } from "./query.ts";
import { fieldsIn, type Gate } from "./rule/access-rule.ts";
import { describeCondition } from "./rule/condition.ts";
import { type Field, isFlag, labelOf } from "./tables/sheet.ts";

export interface WriteMap {
  table: string;
  columns: Partial<Record<WriteParameter, string>>;
}

/** Refused unless writing those columns is all that it takes to open and to lock an account. */
export function writeMapFor([mapping, another]: Mapping[]): Outcome<WriteMap> {
  if (!mapping?.score.opensForPayers) return noMap("no column is known to give access");
  if (another) return noMap("accounts are in two tables");

  const { sheet, links, rule } = mapping;
  const isPlain = (field: Field): boolean => field.table === sheet.table && field.path.length === 0;

  const isSwitch = (gate: Gate): boolean =>
    gate.test === "one_of" &&
    isFlag(gate.field) &&
    gate.words.every((word) => word === "true" || word === "1");
  const flag = rule.gates.find(isSwitch);
  const other = rule.gates.find(
    (gate) => gate !== flag && gate.field !== rule.status?.field && !locksAtPeriodEnd(mapping),
  );
  if (other) return noMap(`access also needs that ${describeCondition(other)}`);

  const remote = fieldsIn(rule).find((field) => !isPlain(field));
  if (remote) return noMap(`${labelOf(remote)} is not a plain column of ${sheet.table.name}`);

  const fields: Partial<Record<WriteParameter, Field>> = {
    account_id: links.key,
    ...(rule.plan && { [planParameter(rule.plan.field)]: rule.plan.field }),
    status: rule.status?.field,
    has_access: flag?.field,
    quantity: mapping.quantity,
    period_end: mapping.periodEnd,
    stripe_customer_id: links.customer?.field,
    stripe_subscription_id: mapping.subscription,
  };
  const columns = Object.entries(fields).flatMap(([name, field]) =>
    field && isPlain(field) ? [[name, field.column.name]] : [],
  );
  return succeed({ table: sheet.table.name, columns: Object.fromEntries(columns) });
}

const noMap = (reason: string): Refusal =>
  refuse(
    "invalid_request",
    `To repair and unlock accounts, write \`product.write.sql\` yourself. A map of columns will not do, because ${reason}.`,
  );

function planParameter({ kind, rowsBy }: Field): WriteParameter {
  if (kind !== "price") return "plan";
  return [...rowsBy.keys()].some((id) => id.startsWith("prod_")) ? "product_id" : "price_id";
}

export function privilegesFor(fields: Field[], write?: WriteMap): Privilege[] {
  const { account_id: _, ...written } = write?.columns ?? {};
  return [...groupBy(fields, ({ table }) => table)].map(([table, read]) => ({
    table: table.name,
    select: distinct(read.map(({ column }) => column.name)),
    update: table.name === write?.table ? Object.values(written) : undefined,
    needsPolicy: table.hasRowSecurity,
  }));
}

type PresetWrites = Pick<Preset, "writes" | "hasSubscriptionRows">;

/** The columns that a preset's query names, and with `preset` all that its write needs too. */
export function presetPrivileges(
  query: string,
  tables: Table[],
  preset?: PresetWrites,
): Privilege[] {
  const words = new Set(query.match(/\w+/g));
  const read = [...query.matchAll(/\b(?:from|join)\s+([\w."`]+)/g)].map(([, name = ""]) =>
    name.replace(/["`]|^public\./g, ""),
  );

  return tables.flatMap(({ name, columns, hasRowSecurity }): Privilege | [] => {
    const own = {
      table: name,
      select: columns.map((one) => one.name),
      needsPolicy: hasRowSecurity,
    };
    if (preset?.writes.includes(name)) {
      return { ...own, update: "all", addsRows: preset.hasSubscriptionRows };
    }
    return read.includes(name)
      ? { ...own, select: own.select.filter((one) => words.has(one)) }
      : [];
  });
}

/** Null for a database that has no roles. */
export function rolesSql(
  dialect: Dialect,
  read: Privilege[],
  write: Privilege[] | null,
): string | null {
  const roles = [
    { setting: "PRODUCT_DATABASE_URL", statements: dialect.createRole("inspector_read", read) },
    {
      setting: "PRODUCT_WRITE_DATABASE_URL",
      statements: write ? dialect.createRole("inspector_write", write) : [],
    },
  ].filter(({ statements }) => statements.length > 0);

  const blocks = roles.map(({ setting, statements }) =>
    [`-- For ${setting}`, ...statements.map((one) => one.replace(/;?$/, ";"))].join("\n"),
  );
  return blocks.join("\n\n") || null;
}
