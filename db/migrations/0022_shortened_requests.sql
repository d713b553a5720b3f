ALTER TABLE "inspector"."overrides" ADD COLUMN "requested_expires_at" timestamp (3) with time zone;--> statement-breakpoint
CREATE OR REPLACE FUNCTION inspector.guard_overrides() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  changeable text[] := '{}';
BEGIN
  IF TG_OP <> 'UPDATE' THEN
    RAISE EXCEPTION 'Overrides are never deleted. Revoke one instead.';
  END IF;

  IF OLD.ended_at IS NULL AND OLD.approved_at IS NULL AND NEW.approved_at IS NOT NULL THEN
    changeable := changeable || ARRAY['approved_at', 'approved_by'];

    IF NEW.expires_at < OLD.expires_at AND NEW.requested_expires_at = OLD.expires_at THEN
      changeable := changeable || ARRAY['expires_at', 'requested_expires_at'];
    END IF;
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
