-- Neither of these decides anything: they read the timeline that the resolver stored. The clock is
-- the statement's, so that a long transaction does not keep an expired override alive.
CREATE VIEW inspector.current_entitlements AS
SELECT
  record.account_id,
  access.key AS feature,
  (access.value ->> 'allowed')::boolean AS allowed,
  (access.value ->> 'limit')::bigint AS limit_value,
  access.value ->> 'source' AS source,
  (access.value ->> 'until')::timestamptz AS until,
  record.version
FROM inspector.entitlements record
CROSS JOIN LATERAL (
  SELECT period.value -> 'features' AS features
  FROM jsonb_array_elements(record.timeline) WITH ORDINALITY AS period
  WHERE coalesce((period.value ->> 'endsAt')::timestamptz, 'infinity') > statement_timestamp()
  ORDER BY period.ordinality
  LIMIT 1
) present
CROSS JOIN LATERAL jsonb_each(present.features) AS access
-- The record that a customer had under its own id is left behind once it has a real account.
WHERE NOT EXISTS (
  SELECT FROM inspector.accounts a WHERE a.id = record.account_id AND a.merged_into IS NOT NULL
);
--> statement-breakpoint
-- Runs with its owner's rights, so that a caller needs none on our tables.
CREATE FUNCTION inspector.allowed(account text, feature text) RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
END $$;
--> statement-breakpoint
-- Postgres lets everyone run a new function. A role that is let into this schema for the two
-- objects above must find nothing else open.
REVOKE ALL ON ALL FUNCTIONS IN SCHEMA inspector FROM PUBLIC;
