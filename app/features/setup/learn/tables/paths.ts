// The ways from an account's row to rows of other tables.
import type { Table } from "#app/core/product-db/tables.ts";
import type { Relation } from "./relations.ts";
import { type Field, holdsStripeIds, type Row, repeatsOf, type Sheet } from "./sheet.ts";

/** All that was sampled of the product's database. */
export interface Database {
  sheets: Map<Table, Sheet>;
  relations: Relation[];
}

/** A left join to `far`'s table. */
export interface Join {
  near: Field;
  far: Field;
  isToParent: boolean;
}

/** Empty for the account's own table. */
export type Path = Join[];

/** One row of each table that has a match. */
export type JoinedRow = Row[];

const MAX_JOINS = 3;
const MAX_PATHS = 80;

/** With more rows than this to an account, a table is a history, as one of invoices or events is. */
const MAX_ROWS_EACH = 4;

export const fieldsOf = ({ sheets }: Database, table: Table): Field[] =>
  sheets.get(table)?.fields ?? [];

export const endOf = (start: Table, path: Path): Table => path.at(-1)?.far.table ?? start;

export function joinsFrom({ relations }: Database, table: Table): Join[] {
  const joins = [
    ...relations
      .filter(({ to }) => to.table === table)
      .map(({ from, to }) => ({ near: to, far: from, isToParent: false })),
    ...relations
      .filter(({ from }) => from.table === table)
      .map(({ from, to }) => ({ near: from, far: to, isToParent: true })),
  ];
  return joins.filter(
    (join, at) => joins.findIndex(({ near, far }) => near === join.near && far === join.far) === at,
  );
}

/** Shortest first. Beyond its neighbours, only tables that have to do with billing are reached. */
export function pathsFrom(database: Database, start: Table): Path[] {
  const isBilling = (table: Table): boolean =>
    fieldsOf(database, table).some((field) => holdsStripeIds(field) || field.kind === "price");

  const isHistory = (table: Table): boolean =>
    fieldsOf(database, table).some(
      ({ column, path, rowsBy }) =>
        column.isUnique && path.length === 0 && /^(in|evt)_\w{8}/.test([...rowsBy.keys()][0] ?? ""),
    );

  function mayExtend(path: Path, join: Join): boolean {
    const { table } = join.far;
    if (table === start || path.some(({ far }) => far.table === table)) return false;
    if (repeatsOf(join.far) > MAX_ROWS_EACH || isHistory(table)) return false;
    if (path.length === 0) return true;

    // Below a parent that accounts share, such as a plan, lie the rows of other accounts.
    const isShared = path.some(({ near, isToParent }) => isToParent && repeatsOf(near) > 1.5);
    const isLookup = join.isToParent && isBilling(join.near.table) && join.near.kind === "word";
    return isLookup || (isBilling(table) && (join.isToParent || !isShared));
  }

  const paths: Path[] = [[]];
  for (const path of paths) {
    if (path.length === MAX_JOINS || paths.length >= MAX_PATHS) break;
    const joins = joinsFrom(database, endOf(start, path)).filter((join) => mayExtend(path, join));
    const billingFirst = joins.toSorted(
      (a, b) => Number(isBilling(b.far.table)) - Number(isBilling(a.far.table)),
    );
    paths.push(...billingFirst.map((join) => [...path, join]));
  }
  return paths;
}

export function valueIn(rows: JoinedRow, field: Field): string | null {
  for (const row of rows) {
    const value = row.get(field);
    if (value !== undefined) return value;
  }
  return null;
}

const MAX_MATCHES = 20;

export const follow = (account: Row, joins: Join[]): JoinedRow[] =>
  joins.reduce<JoinedRow[]>(
    (soFar, { near, far }) =>
      soFar.flatMap((rows) => {
        const matches = far.rowsBy.get(valueIn(rows, near) ?? "")?.slice(0, MAX_MATCHES);
        return matches?.map((match) => [...rows, match]) ?? [rows];
      }),
    [[account]],
  );

/** The joins of all these paths. Where two reach the same table, the first one's way is kept. */
export function joinsOf(paths: Path[]): Join[] {
  const all = paths.flat();
  return all.filter((join, at) => all.findIndex(({ far }) => far.table === join.far.table) === at);
}

/** A field, and the way to its table. */
export interface Source {
  field: Field;
  path: Path;
}

/** Those of the joins that lead to these fields. */
export function joinsNeeded(joins: Join[], fields: Field[]): Join[] {
  const tables = new Set(fields.map(({ table }) => table));
  for (const { near, far } of joins.toReversed()) if (tables.has(far.table)) tables.add(near.table);
  return joins.filter(({ far }) => tables.has(far.table));
}
