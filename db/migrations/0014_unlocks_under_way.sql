-- An override that 0.2.0 wrote to the product becomes a loan, so that it is put back when it ends.
-- The audit log has the row from before and after. A write that a person explained in their own
-- words may have been for something else, and is left out.
with unended as (
  select account_id, min(starts_at) as starts_at
  from inspector.overrides
  where approved_at is not null
    and (effect ->> 'type' = 'plan' or effect = '{"type": "block", "feature": "all"}')
    and (ended_at is null and expires_at > now()
      or account_id in (select account_id from inspector.held_downgrades))
  group by account_id
), written as (
  select account, entry.id, at, before, after, reason like 'An override %' as is_for_override
  from inspector.audit_entries as entry join unended on account_id = account
  where action in ('product.followed', 'product.repaired') and at >= starts_at
), last_run as (
  select * from written as own
  where jsonb_typeof(before) = 'object' and not exists (
    select from written
    where account = own.account and id >= own.id and is_for_override is not true)
)
insert into inspector.loans (account_id, loan)
select account, jsonb_build_object(
  'before', (array_agg(before order by id))[1],
  'after', (array_agg(after order by id desc))[1],
  'edits', null,
  'billing', null,
  'at', to_char(min(at) at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))
from last_run group by account;
--> statement-breakpoint

-- Follow mode acts only on a change that it has on record. One that 0.2.0 had queued or held is
-- taken from the account's last two versions.
do $$
declare
  waiting text[] := array(select account_id from inspector.held_downgrades);
begin
  if to_regclass('inspector_jobs.jobs') is not null then
    waiting := waiting || array(
      select substr(key, length(task_identifier) + 2) from inspector_jobs.jobs
      where task_identifier in ('follow_change', 'follow_downgrade'));
  end if;

  insert into inspector.stripe_changes (account_id, before, seen_at)
  select account_id, jsonb_build_object(
    'plan', case when timeline #>> '{0,source}' in ('plan', 'trial', 'grace')
      then timeline #>> '{0,plan}' end,
    'subscriptionId', null, 'status', status, 'quantity', null, 'periodEnd', null), updated_at
  from (select distinct unnest(waiting) as id) as account, lateral (
    select * from inspector.entitlement_versions
    where account_id = account.id order by version desc limit 2) as last;
end $$;
