// A table's sample, with each JSON path as a column of its own and each column's kind of value.
import type { RawRow } from "#app/core/product-db/product-account.ts";
import { readTime } from "#app/core/product-db/stored-values.ts";
import type { Column, Table } from "#app/core/product-db/tables.ts";
import { shareOf } from "../tally.ts";

/** `price` is a product's id too. A `word` is one of a few values: a plan, a status, a flag. */
export type FieldKind = "customer" | "subscription" | "price" | "email" | "time" | "word" | "other";

export interface Field {
  table: Table;
  column: Column;
  /** Within the column's JSON. */
  path: string[];
  /** The last part of its path, or else its column's. */
  name: string;
  kind: FieldKind;
  /** The rows that hold each value. Null and the empty text are no value. */
  rowsBy: Map<string, Row[]>;
  hasEmptyText: boolean;
}

export type Row = Map<Field, string>;

export interface Sheet {
  table: Table;
  fields: Field[];
  rows: Row[];
}

const MAX_DEPTH = 4;

/** JSON that is keyed by its data would otherwise have a field for every row. */
const MAX_FIELDS = 300;

const MAX_WORDS = 40;

export function toSheet(table: Table, raws: RawRow[]): Sheet {
  const fields = new Map<string, Field>();

  function put(row: Row, column: Column, path: string[], value: string): void {
    const id = [column.name, ...path].join("\0");
    if (!fields.has(id) && (path.length === 0 || fields.size < MAX_FIELDS)) {
      const name = path.at(-1) ?? column.name;
      const rowsBy = new Map<string, Row[]>();
      fields.set(id, { table, column, path, name, kind: "other", rowsBy, hasEmptyText: false });
    }
    const field = fields.get(id);
    if (!field) return;

    if (value === "") field.hasEmptyText = true;
    else if (field.rowsBy.get(value)?.push(row) === undefined) field.rowsBy.set(value, [row]);
    if (value !== "") row.set(field, value);
  }

  const rows = raws.map((raw) => {
    const row: Row = new Map();
    for (const column of table.columns) {
      for (const [path, value] of valuesIn(raw[column.name] ?? null)) put(row, column, path, value);
    }
    return row;
  });

  const filled = [...fields.values()].filter(({ rowsBy }) => rowsBy.size > 0);
  for (const field of filled) field.kind = kindOf(field);
  return { table, fields: filled, rows };
}

function valuesIn(text: string | null): [path: string[], value: string][] {
  if (text === null) return [];
  if (!/^[[{]/.test(text)) return [[[], text]];

  try {
    return leavesOf(JSON.parse(text), []);
  } catch {
    return [[[], text]];
  }
}

function leavesOf(value: unknown, path: string[]): [path: string[], value: string][] {
  if (value === null || Array.isArray(value) || path.length > MAX_DEPTH) return [];
  if (typeof value !== "object") return [[path, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

const PREFIXES: [FieldKind, RegExp][] = [
  ["customer", /^cus_\w+$/],
  ["subscription", /^sub_\w+$/],
  ["price", /^(price|prod)_\w+$/],
];

/** From 2001 to 2100, in seconds or milliseconds. */
const EPOCH = /^[1-4]\d{9}(\d{3})?$/;

function kindOf(field: Field): FieldKind {
  const { rowsBy, column, path } = field;
  const values = [...rowsBy.keys()];

  // A column may be shared with another payment processor, or hold a word such as "free".
  const stripes = PREFIXES.find(([, prefix]) => shareOf(values, (one) => prefix.test(one)) >= 0.2);
  if (stripes) return stripes[0];
  if (shareOf(values, (one) => /^[^@\s]+@[^@\s]+$/.test(one)) >= 0.8) return "email";

  const isTime = (one: string): boolean =>
    isNumber(one) ? EPOCH.test(one) : readTime(one) !== undefined;
  // Some products write 0 for no time.
  const times = values.filter((one) => one !== "0");
  if ((column.type === "time" && path.length === 0) || shareOf(times, isTime) === 1) return "time";

  const isKey = column.isUnique && path.length === 0;
  const areRepeated = values.length <= 8 || (values.length <= MAX_WORDS && repeatsOf(field) >= 3);
  const areFew = areRepeated && values.every(({ length }) => length <= 80);
  return areFew && !isKey ? "word" : "other";
}

export const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text);

export const isNumeric = ({ rowsBy }: Field): boolean => [...rowsBy.keys()].every(isNumber);

export const isFlag = ({ rowsBy }: Field): boolean =>
  [...rowsBy.keys()].every((value) => /^(true|false|0|1)$/.test(value));

export const holdsStripeIds = ({ kind }: Field): boolean =>
  kind === "customer" || kind === "subscription";

/** How many rows share a value, on average. */
export function repeatsOf({ rowsBy }: Field): number {
  let rows = 0;
  for (const { length } of rowsBy.values()) rows += length;
  return rows / rowsBy.size;
}

export const labelOf = ({ table, column, path }: Field): string =>
  [table.name, column.name, ...path].join(".");

export const keyOf = ({ table, fields }: Sheet): Field | undefined =>
  fields.find(({ column, path }) => column.name === table.primaryKey && path.length === 0);
