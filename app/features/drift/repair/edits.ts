import { randomBytes } from "node:crypto";
import { isWriteParameter, type WriteParameter } from "#app/core/catalog/product-section.ts";
import type { Columns, ProductSource, Value } from "#app/core/product-db/database.ts";
import type { RowEdit } from "#app/core/product-db/edits.server.ts";
import { layoutOf } from "#app/core/product-db/presets/index.ts";
import { UNLOCK_PREFIX } from "#app/core/product-db/presets/preset.ts";
import { writtenLike } from "#app/core/product-db/stored-values.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { parameterNames } from "#app/platform/lib/sql-text.ts";
import type { Sides } from "../product/compared.ts";
import { FIELDS, isAccessField } from "../product/field-changes.ts";
import { type PlannedWrite, parametersOf } from "../product/planned-write.ts";

export interface Statement {
  sql: string;
  parameters: Columns;
}

/** A planned write in the form that `product.write` gives it: the adopter's statement, or edits. */
export function commandFor(
  sides: Sides,
  source: ProductSource,
  write: PlannedWrite,
): Statement | RowEdit[] {
  const { sql, table, columns } = sides.catalog.product?.write ?? {};
  if (sql) {
    const names = distinct(parameterNames(sql).filter(isWriteParameter));
    return { sql, parameters: Object.fromEntries(names.map((name) => [name, write.values[name]])) };
  }
  if (table && columns) return mappedEdits(sides, write, table, columns);

  const layout = layoutOf(sides.catalog, source);
  const account = sides.rows[0]?.row.raw;
  if (!layout || !account) return [];

  const { prepaid, stripe } = sides.expected;
  const endsAt = prepaid ? prepaid.until : stripe.subscription?.cancelAt;
  return layout.edits({
    values: write.values,
    row: write.row?.row.raw ?? null,
    account,
    cancelAt: write.purpose === "repair" ? (endsAt ?? null) : null,
    now: sides.now.toISOString(),
    // Better Auth's ids on MySQL hold 36 characters.
    newId: UNLOCK_PREFIX + randomBytes(14).toString("hex"),
  });
}

/** The query may convert a column, so one that does not change is never written back as read. */
function mappedEdits(
  { rows }: Sides,
  { purpose, row, changes, values }: PlannedWrite,
  table: string,
  columns: Partial<Record<WriteParameter, string>>,
): RowEdit[] {
  const raw = row?.row.raw ?? {};
  // Of the columns that the query does not read, an override sets only those that give access.
  const unread = FIELDS.filter(
    (field) =>
      !Object.hasOwn(raw, field) &&
      (purpose === "repair" || isAccessField(field) || field === "period_end"),
  );
  const set = [...changes.map(({ column }) => column), ...unread].flatMap((field) =>
    parametersOf(field)
      .filter(isWriteParameter)
      .flatMap((name): [string, Value][] => {
        const column = columns[name];
        return column ? [[column, writtenLike(raw[field], values[name])]] : [];
      }),
  );

  const { account_id: key = "", stripe_subscription_id: subscription } = columns;
  const isOneOfSeveral = subscription && rows.length > 1 && row?.row.subscriptionId !== undefined;
  const where = {
    [key]: values.account_id,
    ...(isOneOfSeveral && { [subscription]: row.row.subscriptionId ?? null }),
  };
  return set.length > 0 ? [{ table, where, set: Object.fromEntries(set) }] : [];
}

/** For a person to read. The driver builds the statements that are run. */
export function describeCommand(command: Statement | RowEdit[]): Statement {
  if (!Array.isArray(command)) return command;

  const parameters: Columns = {};
  function assigned(columns: Columns): string[] {
    return Object.entries(columns).map(([column, value]) => {
      const isTaken = Object.hasOwn(parameters, column) && parameters[column] !== value;
      const name = isTaken ? `${column}_${Object.keys(parameters).length}` : column;
      parameters[name] = value;
      return name;
    });
  }
  const pairs = (columns: Columns, glue: string): string =>
    assigned(columns)
      .map((name, index) => `${Object.keys(columns)[index]} = :${name}`)
      .join(glue);

  const statements = command.map(({ table, where, set }) =>
    where
      ? `update ${table} set ${pairs(set, ", ")} where ${pairs(where, " and ")}`
      : `insert into ${table} (${Object.keys(set).join(", ")}) values (:${assigned(set).join(", :")})`,
  );
  return { sql: statements.join(";\n"), parameters };
}
