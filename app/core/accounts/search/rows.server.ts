import { and, eq, isNull, like, type SQL, sql } from "drizzle-orm";
import type { Page } from "#app/platform/lib/page.ts";
import { searchable } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Keyset } from "#app/platform/runtime/keyset.server.ts";
import { accounts } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import type { AccountRow } from "./account-row.ts";

/** `%` and `_` in the text match only themselves. */
export const contains = (text: string): SQL =>
  like(accounts.searchText, `%${text.replace(/[\\%_]/g, "\\$&")}%`);

export const containsEveryWord = (text: string): SQL =>
  searchable(text) ? (and(...searchable(text).split(" ").map(contains)) as SQL) : sql`false`;

interface SortedRow {
  account: AccountRow;
  sortValue: string;
}

/** The accounts that meet a condition, apart from placeholders that have been merged into another. */
export async function readRows(
  { db }: Inspector,
  where: SQL | undefined,
  { after, orderBy = [], limit }: Partial<Keyset> & { limit: number },
  sortBy: SQL = sql`${accounts.createdAt}`,
): Promise<SortedRow[]> {
  const rows = await db
    .select({
      id: accounts.id,
      name: accounts.name,
      email: accounts.email,
      plan: entitlements.plan,
      source: entitlements.source,
      status: entitlements.status,
      until: entitlements.until,
      createdAt: accounts.createdAt,
      sortValue: sql<string>`(${sortBy})::text`,
    })
    .from(accounts)
    .innerJoin(entitlements, eq(entitlements.accountId, accounts.id))
    .where(and(isNull(accounts.mergedInto), where, after))
    .orderBy(...orderBy)
    .limit(limit);

  return rows.map(({ sortValue, until, createdAt, ...row }) => ({
    account: { ...row, until: until?.toISOString() ?? null, createdAt: createdAt.toISOString() },
    sortValue,
  }));
}

export function pageOfRows(paging: Keyset, rows: SortedRow[]): Page<AccountRow> {
  const { data, next } = paging.page(rows, ({ sortValue, account }) => [sortValue, account.id]);
  return { data: data.map(({ account }) => account), next };
}
