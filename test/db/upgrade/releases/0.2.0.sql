-- Sample data, written by `npm run record-release` at 0.2.0. Never edit it.

set check_function_bodies = off;

create schema inspector;

create schema inspector_jobs;

create extension if not exists pg_trgm with schema inspector;

create sequence inspector.migrations_id_seq;

create sequence inspector.read_sequence;

create type inspector_jobs.job_spec as (
  identifier text,
  payload json,
  queue_name text,
  run_at timestamp with time zone,
  max_attempts smallint,
  job_key text,
  priority smallint,
  flags text[]
);

create table inspector.accounts (
  id text not null,
  name text,
  email text,
  own_name text,
  own_email text,
  search_text text default ''::text not null,
  checkout_started_at timestamp(3) with time zone,
  merged_into text,
  created_at timestamp(3) with time zone not null,
  erased_at timestamp(3) with time zone
);

create table inspector.alerts (
  kind text not null,
  subject text not null,
  account_id text,
  detail text not null,
  raised_at timestamp(3) with time zone not null,
  announced_at timestamp(3) with time zone,
  ended_at timestamp(3) with time zone
);

create table inspector.api_keys (
  id text not null,
  name text not null,
  role text not null,
  hash text not null,
  prefix text not null,
  owner_id text,
  created_by text not null,
  created_at timestamp(3) with time zone not null,
  last_used_at timestamp(3) with time zone,
  revoked_at timestamp(3) with time zone
);

create table inspector.audit_entries (
  id bigint generated always as identity (sequence name inspector.audit_entries_id_seq) not null,
  at timestamp(3) with time zone not null,
  actor text not null,
  action text not null,
  account text,
  address text,
  reason text,
  before jsonb,
  after jsonb,
  salt text,
  details_digest text not null,
  "position" bigint,
  hash text
);

create table inspector.catalog_holders (
  id text not null,
  version integer not null,
  seen_at timestamp(3) with time zone default now() not null
);

create table inspector.catalogs (
  version integer not null,
  fingerprint text not null,
  source text not null,
  in_force boolean default false not null,
  adopted_at timestamp(3) with time zone not null,
  open_to_unknown_accounts text[] default '{}'::text[] not null
);

create table inspector.customers (
  id text not null,
  account_id text,
  facts jsonb,
  read_sequence bigint default 0 not null,
  read_at timestamp(3) with time zone,
  read_in_full boolean default false not null,
  stale_since timestamp(3) with time zone,
  stale_reason text,
  recheck_at timestamp(3) with time zone,
  "references" text[] default '{}'::text[] not null,
  manual_account_id text,
  product_account_id text,
  checkout_account_id text,
  erased_at timestamp(3) with time zone
);

create table inspector.decision_counts (
  hour timestamp(3) with time zone not null,
  series_id bigint not null,
  count bigint not null
);

create table inspector.decision_drops (
  hour timestamp(3) with time zone not null,
  allows bigint not null,
  denials bigint not null
);

create table inspector.decision_series (
  id bigint not null,
  feature text not null,
  gate text not null,
  decided_by text not null,
  allowed boolean not null,
  reason text not null,
  last_seen_at timestamp(3) with time zone not null
);

create table inspector.decisions (
  id uuid not null,
  series_id bigint not null,
  version integer not null,
  catalog_version integer not null,
  allowed boolean not null,
  decided_by text not null,
  account_id text not null,
  feature text not null,
  reason text not null,
  message text not null,
  gate text,
  user_id text,
  source text,
  plan text,
  usage double precision,
  amount double precision,
  limit_value double precision,
  until timestamp(3) with time zone
) partition by RANGE (id);

create table inspector.entitlement_versions (
  account_id text not null,
  version integer not null,
  catalog_version integer not null,
  status text,
  timeline jsonb not null,
  sources jsonb not null,
  updated_at timestamp(3) with time zone not null,
  cause jsonb not null
);

create table inspector.entitlements (
  account_id text not null,
  version integer not null,
  catalog_version integer not null,
  status text,
  timeline jsonb not null,
  sources jsonb not null,
  updated_at timestamp(3) with time zone not null,
  remembered jsonb not null,
  plan text,
  source text,
  until timestamp(3) with time zone,
  period_ends_at timestamp(3) with time zone
);

create table inspector.event_attempts (
  id bigint generated always as identity (sequence name inspector.event_attempts_id_seq) not null,
  event_id text not null,
  at timestamp(3) with time zone not null,
  trigger text not null,
  actor text,
  outcome text not null,
  reason text,
  duration_ms integer,
  next_retry_at timestamp(3) with time zone,
  accounts jsonb
);

create table inspector.events (
  id text not null,
  "position" bigint generated always as identity (sequence name inspector.events_position_seq) not null,
  type text not null,
  customer_id text,
  object_id text,
  client_reference text,
  livemode boolean,
  api_version text,
  payload text,
  origin text not null,
  created_at timestamp(3) with time zone,
  received_at timestamp(3) with time zone not null,
  deliveries integer not null,
  status text not null,
  reason text,
  failure text,
  attempts integer default 0 not null,
  next_retry_at timestamp(3) with time zone,
  processed_at timestamp(3) with time zone
);

create table inspector.findings (
  id text not null,
  account_id text not null,
  kind text not null,
  subject text not null,
  summary text not null,
  "values" jsonb not null,
  revenue jsonb not null,
  status text not null,
  first_seen_at timestamp(3) with time zone not null,
  last_seen_at timestamp(3) with time zone not null,
  resolved_at timestamp(3) with time zone,
  harm bigint default 0 not null,
  note text,
  acknowledged_by text,
  snoozed_until timestamp(3) with time zone
);

create table inspector.gate_answers (
  account_id text not null,
  subject text not null,
  feature text not null,
  at timestamp(3) with time zone not null,
  allowed boolean not null,
  usage double precision,
  amount double precision,
  disagreement jsonb,
  raise_at timestamp(3) with time zone
);

create table inspector.held_downgrades (
  account_id text not null,
  held_at timestamp(3) with time zone not null
);

create table inspector.installation (
  key text not null,
  value jsonb not null
);

create table inspector.links (
  customer_id text not null,
  account_id text not null,
  source text not null,
  subscription_ids text[] not null
);

create table inspector.migrations (
  id integer default nextval('inspector.migrations_id_seq'::regclass) not null,
  hash text not null,
  created_at bigint
);

create table inspector.notes (
  id bigint generated always as identity (sequence name inspector.notes_id_seq) not null,
  account_id text not null,
  body text not null,
  author text not null,
  created_at timestamp(3) with time zone not null
);

create table inspector.one_time_links (
  hash text not null,
  person_id text,
  expires_at timestamp(3) with time zone not null
);

create table inspector.outbox (
  id text not null,
  channel text not null,
  payload jsonb not null,
  created_at timestamp(3) with time zone not null,
  attempts integer default 0 not null,
  due_at timestamp(3) with time zone not null
);

create table inspector.overrides (
  id text not null,
  account_id text not null,
  effect jsonb not null,
  reason text not null,
  ticket text,
  starts_at timestamp(3) with time zone not null,
  expires_at timestamp(3) with time zone not null,
  finding_id text,
  supersedes_id text,
  batch_id text,
  created_by text not null,
  created_at timestamp(3) with time zone not null,
  creator_role text,
  creator_person_id text,
  creator_key_id text,
  request_key text,
  request_digest text,
  why_approval text,
  approved_at timestamp(3) with time zone,
  approved_by text,
  ended_at timestamp(3) with time zone,
  ended_by text,
  ending text,
  end_reason text
);

create table inspector.product_deliveries (
  id bigint generated always as identity (sequence name inspector.product_deliveries_id_seq) not null,
  event_id text not null,
  at timestamp(3) with time zone not null,
  actor text not null,
  warning text,
  accepted boolean not null,
  http_status integer,
  answer text not null,
  duration_ms integer not null,
  "row" jsonb
);

create table inspector.rejected_deliveries (
  hour timestamp(3) with time zone not null,
  cause text not null,
  count integer not null,
  last_at timestamp(3) with time zone not null
);

create table inspector.replay_items (
  replay_id bigint not null,
  subject text not null,
  event_ids text[] not null,
  outcome text,
  reason text,
  changed boolean default false not null,
  accounts jsonb default '[]'::jsonb not null
);

create table inspector.replays (
  id bigint generated always as identity (sequence name inspector.replays_id_seq) not null,
  actor text not null,
  description text not null,
  status text not null,
  events integer not null,
  skipped integer not null,
  customers integer not null,
  done integer default 0 not null,
  failed integer default 0 not null,
  changed integer default 0 not null,
  started_at timestamp(3) with time zone not null,
  ended_at timestamp(3) with time zone
);

create table inspector.scans (
  id text not null,
  "position" bigint generated always as identity (sequence name inspector.scans_position_seq) not null,
  kind text not null,
  trigger text not null,
  requested_by text not null,
  status text default 'running'::text not null,
  phase text default 'waiting'::text not null,
  cursor text,
  read_sequence bigint default 0 not null,
  since timestamp(3) with time zone,
  problems text[] default '{}'::text[] not null,
  has_linked_product boolean default false not null,
  has_listed_subscriptions boolean default false not null,
  has_gaps boolean default false not null,
  failures_in_a_row integer default 0 not null,
  subscriptions integer default 0 not null,
  customers integer default 0 not null,
  customers_expected integer default 0 not null,
  mended integer default 0 not null,
  product_rows integer default 0 not null,
  requested_at timestamp(3) with time zone not null,
  started_at timestamp(3) with time zone,
  finished_at timestamp(3) with time zone,
  holder text,
  held_until timestamp(3) with time zone
);

create table inspector.sightings (
  scan_id text not null,
  customer_id text not null,
  object_id text not null,
  seen jsonb not null
);

create table inspector.sign_in_challenges (
  id text not null,
  identifier text not null,
  value text not null,
  expires_at timestamp(3) with time zone not null,
  created_at timestamp(3) with time zone not null,
  updated_at timestamp(3) with time zone not null
);

create table inspector.staff (
  id text not null,
  name text not null,
  email text not null,
  email_verified boolean default true not null,
  image text,
  two_factor_enabled boolean default false not null,
  role text default 'viewer'::text not null,
  disabled_at timestamp(3) with time zone,
  last_sign_in_at timestamp(3) with time zone,
  created_at timestamp(3) with time zone not null,
  updated_at timestamp(3) with time zone not null
);

create table inspector.staff_authenticators (
  id text not null,
  user_id text not null,
  secret text not null,
  backup_codes text not null,
  verified boolean,
  failed_verification_count integer default 0,
  locked_until timestamp(3) with time zone
);

create table inspector.staff_credentials (
  id text not null,
  user_id text not null,
  provider_id text not null,
  account_id text not null,
  password text,
  access_token text,
  refresh_token text,
  id_token text,
  access_token_expires_at timestamp(3) with time zone,
  refresh_token_expires_at timestamp(3) with time zone,
  scope text,
  created_at timestamp(3) with time zone not null,
  updated_at timestamp(3) with time zone not null
);

create table inspector.staff_sessions (
  id text not null,
  user_id text not null,
  token text not null,
  expires_at timestamp(3) with time zone not null,
  ip_address text,
  user_agent text,
  created_at timestamp(3) with time zone not null,
  updated_at timestamp(3) with time zone not null
);

create table inspector.stripe_reads (
  day date not null,
  purpose text not null,
  count integer not null
);

create table inspector.stripe_turns (
  id integer not null,
  next_at timestamp with time zone not null
);

create table inspector.throttles (
  key text not null,
  count integer not null,
  resets_at timestamp(3) with time zone not null
);

create table inspector.trial_marks (
  subscription_id text not null,
  mark text not null,
  shared_by text not null,
  customer_id text not null,
  started_at timestamp(3) with time zone not null,
  was_running boolean not null,
  "position" bigint generated always as identity (sequence name inspector.trial_marks_position_seq) not null
);

create table inspector.workers (
  id text not null,
  seen_at timestamp(3) with time zone default now() not null
);

create table inspector_jobs._private_job_queues (
  id integer generated always as identity (sequence name inspector_jobs.job_queues_id_seq) not null,
  queue_name text not null,
  locked_at timestamp with time zone,
  locked_by text,
  is_available boolean generated always as ((locked_at IS NULL)) stored not null
);

create table inspector_jobs._private_jobs (
  id bigint generated always as identity (sequence name inspector_jobs.jobs_id_seq1) not null,
  job_queue_id integer,
  task_id integer not null,
  payload json default '{}'::json not null,
  priority smallint default 0 not null,
  run_at timestamp with time zone default now() not null,
  attempts smallint default 0 not null,
  max_attempts smallint default 25 not null,
  last_error text,
  created_at timestamp with time zone default now() not null,
  updated_at timestamp with time zone default now() not null,
  key text,
  locked_at timestamp with time zone,
  locked_by text,
  revision integer default 0 not null,
  flags jsonb,
  is_available boolean generated always as (((locked_at IS NULL) AND (attempts < max_attempts))) stored not null
);

create table inspector_jobs._private_known_crontabs (
  identifier text not null,
  known_since timestamp with time zone not null,
  last_execution timestamp with time zone
);

create table inspector_jobs._private_tasks (
  id integer generated always as identity (sequence name inspector_jobs.tasks_id_seq) not null,
  identifier text not null
);

create table inspector_jobs.migrations (
  id integer not null,
  ts timestamp with time zone default now() not null,
  breaking boolean default false not null
);

create view inspector.current_entitlements as
 SELECT record.account_id,
    access.key AS feature,
    ((access.value ->> 'allowed'::text))::boolean AS allowed,
    ((access.value ->> 'limit'::text))::bigint AS limit_value,
    (access.value ->> 'source'::text) AS source,
    ((access.value ->> 'until'::text))::timestamp with time zone AS until,
    record.version
   FROM ((inspector.entitlements record
     CROSS JOIN LATERAL ( SELECT (period.value -> 'features'::text) AS features
           FROM jsonb_array_elements(record.timeline) WITH ORDINALITY period(value, ordinality)
          WHERE (COALESCE(((period.value ->> 'endsAt'::text))::timestamp with time zone, 'infinity'::timestamp with time zone) > statement_timestamp())
          ORDER BY period.ordinality
         LIMIT 1) present)
     CROSS JOIN LATERAL jsonb_each(present.features) access(key, value))
  WHERE (NOT (EXISTS ( SELECT
           FROM inspector.accounts a
          WHERE ((a.id = record.account_id) AND (a.merged_into IS NOT NULL)))));

create view inspector_jobs.jobs as
 SELECT jobs.id,
    job_queues.queue_name,
    tasks.identifier AS task_identifier,
    jobs.priority,
    jobs.run_at,
    jobs.attempts,
    jobs.max_attempts,
    jobs.last_error,
    jobs.created_at,
    jobs.updated_at,
    jobs.key,
    jobs.locked_at,
    jobs.locked_by,
    jobs.revision,
    jobs.flags
   FROM ((inspector_jobs._private_jobs jobs
     JOIN inspector_jobs._private_tasks tasks ON ((tasks.id = jobs.task_id)))
     LEFT JOIN inspector_jobs._private_job_queues job_queues ON ((job_queues.id = jobs.job_queue_id)));

CREATE OR REPLACE FUNCTION inspector.add_decision_partition(name text, first_id uuid, beyond_id uuid)
 RETURNS void
 LANGUAGE plpgsql
AS $function$
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('inspector.decision_partitions'));
  IF EXISTS (SELECT FROM pg_tables WHERE schemaname = 'inspector' AND tablename = name) THEN
    RETURN;
  END IF;

  -- Attaching blocks neither readers nor writers, where PARTITION OF would block both.
  EXECUTE format('CREATE TABLE inspector.%I (LIKE inspector.decisions INCLUDING CONSTRAINTS)', name);
  EXECUTE format(
    'ALTER TABLE inspector.decisions ATTACH PARTITION inspector.%I FOR VALUES FROM (%L) TO (%L)',
    name, first_id, beyond_id);
END $function$;

CREATE OR REPLACE FUNCTION inspector.allowed(account text, feature text)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE PARALLEL SAFE SECURITY DEFINER
 SET search_path TO 'pg_catalog', 'pg_temp'
AS $function$
DECLARE
  asked_account text := btrim(account);
  asked_feature constant text := btrim(feature);
BEGIN
  -- A session with no account is not an unknown account, which policy may give the default plan.
  IF coalesce(asked_account, '') = '' THEN
    RETURN false;
  END IF;

  IF starts_with(asked_account, 'cus_') THEN
    asked_account := coalesce(
      (SELECT c.account_id FROM inspector.customers c WHERE c.id = asked_account),
      asked_account
    );
  END IF;

  IF EXISTS (SELECT FROM inspector.entitlements e WHERE e.account_id = asked_account) THEN
    RETURN EXISTS (
      SELECT FROM inspector.current_entitlements e
      WHERE e.account_id = asked_account AND e.feature = asked_feature AND e.allowed
    );
  END IF;

  RETURN EXISTS (
    SELECT FROM inspector.catalogs c
    WHERE c.in_force AND asked_feature = ANY (c.open_to_unknown_accounts)
  );
END $function$;

CREATE OR REPLACE FUNCTION inspector.chain_audit_entry()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
DECLARE
  head record;
  next_position bigint;
BEGIN
  PERFORM pg_advisory_xact_lock(hashtextextended('inspector.audit_entries', 0));

  SELECT e.position, e.hash INTO head FROM inspector.audit_entries e
  WHERE e.position IS NOT NULL ORDER BY e.position DESC LIMIT 1;
  next_position := coalesce(head.position, 0) + 1;

  UPDATE inspector.audit_entries
  SET position = next_position,
      hash = encode(sha256(convert_to(array_to_json(ARRAY[
        head.hash,
        next_position::text,
        NEW.id::text,
        to_char(NEW.at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
        NEW.actor,
        NEW.action,
        NEW.account,
        NEW.address,
        NEW.details_digest
      ])::text, 'UTF8')), 'hex')
  WHERE id = NEW.id;

  RETURN NULL;
END $function$;

CREATE OR REPLACE FUNCTION inspector.drop_erased_payload()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
BEGIN
  IF EXISTS (
    SELECT FROM inspector.customers c WHERE c.id = NEW.customer_id AND c.erased_at IS NOT NULL
  ) THEN
    NEW.payload := NULL;
  END IF;

  RETURN NEW;
END $function$;

CREATE OR REPLACE FUNCTION inspector.gin_extract_query_trgm(text, internal, smallint, internal, internal, internal, internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gin_extract_query_trgm$function$;

CREATE OR REPLACE FUNCTION inspector.gin_extract_value_trgm(text, internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gin_extract_value_trgm$function$;

CREATE OR REPLACE FUNCTION inspector.gin_trgm_consistent(internal, smallint, text, integer, internal, internal, internal, internal)
 RETURNS boolean
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gin_trgm_consistent$function$;

CREATE OR REPLACE FUNCTION inspector.gin_trgm_triconsistent(internal, smallint, text, integer, internal, internal, internal)
 RETURNS "char"
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gin_trgm_triconsistent$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_compress(internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_compress$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_consistent(internal, text, smallint, oid, internal)
 RETURNS boolean
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_consistent$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_decompress(internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_decompress$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_distance(internal, text, smallint, oid, internal)
 RETURNS double precision
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_distance$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_in(cstring)
 RETURNS inspector.gtrgm
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_in$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_options(internal)
 RETURNS void
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE
AS '$libdir/pg_trgm', $function$gtrgm_options$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_out(inspector.gtrgm)
 RETURNS cstring
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_out$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_penalty(internal, internal, internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_penalty$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_picksplit(internal, internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_picksplit$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_same(inspector.gtrgm, inspector.gtrgm, internal)
 RETURNS internal
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_same$function$;

CREATE OR REPLACE FUNCTION inspector.gtrgm_union(internal, internal)
 RETURNS inspector.gtrgm
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$gtrgm_union$function$;

CREATE OR REPLACE FUNCTION inspector.guard_audit_entries()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
DECLARE
  link constant text[] := ARRAY['position', 'hash'];
  details constant text[] := ARRAY['reason', 'before', 'after', 'salt'];
BEGIN
  IF TG_OP = 'UPDATE' THEN
    IF OLD.position IS NULL AND to_jsonb(NEW) - link = to_jsonb(OLD) - link THEN
      RETURN NEW;
    END IF;

    IF num_nonnulls(NEW.reason, NEW.before, NEW.after, NEW.salt) = 0
      AND to_jsonb(NEW) - details = to_jsonb(OLD) - details
      AND EXISTS (
        SELECT FROM inspector.audit_entries e
        WHERE e.account = OLD.account AND e.action = 'audit.erased' AND e.id > OLD.id
      )
    THEN
      RETURN NEW;
    END IF;
  END IF;

  RAISE EXCEPTION 'The audit trail is append-only: % is not allowed.', TG_OP;
END $function$;

CREATE OR REPLACE FUNCTION inspector.guard_overrides()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
DECLARE
  changeable text[] := '{}';
BEGIN
  IF TG_OP <> 'UPDATE' THEN
    RAISE EXCEPTION 'Overrides are never deleted. Revoke one instead.';
  END IF;

  IF OLD.ended_at IS NULL AND OLD.approved_at IS NULL AND NEW.approved_at IS NOT NULL THEN
    changeable := changeable || ARRAY['approved_at', 'approved_by'];
  END IF;

  IF OLD.ended_at IS NULL AND NEW.ended_at IS NOT NULL THEN
    changeable := changeable || ARRAY['ended_at', 'ended_by', 'ending', 'end_reason'];
  END IF;

  IF NEW.reason = '(erased)' AND NEW.ticket IS NULL AND NEW.end_reason IS NULL THEN
    changeable := changeable || ARRAY['reason', 'ticket', 'end_reason'];
  END IF;

  IF to_jsonb(NEW) - changeable <> to_jsonb(OLD) - changeable THEN
    RAISE EXCEPTION 'Overrides are never edited. Extend or revoke one instead.';
  END IF;

  RETURN NEW;
END $function$;

CREATE OR REPLACE FUNCTION inspector.set_limit(real)
 RETURNS real
 LANGUAGE c
 STRICT
AS '$libdir/pg_trgm', $function$set_limit$function$;

CREATE OR REPLACE FUNCTION inspector.show_limit()
 RETURNS real
 LANGUAGE c
 STABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$show_limit$function$;

CREATE OR REPLACE FUNCTION inspector.show_trgm(text)
 RETURNS text[]
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$show_trgm$function$;

CREATE OR REPLACE FUNCTION inspector.similarity(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$similarity$function$;

CREATE OR REPLACE FUNCTION inspector.similarity_dist(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$similarity_dist$function$;

CREATE OR REPLACE FUNCTION inspector.similarity_op(text, text)
 RETURNS boolean
 LANGUAGE c
 STABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$similarity_op$function$;

CREATE OR REPLACE FUNCTION inspector.strict_word_similarity(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$strict_word_similarity$function$;

CREATE OR REPLACE FUNCTION inspector.strict_word_similarity_commutator_op(text, text)
 RETURNS boolean
 LANGUAGE c
 STABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$strict_word_similarity_commutator_op$function$;

CREATE OR REPLACE FUNCTION inspector.strict_word_similarity_dist_commutator_op(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$strict_word_similarity_dist_commutator_op$function$;

CREATE OR REPLACE FUNCTION inspector.strict_word_similarity_dist_op(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$strict_word_similarity_dist_op$function$;

CREATE OR REPLACE FUNCTION inspector.strict_word_similarity_op(text, text)
 RETURNS boolean
 LANGUAGE c
 STABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$strict_word_similarity_op$function$;

CREATE OR REPLACE FUNCTION inspector.word_similarity(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$word_similarity$function$;

CREATE OR REPLACE FUNCTION inspector.word_similarity_commutator_op(text, text)
 RETURNS boolean
 LANGUAGE c
 STABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$word_similarity_commutator_op$function$;

CREATE OR REPLACE FUNCTION inspector.word_similarity_dist_commutator_op(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$word_similarity_dist_commutator_op$function$;

CREATE OR REPLACE FUNCTION inspector.word_similarity_dist_op(text, text)
 RETURNS real
 LANGUAGE c
 IMMUTABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$word_similarity_dist_op$function$;

CREATE OR REPLACE FUNCTION inspector.word_similarity_op(text, text)
 RETURNS boolean
 LANGUAGE c
 STABLE PARALLEL SAFE STRICT
AS '$libdir/pg_trgm', $function$word_similarity_op$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.add_job(identifier text, payload json DEFAULT NULL::json, queue_name text DEFAULT NULL::text, run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, max_attempts integer DEFAULT NULL::integer, job_key text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, flags text[] DEFAULT NULL::text[], job_key_mode text DEFAULT 'replace'::text)
 RETURNS inspector_jobs._private_jobs
 LANGUAGE plpgsql
AS $function$
declare
  v_job "inspector_jobs"._private_jobs;
begin
  if (job_key is null or job_key_mode is null or job_key_mode in ('replace', 'preserve_run_at')) then
    select * into v_job
    from "inspector_jobs".add_jobs(
      ARRAY[(
        identifier,
        payload,
        queue_name,
        run_at,
        max_attempts::smallint,
        job_key,
        priority::smallint,
        flags
      )::"inspector_jobs".job_spec],
      (job_key_mode = 'preserve_run_at')
    )
    limit 1;
    return v_job;
  elsif job_key_mode = 'unsafe_dedupe' then
    -- Ensure all the tasks exist
    insert into "inspector_jobs"._private_tasks as tasks (identifier)
    values (add_job.identifier)
    on conflict do nothing;
    -- Ensure all the queues exist
    if add_job.queue_name is not null then
      insert into "inspector_jobs"._private_job_queues as job_queues (queue_name)
      values (add_job.queue_name)
      on conflict do nothing;
    end if;
    -- Insert job, but if one already exists then do nothing, even if the
    -- existing job has already started (and thus represents an out-of-date
    -- world state). This is dangerous because it means that whatever state
    -- change triggered this add_job may not be acted upon (since it happened
    -- after the existing job started executing, but no further job is being
    -- scheduled), but it is useful in very rare circumstances for
    -- de-duplication. If in doubt, DO NOT USE THIS.
    insert into "inspector_jobs"._private_jobs as jobs (
      job_queue_id,
      task_id,
      payload,
      run_at,
      max_attempts,
      key,
      priority,
      flags
    )
      select
        job_queues.id,
        tasks.id,
        coalesce(add_job.payload, '{}'::json),
        coalesce(add_job.run_at, now()),
        coalesce(add_job.max_attempts::smallint, 25::smallint),
        add_job.job_key,
        coalesce(add_job.priority::smallint, 0::smallint),
        (
          select jsonb_object_agg(flag, true)
          from unnest(add_job.flags) as item(flag)
        )
      from "inspector_jobs"._private_tasks as tasks
      left join "inspector_jobs"._private_job_queues as job_queues
      on job_queues.queue_name = add_job.queue_name
      where tasks.identifier = add_job.identifier
    on conflict (key)
      -- Bump the updated_at so that there's something to return
      do update set
        revision = jobs.revision + 1,
        updated_at = now()
      returning *
      into v_job;
    if v_job.revision = 0 then
      perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":1}');
    end if;
    return v_job;
  else
    raise exception 'Invalid job_key_mode value, expected ''replace'', ''preserve_run_at'' or ''unsafe_dedupe''.' using errcode = 'GWBKM';
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.add_jobs(specs inspector_jobs.job_spec[], job_key_preserve_run_at boolean DEFAULT false)
 RETURNS SETOF inspector_jobs._private_jobs
 LANGUAGE plpgsql
AS $function$
begin
  -- Ensure all the tasks exist
  insert into "inspector_jobs"._private_tasks as tasks (identifier)
  select distinct spec.identifier
  from unnest(specs) spec
  on conflict do nothing;
  -- Ensure all the queues exist
  insert into "inspector_jobs"._private_job_queues as job_queues (queue_name)
  select distinct spec.queue_name
  from unnest(specs) spec
  where spec.queue_name is not null
  on conflict do nothing;
  -- Ensure any locked jobs have their key cleared - in the case of locked
  -- existing job create a new job instead as it must have already started
  -- executing (i.e. it's world state is out of date, and the fact add_job
  -- has been called again implies there's new information that needs to be
  -- acted upon).
  update "inspector_jobs"._private_jobs as jobs
  set
    key = null,
    attempts = jobs.max_attempts,
    updated_at = now()
  from unnest(specs) spec
  where spec.job_key is not null
  and jobs.key = spec.job_key
  and is_available is not true;

  -- WARNING: this count is not 100% accurate; 'on conflict' clause will cause it to be an overestimate
  perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":' || array_length(specs, 1)::text || '}');

  -- TODO: is there a risk that a conflict could occur depending on the
  -- isolation level?
  return query insert into "inspector_jobs"._private_jobs as jobs (
    job_queue_id,
    task_id,
    payload,
    run_at,
    max_attempts,
    key,
    priority,
    flags
  )
    select
      job_queues.id,
      tasks.id,
      coalesce(spec.payload, '{}'::json),
      coalesce(spec.run_at, now()),
      coalesce(spec.max_attempts, 25),
      spec.job_key,
      coalesce(spec.priority, 0),
      (
        select jsonb_object_agg(flag, true)
        from unnest(spec.flags) as item(flag)
      )
    from unnest(specs) spec
    inner join "inspector_jobs"._private_tasks as tasks
    on tasks.identifier = spec.identifier
    left join "inspector_jobs"._private_job_queues as job_queues
    on job_queues.queue_name = spec.queue_name
  on conflict (key) do update set
    job_queue_id = excluded.job_queue_id,
    task_id = excluded.task_id,
    payload =
      case
      when json_typeof(jobs.payload) = 'array' and json_typeof(excluded.payload) = 'array' then
        (jobs.payload::jsonb || excluded.payload::jsonb)::json
      else
        excluded.payload
      end,
    max_attempts = excluded.max_attempts,
    run_at = (case
      when job_key_preserve_run_at is true and jobs.attempts = 0 then jobs.run_at
      else excluded.run_at
    end),
    priority = excluded.priority,
    revision = jobs.revision + 1,
    flags = excluded.flags,
    -- always reset error/retry state
    attempts = 0,
    last_error = null,
    updated_at = now()
  where jobs.locked_at is null
  returning *;
end;
$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.complete_jobs(job_ids bigint[])
 RETURNS SETOF inspector_jobs._private_jobs
 LANGUAGE sql
AS $function$
  delete from "inspector_jobs"._private_jobs as jobs
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < now() - interval '4 hours'
    )
    returning *;
$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.force_unlock_workers(worker_ids text[])
 RETURNS void
 LANGUAGE sql
AS $function$
update "inspector_jobs"._private_jobs as jobs
set locked_at = null, locked_by = null
where locked_by = any(worker_ids);
update "inspector_jobs"._private_job_queues as job_queues
set locked_at = null, locked_by = null
where locked_by = any(worker_ids);
$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.permanently_fail_jobs(job_ids bigint[], error_message text DEFAULT NULL::text)
 RETURNS SETOF inspector_jobs._private_jobs
 LANGUAGE sql
AS $function$
  update "inspector_jobs"._private_jobs as jobs
    set
      last_error = coalesce(error_message, 'Manually marked as failed'),
      attempts = max_attempts,
      updated_at = now()
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
    returning *;
$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.remove_job(job_key text)
 RETURNS inspector_jobs._private_jobs
 LANGUAGE plpgsql
 STRICT
AS $function$
declare
  v_job "inspector_jobs"._private_jobs;
begin
  -- Delete job if not locked
  delete from "inspector_jobs"._private_jobs as jobs
    where key = job_key
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
  returning * into v_job;
  if not (v_job is null) then
    perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":-1}');
    return v_job;
  end if;
  -- Otherwise prevent job from retrying, and clear the key
  update "inspector_jobs"._private_jobs as jobs
  set
    key = null,
    attempts = jobs.max_attempts,
    updated_at = now()
  where key = job_key
  returning * into v_job;
  return v_job;
end;
$function$;

CREATE OR REPLACE FUNCTION inspector_jobs.reschedule_jobs(job_ids bigint[], run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, priority integer DEFAULT NULL::integer, attempts integer DEFAULT NULL::integer, max_attempts integer DEFAULT NULL::integer)
 RETURNS SETOF inspector_jobs._private_jobs
 LANGUAGE sql
AS $function$
  update "inspector_jobs"._private_jobs as jobs
    set
      run_at = coalesce(reschedule_jobs.run_at, jobs.run_at),
      priority = coalesce(reschedule_jobs.priority::smallint, jobs.priority),
      attempts = coalesce(reschedule_jobs.attempts::smallint, jobs.attempts),
      max_attempts = coalesce(reschedule_jobs.max_attempts::smallint, jobs.max_attempts),
      updated_at = now()
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
    returning *;
$function$;

revoke all on function inspector.add_decision_partition(text,uuid,uuid) from public;

revoke all on function inspector.allowed(text,text) from public;

revoke all on function inspector.chain_audit_entry() from public;

revoke all on function inspector.drop_erased_payload() from public;

revoke all on function inspector.gin_extract_query_trgm(text,internal,smallint,internal,internal,internal,internal) from public;

revoke all on function inspector.gin_extract_value_trgm(text,internal) from public;

revoke all on function inspector.gin_trgm_consistent(internal,smallint,text,integer,internal,internal,internal,internal) from public;

revoke all on function inspector.gin_trgm_triconsistent(internal,smallint,text,integer,internal,internal,internal) from public;

revoke all on function inspector.gtrgm_compress(internal) from public;

revoke all on function inspector.gtrgm_consistent(internal,text,smallint,oid,internal) from public;

revoke all on function inspector.gtrgm_decompress(internal) from public;

revoke all on function inspector.gtrgm_distance(internal,text,smallint,oid,internal) from public;

revoke all on function inspector.gtrgm_in(cstring) from public;

revoke all on function inspector.gtrgm_options(internal) from public;

revoke all on function inspector.gtrgm_out(inspector.gtrgm) from public;

revoke all on function inspector.gtrgm_penalty(internal,internal,internal) from public;

revoke all on function inspector.gtrgm_picksplit(internal,internal) from public;

revoke all on function inspector.gtrgm_same(inspector.gtrgm,inspector.gtrgm,internal) from public;

revoke all on function inspector.gtrgm_union(internal,internal) from public;

revoke all on function inspector.guard_audit_entries() from public;

revoke all on function inspector.guard_overrides() from public;

revoke all on function inspector.set_limit(real) from public;

revoke all on function inspector.show_limit() from public;

revoke all on function inspector.show_trgm(text) from public;

revoke all on function inspector.similarity(text,text) from public;

revoke all on function inspector.similarity_dist(text,text) from public;

revoke all on function inspector.similarity_op(text,text) from public;

revoke all on function inspector.strict_word_similarity(text,text) from public;

revoke all on function inspector.strict_word_similarity_commutator_op(text,text) from public;

revoke all on function inspector.strict_word_similarity_dist_commutator_op(text,text) from public;

revoke all on function inspector.strict_word_similarity_dist_op(text,text) from public;

revoke all on function inspector.strict_word_similarity_op(text,text) from public;

revoke all on function inspector.word_similarity(text,text) from public;

revoke all on function inspector.word_similarity_commutator_op(text,text) from public;

revoke all on function inspector.word_similarity_dist_commutator_op(text,text) from public;

revoke all on function inspector.word_similarity_dist_op(text,text) from public;

revoke all on function inspector.word_similarity_op(text,text) from public;

create table inspector.decisions_20261221 partition of inspector.decisions FOR VALUES FROM ('01a295e5-e000-0000-0000-000000000000') TO ('01a29b0c-3c00-0000-0000-000000000000');

insert into inspector.accounts (id, name, email, own_name, own_email, search_text, checkout_started_at, merged_into, created_at, erased_at) overriding system value values
('locked', NULL, 'locked@example.com', NULL, NULL, 'locked@example.com locked cus_cuvskcmo5sxlsv', NULL, NULL, '2026-12-21 12:04:56+00', NULL),
('paying', NULL, 'paying@example.com', NULL, NULL, 'paying@example.com paying cus_f9u4olhb2qanic', NULL, NULL, '2026-12-21 12:04:56+00', NULL),
('trialling', NULL, 'trialling@example.com', NULL, NULL, 'trialling@example.com trialling cus_4ojcsm5bh2nxku', NULL, NULL, '2026-12-21 12:04:56+00', NULL),
('unlocked', 'Müller''s Sample Café', NULL, 'Müller''s Sample Café', NULL, 'muller''s sample cafe unlocked', NULL, NULL, '2026-12-21 12:04:56+00', NULL);

insert into inspector.alerts (kind, subject, account_id, detail, raised_at, announced_at, ended_at) overriding system value values
('payer_locked_out', '["locked","paid_but_locked",""]', 'locked', 'The customer pays for Pro, but the product gives no paid access.', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', NULL);

insert into inspector.api_keys (id, name, role, hash, prefix, owner_id, created_by, created_at, last_used_at, revoked_at) overriding system value values
('274a4228-c166-4ad7-83b0-6bdbd06cd47c', 'app', 'app', '674f1423c24e10461e752b1c4c7dc0197874898b559659881e28cff9f94779e9', 'eik_c1baf7', NULL, 'cli', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', NULL),
('7a2b1ee4-41a6-4281-8ecb-941aa2a92e90', 'admin', 'admin', '5650d53d8e4eb2c69629a4e49b44286e9731f2a325febc797d92f37aa0adc361', 'eik_6ed546', NULL, 'cli', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', NULL);

insert into inspector.audit_entries (id, at, actor, action, account, address, reason, before, after, salt, details_digest, "position", hash) overriding system value values
('1', '2026-12-21 12:04:56+00', 'system', 'catalog.adopted', NULL, NULL, NULL, '{"version": 0}', '{"version": 1}', 'a49224282e7edd292d8e27798da3da0f', '5120c5e0d5f4f56ec57ebf65777f4533f5982dbdfb3e739d5e6073aa41156283', '1', 'a3bb9e899011fea15b827a4c87d7167aa504f14cb7d7cd794d3e82adbc8b748f'),
('10', '2026-12-21 12:04:56+00', 'admin@example.com', 'staff.signed_in', NULL, '127.0.0.1', NULL, NULL, '{"method": "password"}', '824208224ca662eae857ad1bff6de096', 'a936b807c73a17353c3ea5e9e7a92a418d0a47b599d8c914611a77cbb8644568', '10', 'dd5503cc0469fb38cb9b084debee7596575b03ff0e5d53e0db2a94263681cfa0'),
('11', '2026-12-21 12:04:56+00', 'admin@example.com', 'staff.authenticator_requested', NULL, '127.0.0.1', NULL, NULL, NULL, '65dd8cbacef846f5576068c68626866f', 'e01de6d5baf70dc3eb700547ec802f3f477f177aeaf917780c9245be3eb7bcfb', '11', 'c40e699d89095151e161778fea5975aa2e5ab7c6b14f3e7cae8ba9ef174cf42b'),
('12', '2026-12-21 12:04:56+00', 'admin@example.com', 'staff.authenticator_added', NULL, '127.0.0.1', NULL, NULL, NULL, 'f9e10eb2c80484d1d487169073f2df52', '06a0ee3553d32f239bfdd77c523c32813f821607c066d0fbbc3a9ad8545e2b2a', '12', '4fddb6a4ef3bdc5f2133a8e8b941cd45a0c8f01dbab5d1611ff222e93b6babfc'),
('13', '2026-12-21 12:04:56+00', 'cli', 'staff.added', NULL, NULL, NULL, NULL, '{"role": "support", "email": "new@example.com"}', '7906c591e1bae63196375ae5c1cb1e6d', 'a34936dcb7d6cb42871327efaae4478dd09bbf3fad1d4f2eea5e0a9821dd4a87', '13', '7199dc9300ed66d15b0bebb267169dd9601593eda2db4dde022ec744e7b9ea7c'),
('14', '2026-12-21 12:04:56+00', 'cli', 'scan.requested', NULL, NULL, NULL, NULL, '{"scan": "a9ded4b2-2030-46fc-a97c-d914947c70d5"}', 'ce31f83e5807d82264a4c25eed4523f8', '66c6fd56a04d5ab79631004cc213c3c480949280d5e7d94910a10c43299ef6c4', '14', 'dfb7dc18856512bde389a6673b94af2409eb3672dc0c56490389320220c4781e'),
('15', '2026-12-21 12:04:56+00', 'cli', 'key.created', NULL, NULL, NULL, NULL, '{"id": "274a4228-c166-4ad7-83b0-6bdbd06cd47c", "name": "app", "role": "app"}', '73009af255963591deff8f5526b9ee64', '733c688172a798a2d823d429b12816017596a2afd7c56234014c113be0cf93f7', '15', '5757379843564c1a380f9c7cf34da4f5105d2f7e5abb962bf89829a03863fbaf'),
('2', '2026-12-21 12:04:56+00', 'cli', 'key.created', NULL, NULL, NULL, NULL, '{"id": "7a2b1ee4-41a6-4281-8ecb-941aa2a92e90", "name": "admin", "role": "admin"}', 'f3604ef6965e762e02fd4a713c48654e', 'b729e443f8af8395e1fcd2cc5a4b7f10989dbcc6da6e0ac1b517ac8c98cd5f11', '2', '3c796e4d5201d627d58c119a1697035b0c3cb9bcca75730cdc2863a5220174af'),
('3', '2026-12-21 12:04:56+00', 'key:admin', 'account.registered', 'unlocked', '127.0.0.1', NULL, NULL, '{"name": "Müller''s Sample Café", "email": null, "customers": [], "checkoutStartedAt": null}', 'abff348c39a12f33712443c4ad04bae8', 'fc547db91a0e87bbfdf5a83537781bbc710284dd00d3affd2eb966554b428bd4', '3', 'cdd49de63c8bee66758fb54b307f012cfe2f934fcd36e67bd3b8118336d84101'),
('4', '2026-12-21 12:04:56+00', 'key:admin', 'override.granted', 'unlocked', '127.0.0.1', 'A pilot', NULL, '{"id": "c8866cef-5be5-4b60-86e9-33f56397ac4a", "effect": {"type": "feature", "feature": "sso"}, "status": "active", "override": "Single sign-on", "startsAt": "2026-12-21T12:04:56.000Z", "expiresAt": "2026-12-28T12:04:56.000Z"}', '5a2ba754cd9307a124def81b80eb9d1e', 'd2856ac3a12fafd96806d2038ec9e1fc6c45b37a99226194e68ab03449acb957', '4', '13a7465cb706277d1685a81ecdc9b87f364fde9f5a25e95030758bc4a93b95f6'),
('5', '2026-12-21 12:04:56+00', 'cli', 'note.added', 'locked', NULL, NULL, NULL, E'{"body": "Wrote in:\\n\\"I paid; it''s locked\\" \\\\ 鍵"}', '3dbf3a51006e95231ffbfe57b120e29b', 'aa8196dd320daae5a799d10aa6a260b96c3c3d6dfc21cbb70877afd60ad9a432', '5', 'e8195b0856906387f56adc6b5b1e462dba8bb30cce992a99ad4f9f16dce6e246'),
('6', '2026-12-21 12:04:56+00', 'key:admin', 'event.sent_to_product', 'locked', '127.0.0.1', NULL, NULL, '{"event": "evt_77LRGc58GgoTTz", "httpStatus": 200}', '4c4485e354a30859bada8739fb5e13e7', 'f342f759bbbe47f0141c03b73da32316bc8524901aaaa098d456c4be395497e3', '6', '7d80b2c84143d8482be11909537ea2541a362b5557a722ffb9b81b08606ce4a7'),
('7', '2026-12-21 12:04:56+00', 'key:admin', 'replay.started', NULL, '127.0.0.1', NULL, NULL, '{"events": 5, "replay": 1, "skipped": 0, "customers": 1, "selection": "Account paying"}', '9a467382d2e2fc4d16f596b243e65a97', '4f170bf92b561d961df4fa02dd519a4973d9853135c00ca6851555836280957a', '7', '7b277c27b60769bd969d939afa10c498d5751bd4b1ac017bb9bba477dc1ae90c'),
('8', '2026-12-21 12:04:56+00', 'key:admin', 'replay.completed', NULL, NULL, NULL, NULL, '{"done": 1, "failed": 0, "replay": 1, "changed": 0, "customers": 1}', 'e1d5a1ca2eeda6e3053f5564d09d19cf', 'adf8f2e3b9ab2c6d83930b4c4bdc6fa341e39822b356265e2ec595d9ab62ac81', '8', '377b90c33efbcdfbae2180ee1d70122acc58b58a6cc7e2d5e8305b628dd6cf15'),
('9', '2026-12-21 12:04:56+00', 'cli', 'staff.added', NULL, NULL, NULL, NULL, '{"role": "admin", "email": "admin@example.com"}', 'a4c6e83a42b48d6087adcff0787261b1', 'e8ba5b84a188a9f0b75148ec20ec5e54b74984ed50aafe4f83d496d582f4b2fd', '9', 'e61caaf67b16518e6e74882ceeb9ef3711b3c0712096eec5a1a0ef942b6e2883');

insert into inspector.catalog_holders (id, version, seen_at) overriding system value values
('2c7881fe-1917-42c3-833f-e30787700a9a', '1', '2026-12-21 12:05:02.982+00');

insert into inspector.catalogs (version, fingerprint, source, in_force, adopted_at, open_to_unknown_accounts) overriding system value values
('1', '4d3bde90a77befd754479d7ca238858b0954a2fdecee75dfe3266c56ec4d6ede', E'
features:
  dashboards: { name: View dashboards }
  export: { name: Export CSV }
  sso: { name: Single sign-on }
  projects: { name: Projects, type: limit }
  seats: { name: Seats, type: limit }
plans:
  free:
    features: [dashboards]
    limits: { projects: 3, seats: 1 }
  pro:
    stripe: [price_pro]
    features: [dashboards, export]
    limits: { projects: 20, seats: 5 }
  team:
    stripe: [prod_team]
    features: [dashboards, export, sso]
    limits: { projects: unlimited, seats: quantity }
addons:
  extra_projects:
    stripe: [extra_monthly]
    limits: { projects: 10 }

drift: { settle_seconds: 0 }
product: {"query":"select id as account_id, email, stripe_customer_id, plan, status,\\n  quantity, projects as usage_projects from users"}', 'true', '2026-12-21 12:04:56+00', '{}');

insert into inspector.customers (id, account_id, facts, read_sequence, read_at, read_in_full, stale_since, stale_reason, recheck_at, "references", manual_account_id, product_account_id, checkout_account_id, erased_at) overriding system value values
('cus_4OjCsm5Bh2nxKu', 'trialling', '{"customer": {"id": "cus_4OjCsm5Bh2nxKu", "name": null, "email": "trialling@example.com", "state": "present", "metadata": {"account_id": "trialling"}}, "subscriptions": [{"id": "sub_70mmDJk2E3IwJP", "items": [{"price": {"id": "price_pro", "product": "prod_pro", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 2000, "intervalCount": 1}, "quantity": 1, "periodEnd": "2027-01-04T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "trialing", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_ouQBYXNxeVU2OC", "dueAt": null, "lines": [{"price": {"id": "price_pro", "product": "prod_pro", "lookupKey": null}, "amount": 0, "quantity": 1, "periodEnd": "2027-01-04T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 0, "number": "AAPCZMSO-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 0, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_ouQBYXNxeVU2OC", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_70mmDJk2E3IwJP"}], "metadata": {}, "trialEnd": "2027-01-04T12:04:56.000Z", "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_4OjCsm5Bh2nxKu", "trialStart": "2026-12-21T12:04:56.000Z", "pauseReason": null, "cardFingerprint": "xG0UKydT0d2myBes", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}]}', '5', '2026-12-21 12:04:56+00', 'false', NULL, NULL, '2027-01-04 12:04:56+00', '{sub_70mmdjk2e3iwjp,in_ouqbyxnxevu2oc,aapczmso-0001}', NULL, 'trialling', NULL, NULL),
('cus_F9U4OlHB2QanIC', 'paying', '{"customer": {"id": "cus_F9U4OlHB2QanIC", "name": null, "email": "paying@example.com", "state": "present", "metadata": {"account_id": "paying"}}, "subscriptions": [{"id": "sub_eVW4oqGAItH8eY", "items": [{"price": {"id": "price_team", "product": "prod_team", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 5000, "intervalCount": 1}, "quantity": 4, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "active", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_D59PXHsJurdfEN", "dueAt": null, "lines": [{"price": {"id": "price_team", "product": "prod_team", "lookupKey": null}, "amount": 20000, "quantity": 4, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 20000, "number": "GUPV72RI-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 1, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_D59PXHsJurdfEN", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_eVW4oqGAItH8eY"}], "metadata": {}, "trialEnd": null, "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_F9U4OlHB2QanIC", "trialStart": null, "pauseReason": null, "cardFingerprint": "9jZ7G3crEziOIfxv", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}]}', '10', '2026-12-21 12:04:56+00', 'true', NULL, NULL, '2027-01-21 12:14:56+00', '{sub_evw4oqgaith8ey,in_d59pxhsjurdfen,gupv72ri-0001}', NULL, 'paying', NULL, NULL),
('cus_cUVSKcmo5sXLsV', 'locked', '{"customer": {"id": "cus_cUVSKcmo5sXLsV", "name": null, "email": "locked@example.com", "state": "present", "metadata": {"account_id": "locked"}}, "subscriptions": [{"id": "sub_d4dMGksKltzqpR", "items": [{"price": {"id": "price_pro", "product": "prod_pro", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 2000, "intervalCount": 1}, "quantity": 1, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "active", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_cJ3oBgtIPxs7m5", "dueAt": null, "lines": [{"price": {"id": "price_pro", "product": "prod_pro", "lookupKey": null}, "amount": 2000, "quantity": 1, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 2000, "number": "UK6KHAW3-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 1, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_cJ3oBgtIPxs7m5", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_d4dMGksKltzqpR"}], "metadata": {"account_id": "locked"}, "trialEnd": null, "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_cUVSKcmo5sXLsV", "trialStart": null, "pauseReason": null, "cardFingerprint": "VTKhhy4yI6OfNWMh", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}]}', '9', '2026-12-21 12:04:56+00', 'false', NULL, NULL, '2027-01-21 12:14:56+00', '{sub_d4dmgkskltzqpr,in_cj3obgtipxs7m5,uk6khaw3-0001}', NULL, 'locked', NULL, NULL),
('cus_g0momvtf2gSxYc', NULL, NULL, '0', NULL, 'false', '2026-12-21 12:04:56+00', 'Stripe refused the API key: Invalid API Key provided.', NULL, '{}', NULL, NULL, NULL, NULL);

insert into inspector.decision_counts (hour, series_id, count) overriding system value values
('2026-12-21 12:00:00+00', '178901983541324', '1'),
('2026-12-21 12:00:00+00', '188349043234461', '2'),
('2026-12-21 12:00:00+00', '213741242736762', '2'),
('2026-12-21 12:00:00+00', '213809802733753', '2'),
('2026-12-21 12:00:00+00', '215738299847318', '2'),
('2026-12-21 12:00:00+00', '49177043752267', '4'),
('2026-12-21 12:00:00+00', '60397044182087', '2'),
('2026-12-21 12:00:00+00', '82264201667550', '3'),
('2026-12-21 12:00:00+00', '88780840064457', '1');

insert into inspector.decision_drops (hour, allows, denials) overriding system value values
('2026-12-21 12:00:00+00', '3', '1');

insert into inspector.decision_series (id, feature, gate, decided_by, allowed, reason, last_seen_at) overriding system value values
('178901983541324', 'export', 'button', 'product', 'false', 'granted', '2026-12-21 12:04:56+00'),
('188349043234461', 'sso', '', 'inspector', 'false', 'unknown_account', '2026-12-21 12:04:56+00'),
('213741242736762', 'export', '', 'inspector', 'false', 'unknown_account', '2026-12-21 12:04:56+00'),
('213809802733753', 'sso', '', 'inspector', 'true', 'granted', '2026-12-21 12:04:56+00'),
('215738299847318', 'sso', '', 'inspector', 'false', 'not_in_plan', '2026-12-21 12:04:56+00'),
('49177043752267', 'seats', '', 'inspector', 'true', 'granted', '2026-12-21 12:04:56+00'),
('60397044182087', 'seats', '', 'inspector', 'false', 'unknown_account', '2026-12-21 12:04:56+00'),
('82264201667550', 'export', '', 'inspector', 'true', 'granted', '2026-12-21 12:04:56+00'),
('88780840064457', 'export', '', 'inspector', 'false', 'not_in_plan', '2026-12-21 12:04:56+00');

insert into inspector.decisions (id, series_id, version, catalog_version, allowed, decided_by, account_id, feature, reason, message, gate, user_id, source, plan, usage, amount, limit_value, until) overriding system value values
('01a2987d-9240-7000-aca0-6796716ba61c', '82264201667550', '1', '1', 'true', 'inspector', 'paying', 'export', 'granted', 'Export CSV is available.', NULL, NULL, 'plan', 'team', NULL, NULL, NULL, NULL),
('01a2987d-9240-7000-af13-63119259ea3d', '178901983541324', '1', '1', 'false', 'product', 'locked', 'export', 'granted', 'Export CSV is available.', 'button', NULL, 'plan', 'pro', NULL, NULL, NULL, NULL),
('01a2987d-9240-7001-8647-f1944642a3bf', '213809802733753', '1', '1', 'true', 'inspector', 'paying', 'sso', 'granted', 'Single sign-on is available.', NULL, NULL, 'plan', 'team', NULL, NULL, NULL, NULL),
('01a2987d-9240-7002-97e7-682c688e3c63', '49177043752267', '1', '1', 'true', 'inspector', 'paying', 'seats', 'granted', 'Seats is available.', NULL, NULL, 'plan', 'team', NULL, NULL, '4', NULL),
('01a2987d-9240-7003-aa24-fc8097f709e1', '82264201667550', '1', '1', 'true', 'inspector', 'locked', 'export', 'granted', 'Export CSV is available.', NULL, NULL, 'plan', 'pro', NULL, NULL, NULL, NULL),
('01a2987d-9240-7004-af15-ef66fd1e5a09', '215738299847318', '1', '1', 'false', 'inspector', 'locked', 'sso', 'not_in_plan', 'Single sign-on needs Team. Your plan is Pro.', NULL, NULL, NULL, 'pro', NULL, NULL, NULL, NULL),
('01a2987d-9240-7005-824d-007bcab6a9b7', '49177043752267', '1', '1', 'true', 'inspector', 'locked', 'seats', 'granted', 'Seats is available.', NULL, NULL, 'plan', 'pro', NULL, NULL, '5', NULL),
('01a2987d-9240-7006-94ff-802a8ba34093', '82264201667550', '1', '1', 'true', 'inspector', 'trialling', 'export', 'granted', 'Export CSV is available.', NULL, NULL, 'trial', 'pro', NULL, NULL, NULL, '2027-01-04 13:04:56+00'),
('01a2987d-9240-7007-8198-52613d30c825', '215738299847318', '1', '1', 'false', 'inspector', 'trialling', 'sso', 'not_in_plan', 'Single sign-on needs Team. Your plan is Pro.', NULL, NULL, NULL, 'pro', NULL, NULL, NULL, NULL),
('01a2987d-9240-7008-ba2c-4e9fa7c9a227', '49177043752267', '1', '1', 'true', 'inspector', 'trialling', 'seats', 'granted', 'Seats is available.', NULL, NULL, 'trial', 'pro', NULL, NULL, '5', '2027-01-04 13:04:56+00'),
('01a2987d-9240-7009-9be6-f1504605ba99', '88780840064457', '2', '1', 'false', 'inspector', 'unlocked', 'export', 'not_in_plan', 'Export CSV needs Pro. Your plan is Free.', NULL, NULL, NULL, 'free', NULL, NULL, NULL, NULL),
('01a2987d-9240-700a-b5b8-58b1004d4ca5', '213809802733753', '2', '1', 'true', 'inspector', 'unlocked', 'sso', 'granted', 'Single sign-on is available.', NULL, NULL, 'override', 'free', NULL, NULL, NULL, '2026-12-28 12:04:56+00'),
('01a2987d-9240-700b-9808-5c907e0a04dc', '49177043752267', '2', '1', 'true', 'inspector', 'unlocked', 'seats', 'granted', 'Seats is available.', NULL, NULL, 'default', 'free', NULL, NULL, '1', NULL),
('01a2987d-9240-700c-a820-bf2a89f21bb5', '213741242736762', '0', '1', 'false', 'inspector', 'unread', 'export', 'unknown_account', 'This account could not be found.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
('01a2987d-9240-700d-8c22-466d819100ba', '188349043234461', '0', '1', 'false', 'inspector', 'unread', 'sso', 'unknown_account', 'This account could not be found.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
('01a2987d-9240-700e-9d48-ee4ba43415fd', '60397044182087', '0', '1', 'false', 'inspector', 'unread', 'seats', 'unknown_account', 'This account could not be found.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
('01a2987d-9240-700f-96c5-8e13f04be2ec', '213741242736762', '0', '1', 'false', 'inspector', 'unknown', 'export', 'unknown_account', 'This account could not be found.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
('01a2987d-9240-7010-86ad-ace3312ecaee', '188349043234461', '0', '1', 'false', 'inspector', 'unknown', 'sso', 'unknown_account', 'This account could not be found.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
('01a2987d-9240-7011-9714-97df6172b32d', '60397044182087', '0', '1', 'false', 'inspector', 'unknown', 'seats', 'unknown_account', 'This account could not be found.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

insert into inspector.entitlement_versions (account_id, version, catalog_version, status, timeline, sources, updated_at, cause) overriding system value values
('locked', '1', '1', 'active', '[{"plan": "pro", "until": null, "endsAt": null, "source": "plan", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 5, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "export": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "projects": {"limit": 20, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "plan", "gives": {"seats": 5, "export": true, "projects": 20, "dashboards": true}, "offer": {"key": "pro", "type": "plan"}, "until": null, "origin": "sub_d4dMGksKltzqpR"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": []}', '2026-12-21 12:04:56+00', '{"id": "evt_77LRGc58GgoTTz", "kind": "webhook"}'),
('paying', '1', '1', 'active', '[{"plan": "team", "until": null, "endsAt": null, "source": "plan", "features": {"sso": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "seats": {"limit": 4, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "export": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "projects": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "plan", "gives": {"sso": true, "seats": 4, "export": true, "projects": "unlimited", "dashboards": true}, "offer": {"key": "team", "type": "plan"}, "until": null, "origin": "sub_eVW4oqGAItH8eY"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": []}', '2026-12-21 12:04:56+00', '{"id": "evt_1KQseMLb0vXZd7", "kind": "webhook"}'),
('trialling', '1', '1', 'trialing', '[{"plan": "pro", "until": "2027-01-04T13:04:56.000Z", "endsAt": "2027-01-04T13:04:56.000Z", "source": "trial", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 5, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}, "export": {"limit": null, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}, "projects": {"limit": 20, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}, "dashboards": {"limit": null, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}}}, {"plan": "free", "until": null, "endsAt": null, "source": "default", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "trial_ended", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "trial", "gives": {"seats": 5, "export": true, "projects": 20, "dashboards": true}, "offer": {"key": "pro", "type": "plan"}, "until": "2027-01-04T13:04:56.000Z", "origin": "sub_70mmDJk2E3IwJP"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": [{"from": "2027-01-04T13:04:56.000Z", "until": null, "origin": "sub_70mmDJk2E3IwJP", "reason": "trial_ended", "features": ["dashboards", "export", "projects", "seats"]}]}', '2026-12-21 12:04:56+00', '{"id": "evt_AmXCU09LayNbWP", "kind": "webhook"}'),
('unlocked', '1', '1', NULL, '[{"plan": "free", "until": null, "endsAt": null, "source": "default", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": []}', '2026-12-21 12:04:56+00', '{"kind": "account", "actor": "key:admin"}'),
('unlocked', '2', '1', NULL, '[{"plan": "free", "until": null, "endsAt": "2026-12-28T12:04:56.000Z", "source": "default", "features": {"sso": {"limit": null, "until": "2026-12-28T12:04:56.000Z", "reason": "granted", "source": "override", "allowed": true}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}, {"plan": "free", "until": null, "endsAt": null, "source": "default", "features": {"sso": {"limit": null, "until": null, "reason": "override_expired", "source": null, "allowed": false}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "override", "gives": {"sso": true}, "offer": null, "until": "2026-12-28T12:04:56.000Z", "origin": "c8866cef-5be5-4b60-86e9-33f56397ac4a"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": [{"from": "2026-12-28T12:04:56.000Z", "until": null, "origin": "c8866cef-5be5-4b60-86e9-33f56397ac4a", "reason": "override_expired", "features": ["sso"]}]}', '2026-12-21 12:04:56+00', '{"id": "c8866cef-5be5-4b60-86e9-33f56397ac4a", "kind": "override", "actor": "key:admin"}');

insert into inspector.entitlements (account_id, version, catalog_version, status, timeline, sources, updated_at, remembered, plan, source, until, period_ends_at) overriding system value values
('locked', '1', '1', 'active', '[{"plan": "pro", "until": null, "endsAt": null, "source": "plan", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 5, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "export": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "projects": {"limit": 20, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "plan", "gives": {"seats": 5, "export": true, "projects": 20, "dashboards": true}, "offer": {"key": "pro", "type": "plan"}, "until": null, "origin": "sub_d4dMGksKltzqpR"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": []}', '2026-12-21 12:04:56+00', '{"sub_d4dMGksKltzqpR": [{"key": "pro", "type": "plan", "priceId": "price_pro", "quantity": 1}]}', 'pro', 'plan', NULL, NULL),
('paying', '1', '1', 'active', '[{"plan": "team", "until": null, "endsAt": null, "source": "plan", "features": {"sso": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "seats": {"limit": 4, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "export": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "projects": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "plan", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "plan", "gives": {"sso": true, "seats": 4, "export": true, "projects": "unlimited", "dashboards": true}, "offer": {"key": "team", "type": "plan"}, "until": null, "origin": "sub_eVW4oqGAItH8eY"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": []}', '2026-12-21 12:04:56+00', '{"sub_eVW4oqGAItH8eY": [{"key": "team", "type": "plan", "priceId": "price_team", "quantity": 4}]}', 'team', 'plan', NULL, NULL),
('trialling', '1', '1', 'trialing', '[{"plan": "pro", "until": "2027-01-04T13:04:56.000Z", "endsAt": "2027-01-04T13:04:56.000Z", "source": "trial", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 5, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}, "export": {"limit": null, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}, "projects": {"limit": 20, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}, "dashboards": {"limit": null, "until": "2027-01-04T13:04:56.000Z", "reason": "granted", "source": "trial", "allowed": true}}}, {"plan": "free", "until": null, "endsAt": null, "source": "default", "features": {"sso": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "trial_ended", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "trial", "gives": {"seats": 5, "export": true, "projects": 20, "dashboards": true}, "offer": {"key": "pro", "type": "plan"}, "until": "2027-01-04T13:04:56.000Z", "origin": "sub_70mmDJk2E3IwJP"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": [{"from": "2027-01-04T13:04:56.000Z", "until": null, "origin": "sub_70mmDJk2E3IwJP", "reason": "trial_ended", "features": ["dashboards", "export", "projects", "seats"]}]}', '2026-12-21 12:04:56+00', '{"sub_70mmDJk2E3IwJP": [{"key": "pro", "type": "plan", "priceId": "price_pro", "quantity": 1}]}', 'pro', 'trial', '2027-01-04 13:04:56+00', '2027-01-04 13:04:56+00'),
('unlocked', '2', '1', NULL, '[{"plan": "free", "until": null, "endsAt": "2026-12-28T12:04:56.000Z", "source": "default", "features": {"sso": {"limit": null, "until": "2026-12-28T12:04:56.000Z", "reason": "granted", "source": "override", "allowed": true}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}, {"plan": "free", "until": null, "endsAt": null, "source": "default", "features": {"sso": {"limit": null, "until": null, "reason": "override_expired", "source": null, "allowed": false}, "seats": {"limit": 1, "until": null, "reason": "granted", "source": "default", "allowed": true}, "export": {"limit": null, "until": null, "reason": "not_in_plan", "source": null, "allowed": false}, "projects": {"limit": 3, "until": null, "reason": "granted", "source": "default", "allowed": true}, "dashboards": {"limit": null, "until": null, "reason": "granted", "source": "default", "allowed": true}}}]', '{"blocks": [], "grants": [{"from": null, "kind": "override", "gives": {"sso": true}, "offer": null, "until": "2026-12-28T12:04:56.000Z", "origin": "c8866cef-5be5-4b60-86e9-33f56397ac4a"}, {"from": null, "kind": "default", "gives": {"seats": 1, "projects": 3, "dashboards": true}, "offer": {"key": "free", "type": "plan"}, "until": null, "origin": null}], "lapses": [{"from": "2026-12-28T12:04:56.000Z", "until": null, "origin": "c8866cef-5be5-4b60-86e9-33f56397ac4a", "reason": "override_expired", "features": ["sso"]}]}', '2026-12-21 12:04:56+00', '{}', 'free', 'default', NULL, '2026-12-28 12:04:56+00');

insert into inspector.event_attempts (id, event_id, at, trigger, actor, outcome, reason, duration_ms, next_retry_at, accounts) overriding system value values
('1', 'evt_1KQseMLb0vXZd7', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '204', NULL, '[{"after": 1, "before": 0, "account": "paying"}]'),
('10', 'evt_4KPHfE2eYynOUa', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '62', NULL, '[{"after": 1, "before": 0, "account": "locked"}]'),
('11', 'evt_77LRGc58GgoTTz', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '62', NULL, '[{"after": 1, "before": 0, "account": "locked"}]'),
('12', 'evt_fIMRNaTkhi3RQQ', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '62', NULL, '[{"after": 1, "before": 0, "account": "locked"}]'),
('13', 'evt_k4x7CXZa6MfgLW', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '85', NULL, '[{"after": 1, "before": 1, "account": "locked"}]'),
('14', 'evt_3qUO8QSDVyX2zX', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '158', NULL, '[{"after": 1, "before": 1, "account": "locked"}]'),
('15', 'evt_1KQseMLb0vXZd7', '2026-12-21 12:04:56+00', 'replay', 'key:admin', 'processed', NULL, '28', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('16', 'evt_WNmG5zy0r6ObWN', '2026-12-21 12:04:56+00', 'replay', 'key:admin', 'processed', NULL, '28', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('17', 'evt_XZN65gN0VYgrUl', '2026-12-21 12:04:56+00', 'replay', 'key:admin', 'processed', NULL, '28', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('18', 'evt_i8HxcX2AcE9db1', '2026-12-21 12:04:56+00', 'replay', 'key:admin', 'processed', NULL, '28', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('19', 'evt_sVwhAfw8yAO7OK', '2026-12-21 12:04:56+00', 'replay', 'key:admin', 'processed', NULL, '28', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('2', 'evt_sVwhAfw8yAO7OK', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '204', NULL, '[{"after": 1, "before": 0, "account": "paying"}]'),
('20', 'evt_DhDyAuenJJ8Npe', '2026-12-21 12:04:56+00', 'delivery', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '15', '2026-12-21 12:05:48.743+00', NULL),
('21', 'evt_rB8jakDgLxkEFK', '2026-12-21 12:04:56+00', 'delivery', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '15', '2026-12-21 12:05:48.743+00', NULL),
('22', 'evt_rfRDDq8DZ1ulqa', '2026-12-21 12:04:56+00', 'delivery', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '15', '2026-12-21 12:05:48.743+00', NULL),
('23', 'evt_HvBe6ihGhYsHHL', '2026-12-21 12:04:56+00', 'delivery', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '14', '2026-12-21 12:05:28.478+00', NULL),
('24', 'evt_GOftJuRUyPuWP1', '2026-12-21 12:04:56+00', 'delivery', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '15', '2026-12-21 12:05:34.539+00', NULL),
('25', 'evt_DhDyAuenJJ8Npe', '2026-12-21 12:04:56+00', 'retry', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '8', '2026-12-21 12:06:13.926+00', NULL),
('26', 'evt_rB8jakDgLxkEFK', '2026-12-21 12:04:56+00', 'retry', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '8', '2026-12-21 12:06:13.926+00', NULL),
('27', 'evt_rfRDDq8DZ1ulqa', '2026-12-21 12:04:56+00', 'retry', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '8', '2026-12-21 12:06:13.926+00', NULL),
('28', 'evt_HvBe6ihGhYsHHL', '2026-12-21 12:04:56+00', 'retry', NULL, 'failed', 'Stripe refused the API key: Invalid API Key provided.', '8', '2026-12-21 12:06:55.731+00', NULL),
('3', 'evt_WNmG5zy0r6ObWN', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '166', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('4', 'evt_i8HxcX2AcE9db1', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '166', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('5', 'evt_XZN65gN0VYgrUl', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '282', NULL, '[{"after": 1, "before": 1, "account": "paying"}]'),
('6', 'evt_AmXCU09LayNbWP', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '80', NULL, '[{"after": 1, "before": 0, "account": "trialling"}]'),
('7', 'evt_Y2YLYE8HIIda4O', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '80', NULL, '[{"after": 1, "before": 0, "account": "trialling"}]'),
('8', 'evt_liF9tNxVdQ6lcl', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '80', NULL, '[{"after": 1, "before": 0, "account": "trialling"}]'),
('9', 'evt_1Gv3LqrOkocB3B', '2026-12-21 12:04:56+00', 'delivery', NULL, 'processed', NULL, '137', NULL, '[{"after": 1, "before": 1, "account": "trialling"}]');

insert into inspector.events (id, "position", type, customer_id, object_id, client_reference, livemode, api_version, payload, origin, created_at, received_at, deliveries, status, reason, failure, attempts, next_retry_at, processed_at) overriding system value values
('evt_1Gv3LqrOkocB3B', '9', 'checkout.session.completed', 'cus_4OjCsm5Bh2nxKu', 'cs_test_O4beV2J5dzuUnU', NULL, 'false', '2026-12-16.endive', '{"id":"evt_1Gv3LqrOkocB3B","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cs_test_O4beV2J5dzuUnU","object":"checkout.session","amount_total":0,"client_reference_id":null,"created":1797854696,"currency":"usd","customer":"cus_4OjCsm5Bh2nxKu","customer_details":{"email":"trialling@example.com","name":null},"invoice":"in_ouQBYXNxeVU2OC","metadata":{},"payment_status":"no_payment_required","status":"complete","subscription":"sub_70mmDJk2E3IwJP","customer_account":null,"customer_email":null,"mode":"subscription","livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"checkout.session.completed"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_1KQseMLb0vXZd7', '2', 'customer.subscription.created', 'cus_F9U4OlHB2QanIC', 'sub_eVW4oqGAItH8eY', NULL, 'false', '2026-12-16.endive', '{"id":"evt_1KQseMLb0vXZd7","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_eVW4oqGAItH8eY","object":"subscription","billing_cycle_anchor":1797854696,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_F9U4OlHB2QanIC","days_until_due":null,"default_payment_method":"pm_eXlBiSlzEk9KPF","ended_at":null,"items":{"object":"list","data":[{"id":"si_K784Ife7VWDnFz","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1800533096,"price":{"id":"price_team","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_team","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":5000,"unit_amount_decimal":"5000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":4,"subscription":"sub_eVW4oqGAItH8eY","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_D59PXHsJurdfEN","metadata":{},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"incomplete","trial_end":null,"trial_start":null,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '2', NULL, '2026-12-21 12:04:56+00'),
('evt_3qUO8QSDVyX2zX', '14', 'checkout.session.completed', 'cus_cUVSKcmo5sXLsV', 'cs_test_hxeukkKsnUKnwu', NULL, 'false', '2026-12-16.endive', '{"id":"evt_3qUO8QSDVyX2zX","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cs_test_hxeukkKsnUKnwu","object":"checkout.session","amount_total":2000,"client_reference_id":null,"created":1797854696,"currency":"usd","customer":"cus_cUVSKcmo5sXLsV","customer_details":{"email":"locked@example.com","name":null},"invoice":"in_cJ3oBgtIPxs7m5","metadata":{},"payment_status":"paid","status":"complete","subscription":"sub_d4dMGksKltzqpR","customer_account":null,"customer_email":null,"mode":"subscription","livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"checkout.session.completed"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_4KPHfE2eYynOUa', '10', 'customer.created', 'cus_cUVSKcmo5sXLsV', 'cus_cUVSKcmo5sXLsV', NULL, 'false', '2026-12-16.endive', '{"id":"evt_4KPHfE2eYynOUa","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cus_cUVSKcmo5sXLsV","object":"customer","balance":0,"created":1797854696,"email":"locked@example.com","invoice_prefix":"UK6KHAW3","invoice_settings":{"default_payment_method":"pm_LMpZqDtPk8IKgM"},"metadata":{"account_id":"locked"},"name":null,"next_invoice_sequence":1,"address":null,"delinquent":false,"description":null,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_77LRGc58GgoTTz', '12', 'invoice.paid', 'cus_cUVSKcmo5sXLsV', 'in_cJ3oBgtIPxs7m5', NULL, 'false', '2026-12-16.endive', '{"id":"evt_77LRGc58GgoTTz","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"in_cJ3oBgtIPxs7m5","object":"invoice","amount_due":2000,"amount_paid":2000,"amount_remaining":0,"attempt_count":1,"attempted":true,"billing_reason":"subscription_create","collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_cUVSKcmo5sXLsV","customer_email":"locked@example.com","customer_name":null,"due_date":null,"hosted_invoice_url":"https://invoices.example.com/in_cJ3oBgtIPxs7m5","lines":{"object":"list","data":[{"id":"il_2i4tCN2cgrv4ue","object":"line_item","amount":2000,"currency":"usd","description":"1 × Pro","invoice":"in_cJ3oBgtIPxs7m5","parent":{"type":"subscription_item_details","subscription_item_details":{"proration":false,"subscription":"sub_d4dMGksKltzqpR","subscription_item":"si_PDtj2Fqcl0dZ2E"}},"period":{"start":1797854696,"end":1800533096},"pricing":{"type":"price_details","price_details":{"price":"price_pro","product":"prod_pro"},"unit_amount_decimal":"2000"},"quantity":1,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"next_payment_attempt":null,"number":"UK6KHAW3-0001","parent":{"type":"subscription_details","subscription_details":{"metadata":{"account_id":"locked"},"subscription":"sub_d4dMGksKltzqpR"}},"period_end":1797854696,"period_start":1797854696,"status":"paid","status_transitions":{"finalized_at":1797854696,"marked_uncollectible_at":null,"paid_at":1797854696,"voided_at":null},"subtotal":2000,"total":2000,"amount_overpaid":0,"customer_account":null,"description":null,"discounts":[],"last_finalization_error":null,"metadata":{},"post_payment_credit_notes_amount":0,"pre_payment_credit_notes_amount":0,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"invoice.paid"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_AmXCU09LayNbWP', '8', 'invoice.paid', 'cus_4OjCsm5Bh2nxKu', 'in_ouQBYXNxeVU2OC', NULL, 'false', '2026-12-16.endive', '{"id":"evt_AmXCU09LayNbWP","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"in_ouQBYXNxeVU2OC","object":"invoice","amount_due":0,"amount_paid":0,"amount_remaining":0,"attempt_count":0,"attempted":true,"billing_reason":"subscription_create","collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_4OjCsm5Bh2nxKu","customer_email":"trialling@example.com","customer_name":null,"due_date":null,"hosted_invoice_url":"https://invoices.example.com/in_ouQBYXNxeVU2OC","lines":{"object":"list","data":[{"id":"il_dcauMu2RF0VSnJ","object":"line_item","amount":0,"currency":"usd","description":"1 × Pro","invoice":"in_ouQBYXNxeVU2OC","parent":{"type":"subscription_item_details","subscription_item_details":{"proration":false,"subscription":"sub_70mmDJk2E3IwJP","subscription_item":"si_f8dnfT6PuSuzbC"}},"period":{"start":1797854696,"end":1799064296},"pricing":{"type":"price_details","price_details":{"price":"price_pro","product":"prod_pro"},"unit_amount_decimal":"2000"},"quantity":1,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"next_payment_attempt":null,"number":"AAPCZMSO-0001","parent":{"type":"subscription_details","subscription_details":{"metadata":{},"subscription":"sub_70mmDJk2E3IwJP"}},"period_end":1797854696,"period_start":1797854696,"status":"paid","status_transitions":{"finalized_at":1797854696,"marked_uncollectible_at":null,"paid_at":1797854696,"voided_at":null},"subtotal":0,"total":0,"amount_overpaid":0,"customer_account":null,"description":null,"discounts":[],"last_finalization_error":null,"metadata":{},"post_payment_credit_notes_amount":0,"pre_payment_credit_notes_amount":0,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"invoice.paid"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_DhDyAuenJJ8Npe', '17', 'customer.subscription.created', 'cus_g0momvtf2gSxYc', 'sub_Gf0FzQIfkIhzg4', NULL, 'false', '2026-12-16.endive', '{"id":"evt_DhDyAuenJJ8Npe","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_Gf0FzQIfkIhzg4","object":"subscription","billing_cycle_anchor":1797854696,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_g0momvtf2gSxYc","days_until_due":null,"default_payment_method":"pm_AkBWGCN62P3dAI","ended_at":null,"items":{"object":"list","data":[{"id":"si_eGTNzVPw4Pnx5d","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1800533096,"price":{"id":"price_pro","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_pro","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":2000,"unit_amount_decimal":"2000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":1,"subscription":"sub_Gf0FzQIfkIhzg4","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_izGxPeInSkbfnG","metadata":{},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"incomplete","trial_end":null,"trial_start":null,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'failed', 'Stripe refused the API key: Invalid API Key provided.', 'bad_key', '2', '2026-12-21 12:06:13.926+00', NULL),
('evt_GOftJuRUyPuWP1', '20', 'checkout.session.completed', 'cus_g0momvtf2gSxYc', 'cs_test_kdf1toEbCAJ5Aa', NULL, 'false', '2026-12-16.endive', '{"id":"evt_GOftJuRUyPuWP1","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cs_test_kdf1toEbCAJ5Aa","object":"checkout.session","amount_total":2000,"client_reference_id":null,"created":1797854696,"currency":"usd","customer":"cus_g0momvtf2gSxYc","customer_details":{"email":"unread@example.com","name":null},"invoice":"in_izGxPeInSkbfnG","metadata":{},"payment_status":"paid","status":"complete","subscription":"sub_Gf0FzQIfkIhzg4","customer_account":null,"customer_email":null,"mode":"subscription","livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"checkout.session.completed"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'failed', 'Stripe refused the API key: Invalid API Key provided.', 'bad_key', '1', '2026-12-21 12:05:34.539+00', NULL),
('evt_HvBe6ihGhYsHHL', '19', 'customer.subscription.updated', 'cus_g0momvtf2gSxYc', 'sub_Gf0FzQIfkIhzg4', NULL, 'false', '2026-12-16.endive', '{"id":"evt_HvBe6ihGhYsHHL","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_Gf0FzQIfkIhzg4","object":"subscription","billing_cycle_anchor":1797854696,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_g0momvtf2gSxYc","days_until_due":null,"default_payment_method":"pm_AkBWGCN62P3dAI","ended_at":null,"items":{"object":"list","data":[{"id":"si_eGTNzVPw4Pnx5d","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1800533096,"price":{"id":"price_pro","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_pro","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":2000,"unit_amount_decimal":"2000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":1,"subscription":"sub_Gf0FzQIfkIhzg4","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_izGxPeInSkbfnG","metadata":{},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"active","trial_end":null,"trial_start":null,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false},"previous_attributes":{"status":"incomplete"}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.updated"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'failed', 'Stripe refused the API key: Invalid API Key provided.', 'bad_key', '2', '2026-12-21 12:06:55.731+00', NULL),
('evt_WNmG5zy0r6ObWN', '3', 'invoice.paid', 'cus_F9U4OlHB2QanIC', 'in_D59PXHsJurdfEN', NULL, 'false', '2026-12-16.endive', '{"id":"evt_WNmG5zy0r6ObWN","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"in_D59PXHsJurdfEN","object":"invoice","amount_due":20000,"amount_paid":20000,"amount_remaining":0,"attempt_count":1,"attempted":true,"billing_reason":"subscription_create","collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_F9U4OlHB2QanIC","customer_email":"paying@example.com","customer_name":null,"due_date":null,"hosted_invoice_url":"https://invoices.example.com/in_D59PXHsJurdfEN","lines":{"object":"list","data":[{"id":"il_xr0B1zKir5Frnn","object":"line_item","amount":20000,"currency":"usd","description":"4 × Team","invoice":"in_D59PXHsJurdfEN","parent":{"type":"subscription_item_details","subscription_item_details":{"proration":false,"subscription":"sub_eVW4oqGAItH8eY","subscription_item":"si_K784Ife7VWDnFz"}},"period":{"start":1797854696,"end":1800533096},"pricing":{"type":"price_details","price_details":{"price":"price_team","product":"prod_team"},"unit_amount_decimal":"5000"},"quantity":4,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"next_payment_attempt":null,"number":"GUPV72RI-0001","parent":{"type":"subscription_details","subscription_details":{"metadata":{},"subscription":"sub_eVW4oqGAItH8eY"}},"period_end":1797854696,"period_start":1797854696,"status":"paid","status_transitions":{"finalized_at":1797854696,"marked_uncollectible_at":null,"paid_at":1797854696,"voided_at":null},"subtotal":20000,"total":20000,"amount_overpaid":0,"customer_account":null,"description":null,"discounts":[],"last_finalization_error":null,"metadata":{},"post_payment_credit_notes_amount":0,"pre_payment_credit_notes_amount":0,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"invoice.paid"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '2', NULL, '2026-12-21 12:04:56+00'),
('evt_XZN65gN0VYgrUl', '5', 'checkout.session.completed', 'cus_F9U4OlHB2QanIC', 'cs_test_41Ofendfx1rv1p', NULL, 'false', '2026-12-16.endive', '{"id":"evt_XZN65gN0VYgrUl","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cs_test_41Ofendfx1rv1p","object":"checkout.session","amount_total":20000,"client_reference_id":null,"created":1797854696,"currency":"usd","customer":"cus_F9U4OlHB2QanIC","customer_details":{"email":"paying@example.com","name":null},"invoice":"in_D59PXHsJurdfEN","metadata":{},"payment_status":"paid","status":"complete","subscription":"sub_eVW4oqGAItH8eY","customer_account":null,"customer_email":null,"mode":"subscription","livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"checkout.session.completed"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '2', NULL, '2026-12-21 12:04:56+00'),
('evt_Y2YLYE8HIIda4O', '7', 'customer.subscription.created', 'cus_4OjCsm5Bh2nxKu', 'sub_70mmDJk2E3IwJP', NULL, 'false', '2026-12-16.endive', '{"id":"evt_Y2YLYE8HIIda4O","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_70mmDJk2E3IwJP","object":"subscription","billing_cycle_anchor":1799064296,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_4OjCsm5Bh2nxKu","days_until_due":null,"default_payment_method":"pm_qcTbRC8we2ba99","ended_at":null,"items":{"object":"list","data":[{"id":"si_f8dnfT6PuSuzbC","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1799064296,"price":{"id":"price_pro","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_pro","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":2000,"unit_amount_decimal":"2000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":1,"subscription":"sub_70mmDJk2E3IwJP","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_ouQBYXNxeVU2OC","metadata":{},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"trialing","trial_end":1799064296,"trial_start":1797854696,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_fIMRNaTkhi3RQQ', '11', 'customer.subscription.created', 'cus_cUVSKcmo5sXLsV', 'sub_d4dMGksKltzqpR', NULL, 'false', '2026-12-16.endive', '{"id":"evt_fIMRNaTkhi3RQQ","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_d4dMGksKltzqpR","object":"subscription","billing_cycle_anchor":1797854696,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_cUVSKcmo5sXLsV","days_until_due":null,"default_payment_method":"pm_LMpZqDtPk8IKgM","ended_at":null,"items":{"object":"list","data":[{"id":"si_PDtj2Fqcl0dZ2E","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1800533096,"price":{"id":"price_pro","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_pro","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":2000,"unit_amount_decimal":"2000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":1,"subscription":"sub_d4dMGksKltzqpR","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_cJ3oBgtIPxs7m5","metadata":{"account_id":"locked"},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"incomplete","trial_end":null,"trial_start":null,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_i8HxcX2AcE9db1', '4', 'customer.subscription.updated', 'cus_F9U4OlHB2QanIC', 'sub_eVW4oqGAItH8eY', NULL, 'false', '2026-12-16.endive', '{"id":"evt_i8HxcX2AcE9db1","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_eVW4oqGAItH8eY","object":"subscription","billing_cycle_anchor":1797854696,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_F9U4OlHB2QanIC","days_until_due":null,"default_payment_method":"pm_eXlBiSlzEk9KPF","ended_at":null,"items":{"object":"list","data":[{"id":"si_K784Ife7VWDnFz","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1800533096,"price":{"id":"price_team","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_team","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":5000,"unit_amount_decimal":"5000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":4,"subscription":"sub_eVW4oqGAItH8eY","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_D59PXHsJurdfEN","metadata":{},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"active","trial_end":null,"trial_start":null,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false},"previous_attributes":{"status":"incomplete"}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.updated"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '2', NULL, '2026-12-21 12:04:56+00'),
('evt_k4x7CXZa6MfgLW', '13', 'customer.subscription.updated', 'cus_cUVSKcmo5sXLsV', 'sub_d4dMGksKltzqpR', NULL, 'false', '2026-12-16.endive', '{"id":"evt_k4x7CXZa6MfgLW","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"sub_d4dMGksKltzqpR","object":"subscription","billing_cycle_anchor":1797854696,"billing_mode":{"flexible":{},"type":"flexible"},"cancel_at":null,"cancel_at_period_end":false,"canceled_at":null,"cancellation_details":null,"collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_cUVSKcmo5sXLsV","days_until_due":null,"default_payment_method":"pm_LMpZqDtPk8IKgM","ended_at":null,"items":{"object":"list","data":[{"id":"si_PDtj2Fqcl0dZ2E","object":"subscription_item","created":1797854696,"current_period_start":1797854696,"current_period_end":1800533096,"price":{"id":"price_pro","object":"price","active":true,"created":1797854696,"currency":"usd","lookup_key":null,"metadata":{},"nickname":null,"product":"prod_pro","recurring":{"interval":"month","interval_count":1,"meter":null,"trial_period_days":null,"usage_type":"licensed"},"unit_amount":2000,"unit_amount_decimal":"2000","billing_scheme":"per_unit","tiers_mode":null,"type":"recurring","livemode":false},"quantity":1,"subscription":"sub_d4dMGksKltzqpR","current_trial":null,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"latest_invoice":"in_cJ3oBgtIPxs7m5","metadata":{"account_id":"locked"},"pause_collection":null,"pending_update":null,"start_date":1797854696,"status":"active","trial_end":null,"trial_start":null,"customer_account":null,"default_source":null,"description":null,"discounts":[],"schedule":null,"test_clock":null,"trial_settings":{"end_behavior":{"missing_payment_method":"create_invoice"}},"livemode":false},"previous_attributes":{"status":"incomplete"}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.subscription.updated"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_liF9tNxVdQ6lcl', '6', 'customer.created', 'cus_4OjCsm5Bh2nxKu', 'cus_4OjCsm5Bh2nxKu', NULL, 'false', '2026-12-16.endive', '{"id":"evt_liF9tNxVdQ6lcl","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cus_4OjCsm5Bh2nxKu","object":"customer","balance":0,"created":1797854696,"email":"trialling@example.com","invoice_prefix":"AAPCZMSO","invoice_settings":{"default_payment_method":"pm_qcTbRC8we2ba99"},"metadata":{"account_id":"trialling"},"name":null,"next_invoice_sequence":1,"address":null,"delinquent":false,"description":null,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '1', NULL, '2026-12-21 12:04:56+00'),
('evt_rB8jakDgLxkEFK', '16', 'customer.created', 'cus_g0momvtf2gSxYc', 'cus_g0momvtf2gSxYc', NULL, 'false', '2026-12-16.endive', '{"id":"evt_rB8jakDgLxkEFK","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cus_g0momvtf2gSxYc","object":"customer","balance":0,"created":1797854696,"email":"unread@example.com","invoice_prefix":"9EBM3V25","invoice_settings":{"default_payment_method":"pm_AkBWGCN62P3dAI"},"metadata":{"account_id":"unread"},"name":null,"next_invoice_sequence":1,"address":null,"delinquent":false,"description":null,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'failed', 'Stripe refused the API key: Invalid API Key provided.', 'bad_key', '2', '2026-12-21 12:06:13.926+00', NULL),
('evt_rfRDDq8DZ1ulqa', '18', 'invoice.paid', 'cus_g0momvtf2gSxYc', 'in_izGxPeInSkbfnG', NULL, 'false', '2026-12-16.endive', '{"id":"evt_rfRDDq8DZ1ulqa","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"in_izGxPeInSkbfnG","object":"invoice","amount_due":2000,"amount_paid":2000,"amount_remaining":0,"attempt_count":1,"attempted":true,"billing_reason":"subscription_create","collection_method":"charge_automatically","created":1797854696,"currency":"usd","customer":"cus_g0momvtf2gSxYc","customer_email":"unread@example.com","customer_name":null,"due_date":null,"hosted_invoice_url":"https://invoices.example.com/in_izGxPeInSkbfnG","lines":{"object":"list","data":[{"id":"il_Gx74a7fJ1LNkmX","object":"line_item","amount":2000,"currency":"usd","description":"1 × Pro","invoice":"in_izGxPeInSkbfnG","parent":{"type":"subscription_item_details","subscription_item_details":{"proration":false,"subscription":"sub_Gf0FzQIfkIhzg4","subscription_item":"si_eGTNzVPw4Pnx5d"}},"period":{"start":1797854696,"end":1800533096},"pricing":{"type":"price_details","price_details":{"price":"price_pro","product":"prod_pro"},"unit_amount_decimal":"2000"},"quantity":1,"discounts":[],"metadata":{},"livemode":false}],"has_more":false,"total_count":1},"next_payment_attempt":null,"number":"9EBM3V25-0001","parent":{"type":"subscription_details","subscription_details":{"metadata":{},"subscription":"sub_Gf0FzQIfkIhzg4"}},"period_end":1797854696,"period_start":1797854696,"status":"paid","status_transitions":{"finalized_at":1797854696,"marked_uncollectible_at":null,"paid_at":1797854696,"voided_at":null},"subtotal":2000,"total":2000,"amount_overpaid":0,"customer_account":null,"description":null,"discounts":[],"last_finalization_error":null,"metadata":{},"post_payment_credit_notes_amount":0,"pre_payment_credit_notes_amount":0,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"invoice.paid"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'failed', 'Stripe refused the API key: Invalid API Key provided.', 'bad_key', '2', '2026-12-21 12:06:13.926+00', NULL),
('evt_sVwhAfw8yAO7OK', '1', 'customer.created', 'cus_F9U4OlHB2QanIC', 'cus_F9U4OlHB2QanIC', NULL, 'false', '2026-12-16.endive', '{"id":"evt_sVwhAfw8yAO7OK","object":"event","api_version":"2026-12-16.endive","created":1797854696,"data":{"object":{"id":"cus_F9U4OlHB2QanIC","object":"customer","balance":0,"created":1797854696,"email":"paying@example.com","invoice_prefix":"GUPV72RI","invoice_settings":{"default_payment_method":"pm_eXlBiSlzEk9KPF"},"metadata":{"account_id":"paying"},"name":null,"next_invoice_sequence":1,"address":null,"delinquent":false,"description":null,"test_clock":null,"livemode":false}},"livemode":false,"pending_webhooks":1,"request":{"id":null,"idempotency_key":null},"type":"customer.created"}', 'webhook', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '1', 'processed', NULL, NULL, '2', NULL, '2026-12-21 12:04:56+00');

insert into inspector.findings (id, account_id, kind, subject, summary, "values", revenue, status, first_seen_at, last_seen_at, resolved_at, harm, note, acknowledged_by, snoozed_until) overriding system value values
('11e380f3-5ccd-4a14-a765-6b845d88090f', 'locked', 'paid_but_locked', '', 'The customer pays for Pro, but the product gives no paid access.', '{"record": {"plan": "pro", "source": "plan"}, "stripe": {"plan": "pro", "status": "active", "quantity": 1}, "product": {"plan": "free", "status": null, "quantity": null}}', '{"usd": 2000}', 'open', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', NULL, '20000000002000', NULL, NULL, NULL),
('85bcd6a3-c09b-4c12-be78-fa8fd7d84c95', 'locked', 'gate_disagrees', 'export button', 'The button gate denied Export CSV to a paying account.', '{"record": {"plan": "pro", "reason": "granted", "source": "plan", "allowed": true}, "product": {"gate": "button", "allowed": false, "feature": "export", "decisionId": "01a2987d-9240-7000-af13-63119259ea3d"}}', '{"usd": 2000}', 'open', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', NULL, '18000000002000', NULL, NULL, NULL);

insert into inspector.gate_answers (account_id, subject, feature, at, allowed, usage, amount, disagreement, raise_at) overriding system value values
('locked', 'export button', 'export', '2026-12-21 12:04:56+00', 'false', NULL, NULL, '{"values": {"record": {"plan": "pro", "reason": "granted", "source": "plan", "allowed": true}, "product": {"gate": "button", "allowed": false, "feature": "export", "decisionId": "01a2987d-9240-7000-af13-63119259ea3d"}}, "summary": "The button gate denied Export CSV to a paying account."}', NULL);

insert into inspector.held_downgrades (account_id, held_at) overriding system value values
('locked', '2026-12-21 12:04:56+00');

insert into inspector.installation (key, value) overriding system value values
('outgoing.webhook_alerts', '{"is": {"at": "2026-12-21T12:04:56.000Z", "fault": "It answered 503."}}'),
('product.rows-in-doubt', '{"is": false}'),
('product.size', E'{"is": {"at": 1797854696000, "table": "(select id as account_id, email, stripe_customer_id, plan, status,\\n  quantity, projects as usage_projects from users) as product", "accounts": 3}}'),
('secret.auth', '{"is": "jdx6ET+CEAbLKLZsM14AeUSbBwl4IE03LpKqtTzneBw="}');

insert into inspector.links (customer_id, account_id, source, subscription_ids) overriding system value values
('cus_4OjCsm5Bh2nxKu', 'trialling', 'product', '{sub_70mmDJk2E3IwJP}'),
('cus_F9U4OlHB2QanIC', 'paying', 'product', '{sub_eVW4oqGAItH8eY}'),
('cus_cUVSKcmo5sXLsV', 'locked', 'subscription_metadata', '{sub_d4dMGksKltzqpR}');

insert into inspector.migrations (id, hash, created_at) overriding system value values
('1', '919c62b13449df36f1e05347c66fe0a9da2e06840d258f475674d165bf28ab83', '1797811200000'),
('2', '0b891aca04fd11ea3c3fe96033f7b3c6f5a905877b3e74258403527e30566a01', '1797811201000'),
('3', 'b1abceec0fb5249e07ad63f8d31379e79fc96e1c2f059f8517270b9936c670ab', '1797811202000'),
('4', '9046187fc198b208c155417f50ad89ea4d62988a74f3072641f67854e384b978', '1797811203000'),
('5', '77258becae89ae6d41b62611268b0de2d2bc18be409a1aa6df3cdf40a9635a03', '1797811204000'),
('6', 'b6716e5aff11646654b4a1f3873ce7340b31f884420676e060faed5d20458ad3', '1797811205000'),
('7', '7e88e568fd57d400877364bf0759feb11928649f2c3fe3a6c83a7e14056073f3', '1797811206000'),
('8', 'dbea80e78748d4eadc6fafe763feb16a354290d7e092f9c128fb8c61db87575a', '1797847233309');

insert into inspector.notes (id, account_id, body, author, created_at) overriding system value values
('1', 'locked', E'Wrote in:
"I paid; it''s locked" \\ 鍵', 'cli', '2026-12-21 12:04:56+00');

insert into inspector.one_time_links (hash, person_id, expires_at) overriding system value values
('62649427d0b052960da2036cd8dfa64cd455df377a2235c779af78cab51748bf', 'b1748411-2227-463c-8dbe-b24517e93297', '2026-12-22 12:04:56+00');

insert into inspector.outbox (id, channel, payload, created_at, attempts, due_at) overriding system value values
('msg_c5eb199e2d0048a9a2b2735900e93c5f', 'webhook_alerts', '{"at": "2026-12-21T12:04:56.000Z", "kind": "payer_locked_out", "count": 1, "troubles": [{"detail": "The customer pays for Pro, but the product gives no paid access.", "accountId": "locked"}]}', '2026-12-21 12:04:56+00', '1', '2026-12-21 12:04:59.589+00');

insert into inspector.overrides (id, account_id, effect, reason, ticket, starts_at, expires_at, finding_id, supersedes_id, batch_id, created_by, created_at, creator_role, creator_person_id, creator_key_id, request_key, request_digest, why_approval, approved_at, approved_by, ended_at, ended_by, ending, end_reason) overriding system value values
('c8866cef-5be5-4b60-86e9-33f56397ac4a', 'unlocked', '{"type": "feature", "feature": "sso"}', 'A pilot', NULL, '2026-12-21 12:04:56+00', '2026-12-28 12:04:56+00', NULL, NULL, NULL, 'key:admin', '2026-12-21 12:04:56+00', 'admin', NULL, '7a2b1ee4-41a6-4281-8ecb-941aa2a92e90', NULL, NULL, NULL, '2026-12-21 12:04:56+00', NULL, NULL, NULL, NULL, NULL);

insert into inspector.product_deliveries (id, event_id, at, actor, warning, accepted, http_status, answer, duration_ms, "row") overriding system value values
('1', 'evt_77LRGc58GgoTTz', '2026-12-21 12:04:56+00', 'key:admin', NULL, 'true', '200', '{"received":true}', '4', '{"state": "wrong", "summary": "The customer pays for Pro, but the product gives no paid access."}');

insert into inspector.rejected_deliveries (hour, cause, count, last_at) overriding system value values
('2026-12-21 12:00:00+00', 'no_signature', '1', '2026-12-21 12:04:56+00');

insert into inspector.replay_items (replay_id, subject, event_ids, outcome, reason, changed, accounts) overriding system value values
('1', 'cus_F9U4OlHB2QanIC', '{evt_sVwhAfw8yAO7OK,evt_WNmG5zy0r6ObWN,evt_i8HxcX2AcE9db1,evt_XZN65gN0VYgrUl,evt_1KQseMLb0vXZd7}', 'processed', NULL, 'false', '[{"after": {"plan": "team", "until": null, "source": "plan", "planName": "Team"}, "before": {"plan": "team", "until": null, "source": "plan", "planName": "Team"}, "account": "paying", "changed": false, "features": []}]');

insert into inspector.replays (id, actor, description, status, events, skipped, customers, done, failed, changed, started_at, ended_at) overriding system value values
('1', 'key:admin', 'Account paying', 'complete', '5', '0', '1', '1', '0', '0', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00');

insert into inspector.scans (id, "position", kind, trigger, requested_by, status, phase, cursor, read_sequence, since, problems, has_linked_product, has_listed_subscriptions, has_gaps, failures_in_a_row, subscriptions, customers, customers_expected, mended, product_rows, requested_at, started_at, finished_at, holder, held_until) overriding system value values
('a9ded4b2-2030-46fc-a97c-d914947c70d5', '1', 'import', 'request', 'cli', 'running', 'customers', NULL, '16', NULL, '{}', 'false', 'true', 'false', '0', '4', '0', '0', '0', '0', '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', NULL, NULL, NULL);

insert into inspector.sightings (scan_id, customer_id, object_id, seen) overriding system value values
('a9ded4b2-2030-46fc-a97c-d914947c70d5', 'cus_4OjCsm5Bh2nxKu', 'sub_70mmDJk2E3IwJP', '{"type": "subscription", "facts": {"id": "sub_70mmDJk2E3IwJP", "items": [{"price": {"id": "price_pro", "product": "prod_pro", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 2000, "intervalCount": 1}, "quantity": 1, "periodEnd": "2027-01-04T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "trialing", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_ouQBYXNxeVU2OC", "dueAt": null, "lines": [{"price": {"id": "price_pro", "product": "prod_pro", "lookupKey": null}, "amount": 0, "quantity": 1, "periodEnd": "2027-01-04T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 0, "number": "AAPCZMSO-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 0, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_ouQBYXNxeVU2OC", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_70mmDJk2E3IwJP"}], "metadata": {}, "trialEnd": "2027-01-04T12:04:56.000Z", "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_4OjCsm5Bh2nxKu", "trialStart": "2026-12-21T12:04:56.000Z", "pauseReason": null, "cardFingerprint": "xG0UKydT0d2myBes", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}, "customer": {"id": "cus_4OjCsm5Bh2nxKu", "name": null, "email": "trialling@example.com", "state": "present", "metadata": {"account_id": "trialling"}}, "hasMoreItems": false}'),
('a9ded4b2-2030-46fc-a97c-d914947c70d5', 'cus_F9U4OlHB2QanIC', 'sub_eVW4oqGAItH8eY', '{"type": "subscription", "facts": {"id": "sub_eVW4oqGAItH8eY", "items": [{"price": {"id": "price_team", "product": "prod_team", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 5000, "intervalCount": 1}, "quantity": 4, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "active", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_D59PXHsJurdfEN", "dueAt": null, "lines": [{"price": {"id": "price_team", "product": "prod_team", "lookupKey": null}, "amount": 20000, "quantity": 4, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 20000, "number": "GUPV72RI-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 1, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_D59PXHsJurdfEN", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_eVW4oqGAItH8eY"}], "metadata": {}, "trialEnd": null, "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_F9U4OlHB2QanIC", "trialStart": null, "pauseReason": null, "cardFingerprint": "9jZ7G3crEziOIfxv", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}, "customer": {"id": "cus_F9U4OlHB2QanIC", "name": null, "email": "paying@example.com", "state": "present", "metadata": {"account_id": "paying"}}, "hasMoreItems": false}'),
('a9ded4b2-2030-46fc-a97c-d914947c70d5', 'cus_cUVSKcmo5sXLsV', 'sub_d4dMGksKltzqpR', '{"type": "subscription", "facts": {"id": "sub_d4dMGksKltzqpR", "items": [{"price": {"id": "price_pro", "product": "prod_pro", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 2000, "intervalCount": 1}, "quantity": 1, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "active", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_cJ3oBgtIPxs7m5", "dueAt": null, "lines": [{"price": {"id": "price_pro", "product": "prod_pro", "lookupKey": null}, "amount": 2000, "quantity": 1, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 2000, "number": "UK6KHAW3-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 1, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_cJ3oBgtIPxs7m5", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_d4dMGksKltzqpR"}], "metadata": {"account_id": "locked"}, "trialEnd": null, "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_cUVSKcmo5sXLsV", "trialStart": null, "pauseReason": null, "cardFingerprint": "VTKhhy4yI6OfNWMh", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}, "customer": {"id": "cus_cUVSKcmo5sXLsV", "name": null, "email": "locked@example.com", "state": "present", "metadata": {"account_id": "locked"}}, "hasMoreItems": false}'),
('a9ded4b2-2030-46fc-a97c-d914947c70d5', 'cus_g0momvtf2gSxYc', 'sub_Gf0FzQIfkIhzg4', '{"type": "subscription", "facts": {"id": "sub_Gf0FzQIfkIhzg4", "items": [{"price": {"id": "price_pro", "product": "prod_pro", "currency": "usd", "interval": "month", "lookupKey": null, "unitAmount": 2000, "intervalCount": 1}, "quantity": 1, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "status": "active", "endedAt": null, "cancelAt": null, "invoices": [{"id": "in_izGxPeInSkbfnG", "dueAt": null, "lines": [{"price": {"id": "price_pro", "product": "prod_pro", "lookupKey": null}, "amount": 2000, "quantity": 1, "periodEnd": "2027-01-21T12:04:56.000Z", "periodStart": "2026-12-21T12:04:56.000Z"}], "total": 2000, "number": "9EBM3V25-0001", "paidAt": "2026-12-21T12:04:56.000Z", "reason": "subscription_create", "refund": null, "status": "paid", "dispute": null, "attempts": 1, "currency": "usd", "createdAt": "2026-12-21T12:04:56.000Z", "paymentUrl": "https://invoices.example.com/in_izGxPeInSkbfnG", "finalizedAt": "2026-12-21T12:04:56.000Z", "nextAttemptAt": null, "subscriptionId": "sub_Gf0FzQIfkIhzg4"}], "metadata": {}, "trialEnd": null, "createdAt": "2026-12-21T12:04:56.000Z", "customerId": "cus_g0momvtf2gSxYc", "trialStart": null, "pauseReason": null, "cardFingerprint": "RrYxMNVINaRU7HZ2", "hasPendingUpdate": false, "pausedCollection": null, "cancellationReason": null}, "customer": {"id": "cus_g0momvtf2gSxYc", "name": null, "email": "unread@example.com", "state": "present", "metadata": {"account_id": "unread"}}, "hasMoreItems": false}');

insert into inspector.sign_in_challenges (id, identifier, value, expires_at, created_at, updated_at) overriding system value values
('HDN34hiOYcWaia5EabAhhJYBqTUxFAx8', '2fa-attempts-2fa-7k-rlOXXCilNm5cJBScq', '0', '2026-12-21 12:15:02.634+00', '2026-12-21 12:05:02.637+00', '2026-12-21 12:05:02.637+00'),
('xPAVOeasN8OhRHh9RJ9NZANdymyhbyRv', '2fa-7k-rlOXXCilNm5cJBScq', '82aa252c-e33b-4d51-af1e-1375b24f1064', '2026-12-21 12:15:02.634+00', '2026-12-21 12:05:02.634+00', '2026-12-21 12:05:02.634+00');

insert into inspector.staff (id, name, email, email_verified, image, two_factor_enabled, role, disabled_at, last_sign_in_at, created_at, updated_at) overriding system value values
('82aa252c-e33b-4d51-af1e-1375b24f1064', 'admin@example.com', 'admin@example.com', 'true', NULL, 'true', 'admin', NULL, '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00', '2026-12-21 12:05:02.439+00'),
('b1748411-2227-463c-8dbe-b24517e93297', 'new@example.com', 'new@example.com', 'true', NULL, 'false', 'support', NULL, NULL, '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00');

insert into inspector.staff_authenticators (id, user_id, secret, backup_codes, verified, failed_verification_count, locked_until) overriding system value values
('FFXXcZMCW2ltSa1Jc5xEpmbgNi656mR7', '82aa252c-e33b-4d51-af1e-1375b24f1064', '9f8cee6944c29c4976d7d2469d2a846caf3b1c4a2bad4e723b6d82344567f4c6071752f1e45ac181148815885c4782847aac7ca59b2b87c8752eff430978932b31f7e99edafd37b0', '3b94c1e92af7306981d7d170d550540092d6aecc073783970e15504f8960d369de7ca862b8dfdf0ad2e6cd8d218145f55adb87abce39f18ad0faa8f92ac9fe18126afba4eb3c4f92cb2280e64f8381d1a819cf3b4c7543f79362e8c1550ad56a9101982402c24b1f6b249f2020c27bb744e856ebe535f26b73c0c386e050b1eeca40fd289ec3207ea46d8744cf993c2715eeee2e6288ebd530443e18d70c120cdd79142d01f3b69ef23cf06f11cdccda5d7dfc4ddd', 'true', '0', NULL);

insert into inspector.staff_credentials (id, user_id, provider_id, account_id, password, access_token, refresh_token, id_token, access_token_expires_at, refresh_token_expires_at, scope, created_at, updated_at) overriding system value values
('f93f7752-fe15-489b-9f3b-1583e1a08d6d', '82aa252c-e33b-4d51-af1e-1375b24f1064', 'credential', '82aa252c-e33b-4d51-af1e-1375b24f1064', 'f32e2c1c7240356ac02c7ef34228fb07:e133d0452d2ff804e438b515bbb8c02a62aa9f74fc62bbc0f5636e72d0c066ea95577856556b761afa4061dd38196a31530a6b955437319d741770a4e70c7e66', NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-21 12:04:56+00', '2026-12-21 12:04:56+00');

insert into inspector.staff_sessions (id, user_id, token, expires_at, ip_address, user_agent, created_at, updated_at) overriding system value values
('YmSNGkTniEcJjMjtnWIsWeHHnUcPX863', '82aa252c-e33b-4d51-af1e-1375b24f1064', 'CXdLj323jAPsb260LZ3JpcjwOiT3U24v', '2026-12-22 00:05:02.44+00', '127.0.0.1', 'node', '2026-12-21 12:05:02.163+00', '2026-12-21 12:05:02.44+00');

insert into inspector.stripe_reads (day, purpose, count) overriding system value values
('2026-12-21', 'replay', '3'),
('2026-12-21', 'scan', '2'),
('2026-12-21', 'staff', '3'),
('2026-12-21', 'webhook', '13');

insert into inspector.stripe_turns (id, next_at) overriding system value values
('1', '2026-12-21 12:05:03.143492+00');

insert into inspector.throttles (key, count, resets_at) overriding system value values
('127.0.0.1|/sign-in/email', '2', '2026-12-21 12:05:56+00'),
('127.0.0.1|/two-factor/enable', '1', '2026-12-21 12:05:56+00'),
('127.0.0.1|/two-factor/verify-totp', '1', '2026-12-21 12:05:56+00');

insert into inspector.trial_marks (subscription_id, mark, shared_by, customer_id, started_at, was_running, "position") overriding system value values
('sub_70mmDJk2E3IwJP', 'BEmWlYcGlidbX_T96Lm-ltPUoJPco2I5U0XfWVzvTdM', 'e-mail address', 'cus_4OjCsm5Bh2nxKu', '2026-12-21 12:04:56+00', 'true', '2'),
('sub_70mmDJk2E3IwJP', 'ZuFrXmWzquLvmK5tp_QPI_HfNS0FEgEEj5p_jZtAjFA', 'customer', 'cus_4OjCsm5Bh2nxKu', '2026-12-21 12:04:56+00', 'true', '1'),
('sub_70mmDJk2E3IwJP', 'jT3UUzy3ZhT1EvqnSlhdv4pS_PrhQTX8TUrbKxeY4Ek', 'card', 'cus_4OjCsm5Bh2nxKu', '2026-12-21 12:04:56+00', 'true', '3');

insert into inspector.workers (id, seen_at) overriding system value values
('pool-80af8e7b3f2a8bad3f pool-00dd7a482d664209f5', '2026-12-21 12:05:02.628+00');

insert into inspector_jobs._private_job_queues (id, queue_name, locked_at, locked_by) overriding system value values
('1', 'product_comparisons', NULL, NULL),
('2', 'product_links', NULL, NULL),
('27', 'send_webhook_alerts', NULL, NULL);

insert into inspector_jobs._private_jobs (id, job_queue_id, task_id, payload, priority, run_at, attempts, max_attempts, last_error, created_at, updated_at, key, locked_at, locked_by, revision, flags) overriding system value values
('46', '27', '32', '{}', '5', '2026-12-21 12:05:06.309226+00', '0', '25', NULL, '2026-12-21 12:05:02.720226+00', '2026-12-21 12:05:02.720226+00', 'send_webhook_alerts:next', NULL, NULL, '0', NULL),
('52', NULL, '3', '{"customerId":"cus_g0momvtf2gSxYc"}', '0', '2026-12-22 12:05:02.808783+00', '0', '25', NULL, '2026-12-21 12:05:02.77991+00', '2026-12-21 12:05:02.805429+00', 'process_events:retry:cus_g0momvtf2gSxYc', NULL, NULL, '4', NULL),
('57', NULL, '19', '{}', '10', '2026-12-21 12:05:03.160149+00', '0', '25', NULL, '2026-12-21 12:05:02.996161+00', '2026-12-21 12:05:03.160149+00', 'advance_scan:next', NULL, NULL, '3', NULL);

insert into inspector_jobs._private_tasks (id, identifier) overriding system value values
('1', 'recompute_records'),
('10', 'rescue_events'),
('11', 'compare_with_product'),
('12', 'seek_owner_in_product'),
('13', 'follow_change'),
('14', 'follow_downgrade'),
('15', 'review_downgrades'),
('16', 'catch_up'),
('17', 'catch_up_page'),
('18', 'replay_step'),
('19', 'advance_scan'),
('2', 'review_every_account'),
('20', 'schedule_scans'),
('21', 'confirm_missed_event'),
('22', 'review_account'),
('24', 'wake_snoozed_findings'),
('25', 'tend_decision_log'),
('26', 'settle_gate_answers'),
('27', 'staff.sweep'),
('28', 'prune_payloads'),
('29', 'erase_decision_users'),
('3', 'process_events'),
('30', 'announce_alerts'),
('31', 'send_slack_alerts'),
('32', 'send_webhook_alerts'),
('33', 'send_entitlement_changes'),
('34', 'end_tied_overrides'),
('4', 'follow_clock'),
('5', 'read_new_customer'),
('6', 'recheck_customer'),
('7', 'queue_rechecks'),
('9', 'relink_customers');

insert into inspector_jobs.migrations (id, ts, breaking) overriding system value values
('1', '2026-12-21 12:04:49.671734+00', 'true'),
('10', '2026-12-21 12:04:49.709074+00', 'false'),
('11', '2026-12-21 12:04:49.709926+00', 'true'),
('12', '2026-12-21 12:04:49.730488+00', 'false'),
('13', '2026-12-21 12:04:49.732494+00', 'true'),
('14', '2026-12-21 12:04:49.740712+00', 'true'),
('15', '2026-12-21 12:04:49.74257+00', 'false'),
('16', '2026-12-21 12:04:49.743894+00', 'true'),
('17', '2026-12-21 12:04:49.750805+00', 'false'),
('18', '2026-12-21 12:04:49.753965+00', 'false'),
('19', '2026-12-21 12:04:49.756271+00', 'true'),
('2', '2026-12-21 12:04:49.685737+00', 'false'),
('3', '2026-12-21 12:04:49.691268+00', 'true'),
('4', '2026-12-21 12:04:49.694155+00', 'false'),
('5', '2026-12-21 12:04:49.696958+00', 'false'),
('6', '2026-12-21 12:04:49.699481+00', 'false'),
('7', '2026-12-21 12:04:49.703406+00', 'false'),
('8', '2026-12-21 12:04:49.705906+00', 'false'),
('9', '2026-12-21 12:04:49.708025+00', 'false');

select setval('inspector.audit_entries_id_seq', 15);

select setval('inspector.event_attempts_id_seq', 28);

select setval('inspector.events_position_seq', 20);

select setval('inspector.migrations_id_seq', 8);

select setval('inspector.notes_id_seq', 1);

select setval('inspector.product_deliveries_id_seq', 1);

select setval('inspector.read_sequence', 16);

select setval('inspector.replays_id_seq', 1);

select setval('inspector.scans_position_seq', 1);

select setval('inspector.trial_marks_position_seq', 6);

select setval('inspector_jobs.job_queues_id_seq', 28);

select setval('inspector_jobs.jobs_id_seq1', 60);

select setval('inspector_jobs.tasks_id_seq', 92);

alter table inspector.accounts add constraint accounts_pkey PRIMARY KEY (id);

alter table inspector.alerts add constraint alerts_kind_subject_pk PRIMARY KEY (kind, subject);

alter table inspector.api_keys add constraint api_keys_hash_unique UNIQUE (hash);

alter table inspector.api_keys add constraint api_keys_pkey PRIMARY KEY (id);

alter table inspector.audit_entries add constraint audit_entries_pkey PRIMARY KEY (id);

alter table inspector.audit_entries add constraint audit_entries_position_unique UNIQUE ("position");

alter table inspector.catalog_holders add constraint catalog_holders_pkey PRIMARY KEY (id);

alter table inspector.catalogs add constraint catalogs_fingerprint_unique UNIQUE (fingerprint);

alter table inspector.catalogs add constraint catalogs_pkey PRIMARY KEY (version);

alter table inspector.customers add constraint customers_pkey PRIMARY KEY (id);

alter table inspector.decision_counts add constraint decision_counts_hour_series_id_pk PRIMARY KEY (hour, series_id);

alter table inspector.decision_drops add constraint decision_drops_pkey PRIMARY KEY (hour);

alter table inspector.decision_series add constraint decision_series_pkey PRIMARY KEY (id);

alter table inspector.decisions add constraint decisions_pkey PRIMARY KEY (id);

alter table inspector.entitlement_versions add constraint entitlement_versions_account_id_version_pk PRIMARY KEY (account_id, version);

alter table inspector.entitlements add constraint entitlements_pkey PRIMARY KEY (account_id);

alter table inspector.event_attempts add constraint event_attempts_pkey PRIMARY KEY (id);

alter table inspector.events add constraint events_pkey PRIMARY KEY (id);

alter table inspector.findings add constraint findings_pkey PRIMARY KEY (id);

alter table inspector.gate_answers add constraint gate_answers_account_id_subject_pk PRIMARY KEY (account_id, subject);

alter table inspector.held_downgrades add constraint held_downgrades_pkey PRIMARY KEY (account_id);

alter table inspector.installation add constraint installation_pkey PRIMARY KEY (key);

alter table inspector.links add constraint links_customer_id_account_id_pk PRIMARY KEY (customer_id, account_id);

alter table inspector.migrations add constraint migrations_pkey PRIMARY KEY (id);

alter table inspector.notes add constraint notes_pkey PRIMARY KEY (id);

alter table inspector.one_time_links add constraint one_time_links_pkey PRIMARY KEY (hash);

alter table inspector.outbox add constraint outbox_pkey PRIMARY KEY (id);

alter table inspector.overrides add constraint overrides_expire CHECK (((expires_at > starts_at) AND isfinite(expires_at)));

alter table inspector.overrides add constraint overrides_have_a_reason CHECK ((reason ~ '\S'::text));

alter table inspector.overrides add constraint overrides_pkey PRIMARY KEY (id);

alter table inspector.product_deliveries add constraint product_deliveries_pkey PRIMARY KEY (id);

alter table inspector.rejected_deliveries add constraint rejected_deliveries_hour_cause_pk PRIMARY KEY (hour, cause);

alter table inspector.replay_items add constraint replay_items_replay_id_subject_pk PRIMARY KEY (replay_id, subject);

alter table inspector.replays add constraint replays_pkey PRIMARY KEY (id);

alter table inspector.scans add constraint scans_pkey PRIMARY KEY (id);

alter table inspector.sightings add constraint sightings_scan_id_customer_id_object_id_pk PRIMARY KEY (scan_id, customer_id, object_id);

alter table inspector.sign_in_challenges add constraint sign_in_challenges_pkey PRIMARY KEY (id);

alter table inspector.staff add constraint staff_email_unique UNIQUE (email);

alter table inspector.staff add constraint staff_pkey PRIMARY KEY (id);

alter table inspector.staff_authenticators add constraint "staff_authenticators_userId_unique" UNIQUE (user_id);

alter table inspector.staff_authenticators add constraint staff_authenticators_pkey PRIMARY KEY (id);

alter table inspector.staff_credentials add constraint "staff_credentials_providerId_accountId_unique" UNIQUE (provider_id, account_id);

alter table inspector.staff_credentials add constraint staff_credentials_pkey PRIMARY KEY (id);

alter table inspector.staff_sessions add constraint staff_sessions_pkey PRIMARY KEY (id);

alter table inspector.staff_sessions add constraint staff_sessions_token_unique UNIQUE (token);

alter table inspector.stripe_reads add constraint stripe_reads_day_purpose_pk PRIMARY KEY (day, purpose);

alter table inspector.stripe_turns add constraint stripe_turns_pkey PRIMARY KEY (id);

alter table inspector.throttles add constraint throttles_pkey PRIMARY KEY (key);

alter table inspector.trial_marks add constraint trial_marks_subscription_id_mark_pk PRIMARY KEY (subscription_id, mark);

alter table inspector.workers add constraint workers_pkey PRIMARY KEY (id);

alter table inspector_jobs._private_job_queues add constraint job_queues_pkey1 PRIMARY KEY (id);

alter table inspector_jobs._private_job_queues add constraint job_queues_queue_name_check CHECK ((length(queue_name) <= 128));

alter table inspector_jobs._private_job_queues add constraint job_queues_queue_name_key UNIQUE (queue_name);

alter table inspector_jobs._private_jobs add constraint jobs_key_check CHECK (((length(key) > 0) AND (length(key) <= 512)));

alter table inspector_jobs._private_jobs add constraint jobs_key_key1 UNIQUE (key);

alter table inspector_jobs._private_jobs add constraint jobs_max_attempts_check CHECK ((max_attempts >= 1));

alter table inspector_jobs._private_jobs add constraint jobs_pkey1 PRIMARY KEY (id);

alter table inspector_jobs._private_known_crontabs add constraint known_crontabs_pkey PRIMARY KEY (identifier);

alter table inspector_jobs._private_tasks add constraint tasks_identifier_check CHECK ((length(identifier) <= 128));

alter table inspector_jobs._private_tasks add constraint tasks_identifier_key UNIQUE (identifier);

alter table inspector_jobs._private_tasks add constraint tasks_pkey PRIMARY KEY (id);

alter table inspector_jobs.migrations add constraint migrations_pkey PRIMARY KEY (id);

CREATE INDEX accounts_created_at_id_index ON inspector.accounts USING btree (created_at, id);

CREATE INDEX accounts_email_index ON inspector.accounts USING btree (lower(email));

CREATE INDEX accounts_merged_into_index ON inspector.accounts USING btree (merged_into) WHERE (merged_into IS NOT NULL);

CREATE INDEX accounts_name_index ON inspector.accounts USING btree (lower("left"(COALESCE(name, email, id), 200)), id);

CREATE INDEX accounts_search_index ON inspector.accounts USING gin (search_text inspector.gin_trgm_ops);

CREATE INDEX alerts_ended_at_index ON inspector.alerts USING btree (ended_at) WHERE (ended_at IS NOT NULL);

CREATE INDEX alerts_kind_announced_at_index ON inspector.alerts USING btree (kind, announced_at);

CREATE INDEX audit_entries_account_position_index ON inspector.audit_entries USING btree (account, "position");

CREATE INDEX audit_entries_action_position_index ON inspector.audit_entries USING btree (action, "position");

CREATE INDEX audit_entries_actor_position_index ON inspector.audit_entries USING btree (actor, "position");

CREATE INDEX customers_email_index ON inspector.customers USING btree (lower(((facts -> 'customer'::text) ->> 'email'::text)));

CREATE INDEX customers_recheck_at_index ON inspector.customers USING btree (recheck_at) WHERE (recheck_at IS NOT NULL);

CREATE INDEX customers_references_index ON inspector.customers USING gin ("references");

CREATE INDEX decisions_account_id_id_idx ON inspector.decisions USING btree (account_id, id);

CREATE INDEX decisions_id_idx ON inspector.decisions USING btree (id) WHERE (usage > limit_value);

CREATE INDEX decisions_series_id_id_idx ON inspector.decisions USING btree (series_id, id);

CREATE INDEX entitlements_catalog_version_index ON inspector.entitlements USING btree (catalog_version);

CREATE INDEX entitlements_filter_index ON inspector.entitlements USING btree (account_id, source, plan);

CREATE INDEX entitlements_period_ends_at_index ON inspector.entitlements USING btree (period_ends_at) WHERE (period_ends_at IS NOT NULL);

CREATE INDEX entitlements_plan_index ON inspector.entitlements USING btree (plan);

CREATE INDEX entitlements_source_until_index ON inspector.entitlements USING btree (source, until);

CREATE INDEX entitlements_until_index ON inspector.entitlements USING btree (COALESCE(until, 'infinity'::timestamp with time zone), account_id);

CREATE INDEX event_attempts_event_id_id_index ON inspector.event_attempts USING btree (event_id, id);

CREATE INDEX events_customer_id_received_at_position_index ON inspector.events USING btree (customer_id, received_at, "position");

CREATE INDEX events_id_search_index ON inspector.events USING btree (lower(id));

CREATE INDEX events_object_search_index ON inspector.events USING btree (lower(object_id));

CREATE INDEX events_prunable_index ON inspector.events USING btree (received_at) WHERE ((payload IS NOT NULL) AND (status = ANY (ARRAY['processed'::text, 'ignored'::text])));

CREATE INDEX events_received_at_position_index ON inspector.events USING btree (received_at, "position");

CREATE INDEX events_recovered_index ON inspector.events USING btree (received_at, "position") WHERE (origin = 'recovered'::text);

CREATE INDEX events_status_received_at_position_index ON inspector.events USING btree (status, received_at, "position") WHERE (status <> 'processed'::text);

CREATE INDEX events_type_received_at_position_index ON inspector.events USING btree (type, received_at, "position");

CREATE INDEX findings_account_id_index ON inspector.findings USING btree (account_id);

CREATE INDEX findings_first_seen_at_id_index ON inspector.findings USING btree (first_seen_at, id);

CREATE INDEX findings_harm_id_index ON inspector.findings USING btree (harm, id);

CREATE INDEX findings_kind_first_seen_at_id_index ON inspector.findings USING btree (kind, first_seen_at, id);

CREATE INDEX findings_resolved_at_index ON inspector.findings USING btree (resolved_at);

CREATE INDEX findings_snoozed_until_index ON inspector.findings USING btree (snoozed_until) WHERE (snoozed_until IS NOT NULL);

CREATE INDEX findings_status_harm_id_index ON inspector.findings USING btree (status, harm, id);

CREATE INDEX gate_answers_raise_at_index ON inspector.gate_answers USING btree (raise_at) WHERE (raise_at IS NOT NULL);

CREATE INDEX jobs_main_index ON inspector_jobs._private_jobs USING btree (priority, run_at) INCLUDE (id, task_id, job_queue_id) WHERE (is_available = true);

CREATE INDEX jobs_no_queue_index ON inspector_jobs._private_jobs USING btree (priority, run_at) INCLUDE (id, task_id) WHERE ((is_available = true) AND (job_queue_id IS NULL));

CREATE INDEX links_account_id_index ON inspector.links USING btree (account_id);

CREATE INDEX notes_account_id_id_index ON inspector.notes USING btree (account_id, id);

CREATE INDEX outbox_channel_due_at_index ON inspector.outbox USING btree (channel, due_at);

CREATE INDEX overrides_account_id_index ON inspector.overrides USING btree (account_id);

CREATE INDEX overrides_batch_id_index ON inspector.overrides USING btree (batch_id) WHERE (batch_id IS NOT NULL);

CREATE INDEX overrides_created_at_id_index ON inspector.overrides USING btree (created_at, id);

CREATE INDEX overrides_expires_at_id_index ON inspector.overrides USING btree (expires_at, id);

CREATE INDEX overrides_finding_id_index ON inspector.overrides USING btree (finding_id) WHERE (finding_id IS NOT NULL);

CREATE INDEX overrides_supersedes_id_index ON inspector.overrides USING btree (supersedes_id) WHERE (supersedes_id IS NOT NULL);

CREATE INDEX overrides_waiting_index ON inspector.overrides USING btree (expires_at) WHERE ((approved_at IS NULL) AND (ended_at IS NULL));

CREATE INDEX product_deliveries_event_id_id_index ON inspector.product_deliveries USING btree (event_id, id);

CREATE INDEX replay_items_left_index ON inspector.replay_items USING btree (replay_id, subject) WHERE (outcome IS NULL);

CREATE INDEX scans_running_index ON inspector.scans USING btree ("position") WHERE (status = 'running'::text);

CREATE INDEX sign_in_challenges_identifier_index ON inspector.sign_in_challenges USING btree (identifier);

CREATE INDEX staff_credentials_user_id_index ON inspector.staff_credentials USING btree (user_id);

CREATE INDEX staff_sessions_user_id_index ON inspector.staff_sessions USING btree (user_id);

CREATE INDEX trial_marks_mark_started_at_was_running_position_index ON inspector.trial_marks USING btree (mark, started_at, was_running, "position");

CREATE UNIQUE INDEX catalogs_one_in_force ON inspector.catalogs USING btree (in_force) WHERE in_force;

CREATE UNIQUE INDEX findings_one_while_it_lasts ON inspector.findings USING btree (account_id, kind, subject) WHERE (resolved_at IS NULL);

CREATE UNIQUE INDEX overrides_one_per_request ON inspector.overrides USING btree (request_key, account_id) WHERE (request_key IS NOT NULL);

CREATE UNIQUE INDEX scans_position_index ON inspector.scans USING btree ("position");

alter table inspector.entitlement_versions add constraint entitlement_versions_account_id_accounts_id_fk FOREIGN KEY (account_id) REFERENCES inspector.accounts(id);

alter table inspector.entitlements add constraint entitlements_account_id_accounts_id_fk FOREIGN KEY (account_id) REFERENCES inspector.accounts(id);

alter table inspector.event_attempts add constraint event_attempts_event_id_events_id_fk FOREIGN KEY (event_id) REFERENCES inspector.events(id) ON DELETE CASCADE;

alter table inspector.links add constraint links_account_id_accounts_id_fk FOREIGN KEY (account_id) REFERENCES inspector.accounts(id);

alter table inspector.links add constraint links_customer_id_customers_id_fk FOREIGN KEY (customer_id) REFERENCES inspector.customers(id);

alter table inspector.notes add constraint notes_account_id_accounts_id_fk FOREIGN KEY (account_id) REFERENCES inspector.accounts(id);

alter table inspector.one_time_links add constraint one_time_links_person_id_staff_id_fk FOREIGN KEY (person_id) REFERENCES inspector.staff(id) ON DELETE CASCADE;

alter table inspector.overrides add constraint overrides_account_id_accounts_id_fk FOREIGN KEY (account_id) REFERENCES inspector.accounts(id);

alter table inspector.product_deliveries add constraint product_deliveries_event_id_events_id_fk FOREIGN KEY (event_id) REFERENCES inspector.events(id) ON DELETE CASCADE;

alter table inspector.replay_items add constraint replay_items_replay_id_replays_id_fk FOREIGN KEY (replay_id) REFERENCES inspector.replays(id) ON DELETE CASCADE;

alter table inspector.staff_authenticators add constraint staff_authenticators_user_id_staff_id_fk FOREIGN KEY (user_id) REFERENCES inspector.staff(id) ON DELETE CASCADE;

alter table inspector.staff_credentials add constraint staff_credentials_user_id_staff_id_fk FOREIGN KEY (user_id) REFERENCES inspector.staff(id) ON DELETE CASCADE;

alter table inspector.staff_sessions add constraint staff_sessions_user_id_staff_id_fk FOREIGN KEY (user_id) REFERENCES inspector.staff(id) ON DELETE CASCADE;

CREATE CONSTRAINT TRIGGER chain AFTER INSERT ON inspector.audit_entries DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION inspector.chain_audit_entry();

CREATE TRIGGER drop_erased_payload BEFORE INSERT OR UPDATE OF customer_id ON inspector.events FOR EACH ROW WHEN ((new.customer_id IS NOT NULL)) EXECUTE FUNCTION inspector.drop_erased_payload();

CREATE TRIGGER guard_rows BEFORE UPDATE ON inspector.audit_entries FOR EACH ROW EXECUTE FUNCTION inspector.guard_audit_entries();

CREATE TRIGGER guard_rows BEFORE UPDATE ON inspector.overrides FOR EACH ROW EXECUTE FUNCTION inspector.guard_overrides();

CREATE TRIGGER guard_table BEFORE DELETE OR TRUNCATE ON inspector.audit_entries FOR EACH STATEMENT EXECUTE FUNCTION inspector.guard_audit_entries();

CREATE TRIGGER guard_table BEFORE DELETE OR TRUNCATE ON inspector.overrides FOR EACH STATEMENT EXECUTE FUNCTION inspector.guard_overrides();

alter table inspector_jobs._private_job_queues enable row level security;

alter table inspector_jobs._private_jobs enable row level security;

alter table inspector_jobs._private_known_crontabs enable row level security;

alter table inspector_jobs._private_tasks enable row level security;
