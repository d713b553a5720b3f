import { eq, sql } from "drizzle-orm";
import type { CustomerFacts } from "#app/core/stripe/facts.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { searchable } from "#app/platform/lib/text.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";

/** Brings the shown name and address, and the search text, in line with the linked customers. */
export async function refreshProfiles({ db }: InTransaction, accountIds: string[]): Promise<void> {
  const rows = await db
    .select({
      account: accounts,
      customerId: links.customerId,
      customer: sql<CustomerFacts | null>`${customers.facts} -> 'customer'`,
    })
    .from(accounts)
    .leftJoin(links, eq(links.accountId, accounts.id))
    .leftJoin(customers, eq(customers.id, links.customerId))
    .where(isAnyOf(accounts.id, accountIds))
    .orderBy(links.customerId);

  const changed = [...groupBy(rows, ({ account }) => account.id).values()].flatMap((linked) => {
    const account = linked[0]?.account;
    if (!account) return [];

    const names = [account.ownName, ...linked.map(({ customer }) => customer?.name)];
    const emails = [account.ownEmail, ...linked.map(({ customer }) => customer?.email)];
    const ids = [account.id, ...linked.map(({ customerId }) => customerId)];

    const name = names.find(Boolean) ?? null;
    const email = emails.find(Boolean) ?? null;
    const text = searchable(distinct([...names, ...emails, ...ids].filter(Boolean)).join(" "));

    const isSame = name === account.name && email === account.email && text === account.searchText;
    return isSame ? [] : [{ id: account.id, name, email, text }];
  });
  if (changed.length === 0) return;

  await db.execute(sql`
    update ${accounts} set name = profile.name, email = profile.email, search_text = profile.text
    from jsonb_to_recordset(${JSON.stringify(changed)}::jsonb)
      as profile (id text, name text, email text, text text)
    where ${accounts.id} = profile.id`);
}
