ALTER TABLE "inspector"."customers" ADD COLUMN "full_read_sequence" bigint DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."customers" ADD COLUMN "purchases" jsonb DEFAULT '[]'::jsonb NOT NULL;--> statement-breakpoint
-- A read in full may have been asked for and not yet stored, so the next read is one.
UPDATE "inspector"."customers" SET "full_read_sequence" = "read_sequence" + 1 WHERE "read_in_full";--> statement-breakpoint
ALTER TABLE "inspector"."customers" DROP COLUMN "read_in_full";
