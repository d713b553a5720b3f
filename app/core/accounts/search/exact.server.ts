import { sql } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, customers, links, sortName } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";

/** Further accounts with the same name or address are still found, as partial matches. */
const MAX_OF_A_KIND = sql.raw("50");

/** The accounts whose id, name or address is this text, or that own the Stripe object it names. */
export async function exactMatches({ db }: Inspector, text: string): Promise<string[]> {
  const lower = sql`lower(${text})`;

  const rows = await db.execute<{ id: string }>(sql`
    with payers (id) as (
      select id from ${customers} where id = ${text}
      union all
      (select id from ${customers} where lower(facts -> 'customer' ->> 'email') = ${lower}
        limit ${MAX_OF_A_KIND})
      union all
      select id from ${customers} where "references" @> array[${lower}]
      union all
      select customer_id from ${events} where lower(id) = ${lower}
      union all
      (select customer_id from ${events} where lower(object_id) = ${lower} limit ${MAX_OF_A_KIND})
    )
    select account_id as id from ${links} where customer_id = any(array(select id from payers))
    union
    select id from ${accounts} where id in (${text}, ${lower}, upper(${text})) and merged_into is null
    union
    (select id from ${accounts} where lower(email) = ${lower} limit ${MAX_OF_A_KIND})
    union
    (select id from ${accounts} where ${sortName(accounts)} = ${lower} and merged_into is null
      limit ${MAX_OF_A_KIND})`);

  return rows.map(({ id }) => id);
}
