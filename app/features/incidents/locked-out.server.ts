// Everybody who has paid and is kept from it, whatever the reason and whoever has acknowledged it.
import { inArray, type SQL, sql } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { MAX_COUNTED } from "#app/features/webhooks/summary.server.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { decisions } from "#db/schema/decisions.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { events } from "#db/schema/events.ts";
import { findings } from "#db/schema/findings.ts";
import type { LockedPayer, Lockout, LockoutCounts, LockoutReason } from "./locked-out.ts";

const hasNoPlan = (accountId: SQL): SQL => sql`not exists (
  select from ${entitlements} as record where record.account_id = ${accountId} and source <> 'default')`;

/** With their thin twins. */
const PAYMENTS = [
  "invoice.paid",
  "invoice.payment_succeeded",
  "checkout.session.completed",
  "checkout.session.async_payment_succeeded",
].flatMap((type) => [type, `v1.${type}`]);

const ACCOUNT = sql`finding.account_id`;

/** One row for each account, or for the `only` one, with the first of its reasons. */
async function lockedPayers(inspector: Inspector, only?: string): Promise<SQL> {
  // A product with a database of its own may well know a price that our catalogue lacks.
  const followsOurRecord = isAttached(inspector, await catalogInForce(inspector))
    ? sql`exists (select from ${decisions} where account_id = ${ACCOUNT})`
    : sql`true`;
  const isOpenAnyway = sql`exists (select from ${findings}
    where account_id = ${ACCOUNT} and kind = 'access_without_payment' and resolved_at is null)`;
  const isTheirs =
    only === undefined
      ? sql`true`
      : sql`customer_id in (select customer_id from ${links} where account_id = ${only})`;

  return sql`select distinct on (account collate "C") * from (
    select account_id as account, kind as reason, first_seen_at as since, incident_id as incident,
      status = 'acknowledged' as "isAcknowledged", (kind <> 'paid_but_locked')::int as place
    from ${findings} as finding
    where resolved_at is null and confirmed
      and kind in ('paid_but_locked', 'gate_disagrees', 'paid_not_applied',
        'unmapped_price', 'unknown_status')
      and case kind
        when 'paid_but_locked' then true
        when 'gate_disagrees' then "values" #>> '{product,allowed}' = 'false'
          and "values" #>> '{record,source}' in ('plan', 'addon')
        when 'paid_not_applied' then ${hasNoPlan(ACCOUNT)} and not ${isOpenAnyway}
        else ${hasNoPlan(ACCOUNT)} and ${followsOurRecord} end
    union all
    select coalesce(customer.account_id, customer.id), 'event_failed', received_at, null, false, 2
    from (select customer_id, type, payload, received_at from ${events}
      where status = 'failed' and ${isTheirs} order by received_at desc limit ${MAX_COUNTED}) as failed
      join ${customers} as customer on customer.id = customer_id
    where ${inArray(sql`type`, PAYMENTS)}
      and (read_at is null or read_at <= received_at)
      and (${hasNoPlan(sql`customer.account_id`)} or strpos(payload, '"subscription_update"') > 0)
  ) as reasons where ${only === undefined ? sql`true` : sql`account = ${only}`}
  order by account collate "C", place, since`;
}

export async function countLockedOut(inspector: Inspector): Promise<LockoutCounts> {
  const reasons = await inspector.db.execute<{ reason: LockoutReason; payers: number }>(sql`
    select reason, count(*)::int as payers from (${await lockedPayers(inspector)}) as locked
    group by reason order by payers desc, reason`);
  return { payers: reasons.reduce((sum, { payers }) => sum + payers, 0), reasons: [...reasons] };
}

/** Null unless the account is among them. */
export async function findLockedOut(
  inspector: Inspector,
  accountId: string,
): Promise<Lockout | null> {
  const [locked] = await inspector.db.execute<Lockout & Record<string, unknown>>(sql`
    select reason, incident, to_json(since) #>> '{}' as since
    from (${await lockedPayers(inspector, accountId)}) as locked`);
  return locked ?? null;
}

/** By when each was first seen to be locked out. */
export async function listLockedOut(
  inspector: Inspector,
  query: PageQuery,
): Promise<Page<LockedPayer>> {
  const paging = keyset(query, sql`since`, sql`account`);
  const rows = await inspector.db.execute<LockedPayer & Record<string, unknown>>(sql`
    select account, coalesce(name, email) as name, reason, incident, "isAcknowledged",
      to_json(since) #>> '{}' as since
    from (
      select * from (${await lockedPayers(inspector)}) as locked where ${paging.after ?? sql`true`}
      order by ${sql.join(paging.orderBy, sql`, `)} limit ${paging.limit}
    ) as shown left join ${accounts} on id = account
    order by shown.since ${sql.raw(query.order)}, account ${sql.raw(query.order)}`);
  return paging.page([...rows], ({ since, account }) => [since, account]);
}
