import { inArray, sql } from "drizzle-orm";
import { recentDays } from "#app/platform/lib/recent-days.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { scans } from "#db/schema/scans.ts";
import type { FindingKind } from "./finding.ts";
import { type AccountSpans, type MoneySeries, moneySeries } from "./money-history.ts";
import { amountsWhere } from "./stored-stake.server.ts";

/** These end when they are put right. A dispute or an unpaid invoice also ends when it is lost. */
const RECOVERABLE: FindingKind[] = [
  "paid_but_locked",
  "unmapped_price",
  "access_without_payment",
  "quantity_mismatch",
];

/** A payer who has left, or a leak that became a gift, has ended with nothing recovered. */
const IS_RECOVERED = sql`${inArray(sql`kind`, RECOVERABLE)} and resolved_at is not null and (
  case when type = 'at_risk' then source = 'plan' else source not in ('override', 'external') end
) is true`;

/** The last UTC days, oldest first. Findings that are acknowledged are left out, as in the totals. */
export async function moneyHistory({ db, now }: Inspector, count: number): Promise<MoneySeries[]> {
  const days = recentDays(now(), count);
  const [first] = days;
  const hasEnded = sql`resolved_at >= ${`${first}T00:00Z`}::timestamptz`;
  const stood = sql`confirmed and kind <> 'missed_event' and (status = 'open' or ${hasEnded})`;
  // Once for each account. Asked for each amount, it looks so costly that Postgres turns to JIT.
  const sources = sql`select account_id, coalesce(source, '') as source from ${entitlements}
    where account_id = any(array(
      select account_id from ${findings} where ${inArray(findings.kind, RECOVERABLE)} and ${hasEnded}))`;

  // Accounts share few prices and days, so counting the alike keeps a bad night to a few rows.
  const rows = await db.execute<AccountSpans & Record<string, unknown>>(sql`
    with sources as materialized (${sources})
    select type, term, currency, spans::text::jsonb, count(*)::int as accounts from (
      select type, term, currency, json_agg(json_build_object(
        'amount', amount,
        'from', greatest((first_seen_at at time zone 'UTC')::date, ${first}::date),
        'until', (resolved_at at time zone 'UTC')::date,
        'isRecovered', ${IS_RECOVERED}))::text collate "C" as spans
      from (${amountsWhere(stood)}) as amounts left join sources using (account_id)
      where type is not null and amount > 0
      group by account_id collate "C", type, term, currency
    ) as per_account group by type, term, currency, per_account.spans
    order by sum(count(*)) over (partition by currency) desc, currency, term, type`);
  // A day before anything was checked has no figure, which is not the same as nothing.
  const [began] = await db.execute<{ day: string | null }>(sql`
    select to_char(least((select min(started_at) from ${scans}),
      (select min(first_seen_at) from ${findings})) at time zone 'UTC', 'YYYY-MM-DD') as day`);
  return moneySeries(
    rows,
    days.filter((day) => day >= (began?.day ?? "")),
  );
}
