import type { RawRow } from "./product-account.ts";
import type { Dialect, SampleOptions, Table, TableSample } from "./tables.ts";

export type Value = string | number | boolean | null;

export type RowsByAccount = Map<string, RawRow[]>;

/** The adopter's query, and what the product's database says of it. */
export interface ProductSource {
  query: string;
  dialect: Dialect;
  /** As the query spells them. */
  columns: string[];
  keyType: "integer" | "uuid" | "other";
  /** Row-level security applies to our role, though its policies may let it see everything. */
  hasRowSecurity: boolean;
  /** Tables in which it may hide rows from our role. */
  hiddenTables: string[];
}

/**
 * The product's database at one address. A driver holds all the SQL of its dialect. Every call has
 * a deadline, and whatever fails in it throws a `ProductError`.
 */
export interface ProductDatabase {
  dialect: Dialect;
  describe(query: string): Promise<ProductSource>;
  /** Those that our role may read, less our own. */
  tables(): Promise<Table[]>;
  /** With no filter, the rows are spread over the table, old and new. Binary columns are left out. */
  sampleTable(table: Table, options: SampleOptions): Promise<TableSample>;
  /** An id that the key's type cannot hold simply has no rows. */
  read(source: ProductSource, accountIds: string[]): Promise<RowsByAccount>;
  /** The next accounts in the key's own order, each with all of its rows. Empty after the last. */
  page(source: ProductSource, after: string | undefined): Promise<RowsByAccount>;
  /** Some rows, in no order. */
  sample(source: ProductSource, limit: number): Promise<RawRow[]>;
  count(source: ProductSource): Promise<{ accounts: number; rowsWithoutId: number }>;
  /**
   * The accounts whose rows hold each of these customer ids. With none given, those of each id that
   * several hold, and of every `acct_` id.
   */
  customerHolders(source: ProductSource, ids?: string[]): Promise<Map<string, string[]>>;
  /** The first accounts whose rows hold one of these ids in this column. */
  accountsNaming(source: ProductSource, column: string, ids: string[]): Promise<string[]>;
  /** The tables that reading this account would read whole, or null if it uses indexes alone. */
  fullScans(source: ProductSource, accountId: string): Promise<string[] | null>;
  /** Commits unless `work` throws. If the product changes a row meanwhile, it is we who fail. */
  write<T>(work: (transaction: ProductTransaction) => Promise<T>): Promise<T>;
}

export type Columns = Record<string, Value>;

/** A table as our role may use it. */
export interface WritableTable {
  columns: Map<string, { isWritable: boolean; hasDefault: boolean }>;
  /** Which takes the use of its key's sequence too. */
  mayAddAndRemove: boolean;
  /** The commands for which row-level security has no policy that admits our role. */
  barredCommands: ("insert" | "update" | "delete")[];
}

/** Tables and columns are named as they are stored, with no quotes. Values are read as text. */
export interface ProductTransaction {
  read(source: ProductSource, accountId: string): Promise<RawRow[]>;
  /** Runs a statement with `:name` parameters, and returns the most rows it touched in a table. */
  run(statement: string, parameters: Columns): Promise<number>;
  /** Checks a statement's names, types and privileges, and runs nothing. */
  check(statement: string): Promise<void>;
  describeTable(table: string): Promise<WritableTable>;
  /** These columns of the first two rows that match, which stay locked until the end. */
  lock(table: string, where: Columns, columns: string[]): Promise<RawRow[]>;
  update(table: string, where: Columns, set: Columns): Promise<void>;
  /** Returns the new row's `id`. */
  insert(table: string, values: Columns): Promise<string>;
  delete(table: string, where: Columns): Promise<void>;
}
