import { type SQL, sql } from "drizzle-orm";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { readCustomerSoon } from "./recheck.server.ts";
import { type Customer, type RelinkOptions, relink } from "./relink.server.ts";

/** A field left out stays as it is; null clears it. */
export interface Registration {
  id: string;
  name?: string | null;
  email?: string | null;
  checkoutStartedAt?: Date | null;
}

interface RegisterOptions extends Pick<RelinkOptions, "actor" | "isCorrection"> {
  cause: Cause;
  /** Locked customers, with the claims that come with these accounts. */
  claimed?: Customer[];
  /** Unless false, one of them that has never been read is queued for it. */
  readNew?: boolean;
}

/** Creates or updates accounts, and links the customers that they name. */
export async function registerAccounts(
  tx: InTransaction,
  registrations: Registration[],
  { cause, claimed = [], readNew = true, ...options }: RegisterOptions,
): Promise<void> {
  for (const { id, facts } of claimed) {
    if (readNew && !facts) await readCustomerSoon(tx, id);
  }

  await relink(tx, claimed, cause, {
    ...options,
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
