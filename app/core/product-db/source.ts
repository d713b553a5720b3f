// What every driver does alike with the adopter's query.
import { groupBy } from "#app/platform/lib/groups.ts";
import { bareStatement } from "#app/platform/lib/sql-text.ts";
import type { ProductSource, RowsByAccount } from "./database.ts";
import { productError } from "./errors.ts";
import { isKnownColumn, type RawRow } from "./product-account.ts";

export type KeyType = ProductSource["keyType"];

/** Enough that a query whose key has no index is run only a few times in a pass. */
export const ROWS_A_PAGE = 5000;

export const fromQuery = ({ query, dialect }: Pick<ProductSource, "query" | "dialect">): string =>
  `from (${bareStatement(query, dialect.name)}) as product`;

export function keyColumn<Column extends { name: string }>(columns: Column[]): Column {
  const key = columns.find(({ name }) => name === "account_id");
  if (key) return key;
  throw productError("The product query returns no column called account_id.", "schema");
}

/** Those that we read beside `account_id`. */
export const columnsRead = ({ columns }: ProductSource): string[] =>
  columns.filter((name) => isKnownColumn(name) && name !== "account_id");

export const byAccount = (rows: RawRow[]): RowsByAccount =>
  groupBy(rows, (row) => row.account_id ?? "");

/** Only in the one spelling that a database gives back: not `042`, and not in capitals. */
export const isInteger = (id: string): boolean => /^(0|-?[1-9]\d{0,19})$/.test(id);

export const isUuid = (id: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id);
