import { type SQL, sql } from "drizzle-orm";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import type { EntitlementWrite } from "#app/core/entitlements/writer.server.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { accounts, customers } from "#db/schema/accounts.ts";
import { incoming, wholeRows } from "#db/upsert.ts";
import { readCustomerSoon } from "./recheck.server.ts";
import { lockCustomers, relink } from "./relink.server.ts";

/** A field left out stays as it is; null clears it. */
export interface Registration {
  id: string;
  name?: string | null;
  email?: string | null;
  checkoutStartedAt?: Date | null;
  customerIds?: string[];
}

/**
 * Creates or updates accounts, and links the customers that they name in the way given by `claim`.
 * Unless `readNew` is false, a customer that has never been read is queued for it.
 */
export async function registerAccounts(
  tx: InTransaction,
  registrations: Registration[],
  options: { claim: "manualAccountId" | "productAccountId"; cause: Cause; readNew?: boolean },
): Promise<EntitlementWrite[]> {
  const { claim, cause, readNew = true } = options;
  const claimants = new Map(
    registrations.flatMap(({ id, customerIds = [] }) => customerIds.map((one) => [one, id])),
  );

  const locked = await lockCustomers(tx, [...claimants.keys()]);
  const claimed = locked.map((customer) => ({ ...customer, [claim]: claimants.get(customer.id) }));
  if (claimed.length > 0) {
    await tx.db
      .insert(customers)
      .select(wholeRows(customers, claimed))
      .onConflictDoUpdate({ target: customers.id, set: incoming(claim) });
  }
  for (const { id, facts } of locked) {
    if (readNew && !facts) await readCustomerSoon(tx, id);
  }

  return relink(tx, claimed, cause, {
    accountIds: registrations.map(({ id }) => id),
    edit: () => saveOwnFields(tx, registrations),
  });
}

async function saveOwnFields({ db }: InTransaction, registrations: Registration[]): Promise<void> {
  const given = (field: keyof Registration, column: string, type = "text"): SQL => {
    const name = sql.raw(`'${field}'`);
    const isKept = field === "name" || field === "email" ? sql`erased_at is null` : sql`true`;
    return sql`${sql.identifier(column)} = case when given ? ${name} and ${isKept}
      then (given ->> ${name})::${sql.raw(type)} else ${sql.identifier(column)} end`;
  };

  await db.execute(sql`
    update ${accounts}
    set ${given("name", "own_name")}, ${given("email", "own_email")},
      ${given("checkoutStartedAt", "checkout_started_at", "timestamptz")}
    from jsonb_array_elements(${JSON.stringify(registrations)}::jsonb) as given
    where id = given ->> 'id'`);
}
