// MySQL and SQLite run the same statements, which are in this folder. Both compare loosely: they
// convert between text and numbers, and may ignore case. So every match here is made exact.
import { isUtf8 } from "node:buffer";
import type { ProductSource, Value } from "../database.ts";
import type { RawRow } from "../product-account.ts";
import type { KeyType } from "../source.ts";
import type { Dialect } from "../tables.ts";

export type Bound = string | number | bigint | Buffer | null;

/** Takes a value and gives its placeholder. Call it in the order of the text. */
export type Bind = (value: Bound) => string;

export type Statement = string | ((bind: Bind) => string);

export interface StoredColumn {
  name: string;
  /** As it was declared, in lower case. */
  type: string;
  keyType: KeyType;
  isWritable: boolean;
  /** The database numbers new rows in it. */
  isSerial: boolean;
}

export interface Answer {
  /** The key type `uuid` stands for 16 bytes. */
  columns: { name: string; keyType: KeyType }[];
  rows: RawRow[];
  /** The rows that a write matched. */
  touched: number;
  /** The number that an insert gave its row. */
  serial: string;
}

/** A connection inside a transaction. */
export interface Session {
  dialect: Dialect;
  execute(statement: Statement): Promise<Answer>;
  /** The expression, such that it is equal only to the very same text. */
  exactly(expression: string): string;
  /** Whether it reads as exactly one of these. It can use an index. */
  isAmong(expression: string, keyType: KeyType, texts: string[], bind: Bind): string;
  /** The type in which the query's ids are ordered. */
  keyTypeOf(source: ProductSource): Promise<KeyType>;
}

/** What a write needs to know of its database, beyond its session. */
export interface WriteRules {
  /** Ends a `select` whose rows are to stay locked. */
  locking: string;
  /** None if there is no such table. */
  columnsOf(table: string): Promise<StoredColumn[]>;
  mayAddAndRemove(table: string): Promise<boolean>;
  /** Throws if any of these names is that of a table whose changes cannot be rolled back. */
  requireRollback(names: string[]): Promise<void>;
  /** The value in the form that this column holds. */
  storable(value: Value, place?: Place): Promise<Bound>;
}

export interface Place {
  table: string;
  column: StoredColumn;
  /** The condition that finds the row which is being changed. */
  row?: (bind: Bind) => string;
}

export function built(statement: Statement): { text: string; values: Bound[] } {
  const values: Bound[] = [];
  const bind: Bind = (value) => {
    values.push(value);
    return "?";
  };
  return { text: typeof statement === "string" ? statement : statement(bind), values };
}

export const select = async (session: Session, statement: Statement): Promise<RawRow[]> =>
  (await session.execute(statement)).rows;

/** Both take backticks. In double quotes, either may read a name as a string. */
export const quoted = (name: string): string => `\`${name.replaceAll("`", "``")}\``;

export const uuidBytes = (uuid: string): Buffer => Buffer.from(uuid.replaceAll("-", ""), "hex");

/** Null for bytes that are neither a uuid nor text. */
export function bytesAsText(bytes: Buffer, mayBeUuid: boolean): string | null {
  if (mayBeUuid && bytes.length === 16) {
    return bytes.toString("hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }
  return isUtf8(bytes) ? bytes.toString() : null;
}

/** A time as we write one. Text that was read from the product seldom has this form. */
export const isOurTime = (value: Value): value is string =>
  typeof value === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/.test(value);

export const withoutZone = (time: string): string => time.slice(0, 19).replace("T", " ");
