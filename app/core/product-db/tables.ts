import type { DialectName } from "#app/platform/lib/sql-text.ts";
import type { RawRow } from "./product-account.ts";

/** As much of a column's type as decides how a query must treat it. */
export type ColumnType = "text" | "number" | "boolean" | "time" | "json" | "other";

export interface Column {
  /** As it is stored, with no quotes. */
  name: string;
  /** An enum and a uuid are `text`. */
  type: ColumnType;
  /** It alone is the primary key, or has a unique index. */
  isUnique: boolean;
  /** The words of an enum, which may include some that no row holds yet. */
  words?: string[];
  /** Its foreign key, if that is of this column alone. */
  references?: { table: string; column: string };
}

export interface Table {
  /** As it is stored, after its schema and a dot if a query needs that. */
  name: string;
  /** Null unless it is one column. */
  primaryKey: string | null;
  isView: boolean;
  /** Row-level security is on, whether or not it binds our role. */
  hasRowSecurity?: boolean;
  /** Those that our role may read. */
  columns: Column[];
}

/** Narrows a sample to the rows in which an expression, read as text, is one of these values. */
export interface RowFilter {
  expression: string;
  /** Left out, any value that is not null will do. */
  values?: string[];
}

export interface SampleOptions {
  limit: number;
  where?: RowFilter;
  /** In milliseconds. */
  timeout?: number;
}

export interface TableSample {
  /** Every value as text. A time is ISO 8601 if its column is one, and JSON is JSON. */
  rows: RawRow[];
  /** Row-level security may have hidden some. */
  mayHideRows: boolean;
}

/** What a role must be allowed to do to a table. */
export interface Privilege {
  table: string;
  select: string[] | "all";
  update?: string[] | "all";
  addsRows?: boolean;
  /** Row-level security is on, so the role needs a policy too. */
  needsPolicy?: boolean;
}

/** The pieces of SQL that differ between databases, for queries that we write for the adopter. */
export interface Dialect {
  name: DialectName;
  /** A column's name, quoted only if it must be. */
  column(name: string): string;
  /** A table's name, likewise. */
  table(name: string): string;
  literal(text: string): string;
  asText(expression: string): string;
  /** The text at this path of a JSON column, or of a text column that holds JSON. Null for JSON's null. */
  jsonText(column: string, type: ColumnType, path: string[]): string;
  /** Whether a time is ahead of now. It may be a time, ISO text, or seconds or milliseconds since 1970. */
  isFuture(expression: string, storedAs: "time" | "text" | "seconds" | "milliseconds"): string;
  /** The statements that make a role with these privileges alone. None if it has no roles. */
  createRole(role: string, privileges: Privilege[]): string[];
}
