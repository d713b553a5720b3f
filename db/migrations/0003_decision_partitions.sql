-- drizzle-kit cannot declare a partitioned table, so the plain one is remade with its own shape.
CREATE TABLE inspector.decisions_shape (LIKE inspector.decisions INCLUDING ALL);
--> statement-breakpoint
DROP TABLE inspector.decisions;
--> statement-breakpoint
CREATE TABLE inspector.decisions (LIKE inspector.decisions_shape INCLUDING ALL) PARTITION BY RANGE (id);
--> statement-breakpoint
DROP TABLE inspector.decisions_shape;
--> statement-breakpoint
CREATE FUNCTION inspector.add_decision_partition(name text, first_id uuid, beyond_id uuid)
RETURNS void LANGUAGE plpgsql AS $$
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
END $$;
