import type { Sql } from "postgres";
import { NO_COUNTS } from "#app/features/bulk/run.ts";
import { addPartitions } from "#app/features/decisions/partitions.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { openPool } from "#db/client.ts";
import { CYCLE } from "./company.ts";
import { type Multiplication, multiply } from "./multiply.ts";

export const EVENTS_PER_ACCOUNT = 10;
export const DECISIONS_PER_ACCOUNT = 100;

const DECISION_DAYS = 30;

const ago = (days: number): string => `now() - age * interval '${days} days'`;
const IN_A_YEAR = ago(365);
const RANDOM_ID = "gen_random_uuid()::text";

/** Each finding and override that stands comes after this many that have ended. */
const ENDED_PER_STANDING = 4;
const HAS_ENDED = `age > 1.000001 / ${ENDED_PER_STANDING + 1}`;

const EVENT_ID = "'evt_' || md5(n::text)";

/** A version 7 UUID begins with its time in milliseconds. */
const DECISION_ID = `(
  lpad(to_hex((date_part('epoch', ${ago(DECISION_DAYS)}) * 1000)::bigint), 12, '0')
  || '7000' || to_hex(-n::bigint - 1))::uuid`;

function tablesAt(accounts: number): Multiplication[] {
  const perAccount = (modelRows: number): number => (modelRows * accounts) / CYCLE;
  const withEnded = (modelRows: number): number => perAccount(modelRows) * (ENDED_PER_STANDING + 1);
  const events = (): number => accounts * EVENTS_PER_ACCOUNT;
  const record = ["account_id", "timeline", "sources", "remembered"];
  const ifEnded = (then: string, otherwise: string): string =>
    `case when ${HAS_ENDED} then ${then} else ${otherwise} end`;
  const movedBack = (column: string): string =>
    ifEnded(`${column} - age * interval '500 days'`, column);

  return [
    {
      table: "accounts",
      rows: perAccount,
      renamed: ["id", "name", "email", "search_text"],
      set: { created_at: IN_A_YEAR },
    },
    {
      table: "customers",
      rows: perAccount,
      renamed: ["id", "account_id", "facts", "references", "claims", "checkouts"],
    },
    {
      table: "links",
      rows: perAccount,
      renamed: ["customer_id", "account_id", "subscription_ids"],
    },
    { table: "entitlements", rows: perAccount, renamed: record },
    { table: "entitlement_versions", rows: perAccount, renamed: record },
    {
      table: "findings",
      rows: withEnded,
      renamed: ["account_id", "subject", "summary", "values"],
      set: {
        id: RANDOM_ID,
        first_seen_at: IN_A_YEAR,
        status: ifEnded("'resolved'", "status"),
        resolved_at: ifEnded(`${IN_A_YEAR} + interval '2 days'`, "resolved_at"),
      },
    },
    {
      table: "overrides",
      rows: withEnded,
      renamed: ["account_id"],
      set: {
        id: RANDOM_ID,
        created_at: movedBack("created_at"),
        starts_at: movedBack("starts_at"),
        expires_at: movedBack("expires_at"),
        approved_at: movedBack("approved_at"),
      },
    },
    {
      // Hashes are copied, so this trail can be listed but not verified.
      table: "audit_entries",
      rows: () => accounts,
      renamed: ["account"],
      set: { id: "-n - 1", position: "n + 1", at: IN_A_YEAR },
    },
    {
      table: "events",
      rows: events,
      renamed: ["customer_id", "object_id"],
      set: {
        id: EVENT_ID,
        position: "-n - 1",
        created_at: `${IN_A_YEAR} - interval '1 second'`,
        received_at: IN_A_YEAR,
        next_retry_at: "null",
        payload: "case when age < 90.0 / 365 then payload end",
      },
    },
    {
      table: "event_attempts",
      rows: events,
      renamed: [],
      set: { id: "-n - 1", event_id: EVENT_ID, at: IN_A_YEAR },
    },
    {
      table: "decisions",
      rows: () => accounts * DECISIONS_PER_ACCOUNT,
      renamed: [],
      set: { id: DECISION_ID, account_id: "'acct_' || copy || 'x' || substr(account_id, 6)" },
    },
  ];
}

/** Every payer who is locked out is in one open incident, and the past ones in one for each week. */
async function addIncidents(sql: Sql): Promise<void> {
  const id = sql`'inc_' || case when resolved_at is null then 'open'
    else to_char(first_seen_at, 'IYYY_IW') end`;
  await sql`
    insert into inspector.incidents (id, since, opened_at)
    select ${id}, min(first_seen_at), min(first_seen_at)
    from inspector.findings where kind = 'paid_but_locked' group by 1`;
  await sql`
    update inspector.findings set incident_id = ${id}, onset = jsonb_build_object(
      'at', to_char(first_seen_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
      'event', '{"id": "evt_0", "type": "invoice.paid", "isMissed": true}'::jsonb)
    where kind = 'paid_but_locked'`;
}

/** Each incident has had a repair. Run 1 is the open incident's, and failed for one account in ten. */
async function addBulkRuns(sql: Sql): Promise<void> {
  await sql`
    insert into inspector.bulk_runs
      (id, incident, action, actor, description, reason, terms, status, counts, started_at, ended_at)
    select row_number() over (order by id = 'inc_open' desc, since), id, 'repair',
      '{"name": "admin@example.com", "role": "admin"}', 'Incident ' || id, 'The handler was down',
      '{}', 'complete', ${JSON.stringify(NO_COUNTS)}::text::jsonb, since, since
    from inspector.incidents`;
  await sql`
    insert into inspector.bulk_items (run_id, position, account_id, ids, outcome, message, has)
    select run, place, account_id, array[id], case when place % 10 = 0 then 'failed' else 'done' end,
      summary, 'Pro'
    from (
      select run.id as run, finding.*, row_number() over (partition by run.id) as place
      from inspector.bulk_runs as run join inspector.findings as finding on incident_id = incident
    ) as items`;
  await sql`
    update inspector.bulk_runs set (accounts, selected, counts) = (
      select count(*), count(*), counts || jsonb_build_object(
        'done', count(*) filter (where outcome = 'done'),
        'failed', count(*) filter (where outcome = 'failed'))
      from inspector.bulk_items where run_id = id)`;
}

/** Grows the model at `url` to this many accounts, with a year of events and a month of checks. */
export async function growModel(url: string, accounts: number): Promise<void> {
  const { db, client: sql, close } = openPool(url, 1);
  try {
    const days = Array.from({ length: DECISION_DAYS + 1 }, (_, day) =>
      later(new Date(), -day * DAY),
    );
    await addPartitions({ db }, days);
    // Their copies would keep the workers busy while pages are timed.
    await sql`delete from inspector.events where status = 'pending'`;
    await multiply(sql, accounts / CYCLE, tablesAt(accounts));
    await addIncidents(sql);
    await addBulkRuns(sql);

    await sql`delete from inspector_jobs._private_jobs`;
    await sql`delete from inspector.decision_counts`;
    await sql`
      insert into inspector.decision_counts (hour, series_id, count)
      select to_timestamp(hours * 3600), series_id, count(*) from (
        select ('x' || encode(substr(uuid_send(id), 1, 6), 'hex'))::bit(48)::bigint / 3600000
          as hours, series_id
        from inspector.decisions
      ) as timed group by hours, series_id order by hours`;

    // As autovacuum would long since have done.
    await sql`vacuum analyze`;
    await sql`checkpoint`;
  } finally {
    await close();
  }
}
