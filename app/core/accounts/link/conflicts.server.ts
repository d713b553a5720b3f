import { sql } from "drizzle-orm";
import { ordersAmong } from "#app/core/entitlements/account-facts.server.ts";
import type { BillingFacts, Purchase } from "#app/core/stripe/facts.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, customers } from "#db/schema/accounts.ts";
import type { Contest, StoredConflict } from "./conflicts.ts";

/**
 * The conflicts that these accounts have won or lost. An id that is no account's, such as an
 * order's in a reference, contests nothing.
 */
export async function conflictsOf({ db }: Inspector, accountIds: string[]): Promise<Contest[]> {
  const ids = sql`${sql.param(accountIds)}::text[]`;
  const rows = await db.execute<{
    conflict: StoredConflict;
    facts: BillingFacts;
    purchases: Purchase[];
  }>(sql`
    select conflict, facts, purchases from ${customers}, jsonb_array_elements(conflicts) as conflict
    where conflicts <> '[]'
      and array[conflict #>> '{winner,accountId}', conflict #>> '{loser,accountId}'] && ${ids}
      and exists (select from ${accounts} where ${accounts.id} = conflict #>> '{loser,accountId}')
    order by ${customers.id}`);
  return rows.map(({ conflict, ...customer }) => ({
    conflict,
    ...ordersAmong(customer, conflict.subscriptionIds),
  }));
}
