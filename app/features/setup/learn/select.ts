// Writes the parts of one `select` over some joined tables.
import type { Dialect, Table } from "#app/core/product-db/tables.ts";
import { type Condition, conditionSql } from "./rule/condition.ts";
import { type Join, joinsNeeded } from "./tables/paths.ts";
import type { Field } from "./tables/sheet.ts";

export interface SelectWriter {
  tables: Table[];
  /** Every field that it has written so far. */
  read: Field[];
  value(field: Field): string;
  /** With its table's name, even if there is only one table. */
  qualified(field: Field): string;
  test(condition: Condition): string;
  /** Null for another processor's ids, which the column may hold too. */
  stripeId(field: Field, prefix: string): string;
  /** A join's condition, from the SQL for its two ends. */
  equal(join: Join, a: string, b: string): string;
  /** Call it last: it joins only the tables that were read. */
  from(kind?: "join" | "left join"): string;
}

export function selectWriter(
  dialect: Dialect,
  castsJoins: boolean,
  start: Table,
  joins: Join[],
): SelectWriter {
  const tables = [start, ...joins.map(({ far }) => far.table)];
  const read: Field[] = [];

  const shortName = ({ name }: Table): string => name.replace(/^.*\./, "");
  const hasNamesake = (table: Table): boolean =>
    tables.some((one) => one !== table && shortName(one) === shortName(table));
  const aliasOf = (table: Table): string =>
    hasNamesake(table) ? table.name.replaceAll(".", "_") : shortName(table);
  const named = (table: Table): string =>
    dialect.table(table.name) +
    (aliasOf(table) === shortName(table) ? "" : ` as ${dialect.column(aliasOf(table))}`);

  function sqlOf(field: Field, isQualified: boolean): string {
    read.push(field);
    const { table, column, path } = field;
    const name =
      (isQualified ? `${dialect.column(aliasOf(table))}.` : "") + dialect.column(column.name);
    return path.length > 0 ? dialect.jsonText(name, column.type, path) : name;
  }
  const value = (field: Field): string => sqlOf(field, joins.length > 0);

  function equal({ near, far }: Join, a: string, b: string): string {
    const isDeclared =
      near.column.references?.table === far.table.name ||
      far.column.references?.table === near.table.name;
    const isCast = !isDeclared && (castsJoins || near.column.type !== far.column.type);
    return isCast ? `${dialect.asText(a)} = ${dialect.asText(b)}` : `${a} = ${b}`;
  }

  return {
    tables,
    read,
    value,
    equal,
    qualified: (field) => sqlOf(field, true),
    test: (condition) => conditionSql(condition, value(condition.field), dialect),

    stripeId(field, prefix) {
      const isMixed = [...field.rowsBy.keys()].some((id) => !id.startsWith(`${prefix}_`));
      const text = value(field);
      return isMixed ? `case when ${text} like '${prefix}%' then ${text} end` : text;
    },

    from(kind = "left join") {
      const lines = joinsNeeded(joins, read).map(
        (join) =>
          `${kind} ${named(join.far.table)} on ${equal(join, value(join.far), value(join.near))}`,
      );
      return [`from ${named(start)}`, ...lines].join("\n");
    },
  };
}
