import { foldedAddress } from "#app/platform/lib/addresses.ts";
import { bareStatement } from "#app/platform/lib/sql-text.ts";
import type { Product } from "./open.server.ts";
import type { RawRow } from "./product-account.ts";

/** Some databases' `lower` knows no letters but these. */
const asciiLowered = (text: string): string =>
  text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/**
 * The first accounts for which the query returns this `email`, whatever its case and the space
 * around it. It may read a whole table. Throws a product error.
 */
export async function accountsWithAddress(
  { database, source }: Product,
  email: string,
): Promise<string[]> {
  if (!source.columns.includes("email")) return [];

  const address = foldedAddress(email);
  const query = bareStatement(source.query, database.dialect.name);
  const folded = await database.describe(
    `select account_id, lower(trim(email)) as email from (${query}) as addresses`,
  );
  const ids = await database.accountsNaming(folded, "email", [address, asciiLowered(email.trim())]);
  if (ids.length === 0) return [];

  // A collation may take "é" for "e", and those are two people.
  const rows = await database.read(source, ids);
  const hasAddress = (row: RawRow): boolean => foldedAddress(row.email) === address;
  return ids.filter((id) => rows.get(id)?.some(hasAddress));
}
