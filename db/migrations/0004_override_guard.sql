-- An override's terms never change. It may be approved once and ended once, and what staff typed
-- about it may be erased.
CREATE FUNCTION inspector.guard_overrides() RETURNS trigger LANGUAGE plpgsql AS $$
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
END $$;
--> statement-breakpoint
CREATE TRIGGER guard_rows BEFORE UPDATE ON inspector.overrides
FOR EACH ROW EXECUTE FUNCTION inspector.guard_overrides();
--> statement-breakpoint
CREATE TRIGGER guard_table BEFORE DELETE OR TRUNCATE ON inspector.overrides
FOR EACH STATEMENT EXECUTE FUNCTION inspector.guard_overrides();
