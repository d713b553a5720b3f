import { and, count, eq, isNotNull, type SQL, sql } from "drizzle-orm";
import type { StoredEntitlement } from "#app/core/entitlements/account-facts.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";

/**
 * How many accounts have each plan, or each source. Merged placeholders are few, so taking them off
 * is far cheaper than joining every account.
 */
export async function countAccountsBy<Field extends "plan" | "source">(
  { db }: Inspector,
  field: Field,
  where?: SQL,
): Promise<Map<StoredEntitlement[Field], number>> {
  const column = entitlements[field];
  const records = () =>
    db
      .select({ value: sql<StoredEntitlement[Field]>`${column}`, count: count() })
      .from(entitlements)
      .where(where)
      .groupBy(column)
      .$dynamic();

  const isPlaceholder = and(
    eq(accounts.id, entitlements.accountId),
    isNotNull(accounts.mergedInto),
  );
  const [all, placeholders] = await Promise.all([
    records(),
    records().innerJoin(accounts, isPlaceholder),
  ]);

  const hidden = new Map(placeholders.map((row) => [row.value, row.count]));
  return new Map(all.map((row) => [row.value, row.count - (hidden.get(row.value) ?? 0)]));
}
