-- Stripe goes on sending events about an erased customer. Each still rings the doorbell, and none
-- keeps its body, whether it is delivered, recovered, or found to be theirs only later.
CREATE FUNCTION inspector.drop_erased_payload() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (
    SELECT FROM inspector.customers c WHERE c.id = NEW.customer_id AND c.erased_at IS NOT NULL
  ) THEN
    NEW.payload := NULL;
  END IF;

  RETURN NEW;
END $$;
--> statement-breakpoint
CREATE TRIGGER drop_erased_payload BEFORE INSERT OR UPDATE OF customer_id ON inspector.events
FOR EACH ROW WHEN (NEW.customer_id IS NOT NULL) EXECUTE FUNCTION inspector.drop_erased_payload();
