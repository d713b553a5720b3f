import postgres from "postgres";

/**
 * `gift` is the product's own note of access that it gave. The query does not return it, and only
 * the model reads it. An outage is of one account's row, so that the other lives go on.
 */
const SCHEMA = `
create table users (
  id text primary key, email text, customer text, subscription text,
  plan text not null default 'free', status text, seats int, period_end timestamptz,
  granted_by text, granted_until timestamptz, trial_end timestamptz, gift jsonb
);
create table outages (account text primary key, stage text);
create table changes (
  id serial, xid xid8 default pg_current_xact_id(), writer text, before jsonb, after jsonb
);

create function survives(id text, at_stage text) returns boolean language plpgsql stable as $$
begin
  if exists (select from outages where account = id and stage = at_stage) then
    raise exception 'The database is shutting down' using errcode = 'admin_shutdown';
  end if;
  return true;
end $$;

create function log_change() returns trigger language plpgsql as $$
declare writer text := current_setting('application_name');
begin
  if writer <> 'product' then perform survives(old.id, tg_argv[0]); end if;
  if tg_argv[0] = 'write' then
    insert into changes (writer, before, after) values (writer, to_jsonb(old), to_jsonb(new));
  end if;
  return null;
end $$;

create trigger on_write after update on users for each row execute function log_change('write');
create constraint trigger on_commit after update on users initially deferred
  for each row execute function log_change('commit');`;

export const OUTAGE_STAGES = ["read", "write", "commit"];

const QUERY = `select id as account_id, email, customer as stripe_customer_id,
  subscription as stripe_subscription_id, plan, status, seats as quantity, period_end,
  granted_by, granted_until, trial_end
from users where survives(id, 'read')`;

const COLUMNS = {
  plan: "plan",
  status: "status",
  quantity: "seats",
  period_end: "period_end",
  stripe_customer_id: "customer",
  stripe_subscription_id: "subscription",
};

const assignments = Object.entries(COLUMNS).map(([name, column]) => `${column} = :${name}`);

const WRITES = {
  sql: { sql: `update users set ${assignments.join(", ")} where id = :account_id` },
  columns: { table: "users", columns: { account_id: "id", ...COLUMNS } },
};

const MODES = ["follow", "unlocks", "follow", "manual", "follow"];

/** Modes and writes take turns, so that any ten worlds in a row try each with each. */
export const drawSetup = (random, turn) => ({
  mode: MODES[turn % MODES.length],
  write: turn % 2 === 0 ? "sql" : "columns",
  settleSeconds: random.pick([0, 120, 120]),
  downgradesPerHour: random.pick([1, 100]),
});

export const catalogSections = ({ mode, write, settleSeconds, downgradesPerHour }) => `
drift: { settle_seconds: ${settleSeconds} }
product: ${JSON.stringify({
  query: QUERY,
  write: { mode, max_downgrades_per_hour: downgradesPerHour, ...WRITES[write] },
})}`;

/** The product's own side of its database, which logs every change and who made it. */
export async function openProduct(url, onEnd) {
  const sql = postgres(url, { max: 2, connection: { application_name: "product" } });
  onEnd(() => sql.end({ timeout: 1 }));
  await sql.unsafe(SCHEMA);

  return {
    signUp: (id) => sql`insert into users (id, email) values (${id}, ${`${id}@example.com`})`,

    /** Sets the columns that `decide` returns for the row as it is, and returns them. */
    change: (account, decide) =>
      sql.begin(async (tx) => {
        const [{ row }] = await tx`
          select to_jsonb(users) as row from users where id = ${account} for update`;
        const columns = decide(row);
        if (columns) await tx`update users set ${tx(columns)} where id = ${account}`;
        return columns;
      }),

    async rows() {
      const rows = await sql`select id, to_jsonb(users) as row from users`;
      return new Map(rows.map(({ id, row }) => [id, row]));
    },

    /** Empties the log. Nobody saw the steps inside a transaction, so each is one change. */
    takeChanges: () => sql`
      with taken as (delete from changes returning *)
      select xid::text::int, writer <> 'product' as "isOurs",
        (array_agg(before order by id))[1] as before, (array_agg(after order by id desc))[1] as after
      from taken group by xid, writer, before ->> 'id' order by min(id)`,

    beginOutage: (account, stage) =>
      sql`insert into outages values (${account}, ${stage}) on conflict do nothing`,
    endOutages: () => sql`delete from outages`,
  };
}
