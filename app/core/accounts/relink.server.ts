import { isDeepStrictEqual } from "node:util";
import { sql } from "drizzle-orm";
import { pinCatalog } from "#app/core/catalog/store.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { type EntitlementWrite, writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { wholeRows } from "#db/upsert.ts";
import { type Link, linksOf } from "./linking.ts";
import { refreshProfiles } from "./profiles.server.ts";

export type Customer = typeof customers.$inferSelect;

/** Creates whichever are new, and holds all of them until the transaction ends. */
export async function lockCustomers(tx: InTransaction, ids: string[]): Promise<Customer[]> {
  if (ids.length === 0) return [];
  await pinCatalog(tx);

  const rows = distinct(ids)
    .sort()
    .map((id) => ({ id }));
  return tx.db
    .insert(customers)
    .values(rows)
    .onConflictDoUpdate({ target: customers.id, set: { readInFull: sql`${customers.readInFull}` } })
    .returning();
}

/** More accounts, which are created if new, and an edit to make once all are locked. */
interface RelinkOptions {
  accountIds: string[];
  edit(): Promise<void>;
}

/** Moves the links, then rewrites the entitlement of every account concerned. */
export async function relink(
  tx: InTransaction,
  locked: Customer[],
  cause: Cause,
  options?: RelinkOptions,
): Promise<EntitlementWrite[]> {
  const payers = await moveLinks(tx, locked, options);
  return writeEntitlements(tx, [...payers.keys()], cause);
}

/**
 * Links these locked customers as their facts and claims now say. Returns the accounts that must
 * be rewritten, each with those of the customers that it has, or had until now.
 */
export async function moveLinks(
  tx: InTransaction,
  locked: Customer[],
  options?: RelinkOptions,
): Promise<Map<string, string[]>> {
  const catalog = await pinCatalog(tx);
  const customerIds = locked.map(({ id }) => id);
  const before = await tx.db.select().from(links).where(isAnyOf(links.customerId, customerIds));
  const linksBefore = groupBy(before, ({ customerId }) => customerId);

  const planned = locked.map((customer) => ({
    customer,
    after: linksOf(customer, catalog.accounts.metadata_key),
  }));
  const after = planned.flatMap((plan) => plan.after);
  const linksOfAccount = groupBy([...before, ...after], ({ accountId }) => accountId);
  const accountIds = distinct([...linksOfAccount.keys(), ...(options?.accountIds ?? [])]);
  await holdAccounts(tx, accountIds);
  await options?.edit();

  const moved = planned.filter(
    ({ customer, after }) =>
      customer.accountId !== after[0].accountId ||
      !isDeepStrictEqual(new Set(linksBefore.get(customer.id)), new Set(after)),
  );
  if (moved.length > 0) {
    await replaceLinks(
      tx,
      moved.map((plan) => plan.after),
    );
    await carryMemory(tx, before, after);
  }

  await refreshProfiles(tx, accountIds);
  return new Map(
    accountIds.map((id) => [id, (linksOfAccount.get(id) ?? []).map((link) => link.customerId)]),
  );
}

/** Creates and locks in one statement, so that two transactions cannot each hold half. */
async function holdAccounts(tx: InTransaction, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await tx.db.execute(sql`
    insert into ${accounts} (id, created_at)
    select id, ${tx.now().toISOString()}::timestamptz
    from unnest(${sql.param(distinct(ids))}::text[]) as id order by id
    on conflict (id) do update set created_at = excluded.created_at where false`);
}

async function replaceLinks({ db }: InTransaction, moved: [Link, ...Link[]][]): Promise<void> {
  const customerIds = moved.map(([main]) => main.customerId);
  await db.delete(links).where(isAnyOf(links.customerId, customerIds));
  await db.insert(links).select(wholeRows(links, moved.flat()));

  await db.execute(sql`
    with main (customer_id, account_id) as (
      select * from unnest(
        ${sql.param(customerIds)}::text[],
        ${sql.param(moved.map(([main]) => main.accountId))}::text[])
    ), stand_ins as (
      update ${accounts} set merged_into = nullif(main.account_id, id)
      from main where id = main.customer_id
    )
    update ${customers} set account_id = main.account_id from main where id = main.customer_id`);
}

/** A subscription that changes account takes along the plan that it last had. */
async function carryMemory({ db }: InTransaction, before: Link[], after: Link[]): Promise<void> {
  const formerAccounts = new Map(
    before.flatMap((link) => link.subscriptionIds.map((id) => [id, link.accountId])),
  );

  for (const { accountId, subscriptionIds } of after) {
    for (const id of subscriptionIds) {
      const former = formerAccounts.get(id);
      if (!former || former === accountId) continue;

      // A record made here has version 0, which no check accepts, and is rewritten before commit.
      await db.execute(sql`
        insert into ${entitlements} as own
          (account_id, version, catalog_version, timeline, sources, updated_at, remembered)
        select ${accountId}::text, 0, 0, '[]', '{}', updated_at,
          jsonb_build_object(${id}::text, remembered -> ${id}::text)
        from ${entitlements} where account_id = ${former} and remembered ? ${id}::text
        on conflict (account_id) do update set remembered = own.remembered || excluded.remembered`);
    }
  }
}
