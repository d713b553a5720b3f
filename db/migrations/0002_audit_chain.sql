-- Links a new entry to the chain. It runs as the transaction commits, so its lock is the last one
-- taken: it is held for a moment, and cannot deadlock with the locks of the change being audited.
-- app/audit/chain.ts computes the same hash, so that verifying does not rely on this function.
CREATE FUNCTION inspector.chain_audit_entry() RETURNS trigger LANGUAGE plpgsql AS $$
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
END $$;
--> statement-breakpoint
CREATE CONSTRAINT TRIGGER chain AFTER INSERT ON inspector.audit_entries
DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION inspector.chain_audit_entry();
--> statement-breakpoint
-- Two updates get through: linking a new entry, and an erasure that a later entry vouches for.
CREATE FUNCTION inspector.guard_audit_entries() RETURNS trigger LANGUAGE plpgsql AS $$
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
END $$;
--> statement-breakpoint
CREATE TRIGGER guard_rows BEFORE UPDATE ON inspector.audit_entries
FOR EACH ROW EXECUTE FUNCTION inspector.guard_audit_entries();
--> statement-breakpoint
CREATE TRIGGER guard_table BEFORE DELETE OR TRUNCATE ON inspector.audit_entries
FOR EACH STATEMENT EXECUTE FUNCTION inspector.guard_audit_entries();
