ALTER TABLE "inspector"."scans" ADD COLUMN "agreement" jsonb;--> statement-breakpoint
ALTER TABLE "inspector"."scans" ADD COLUMN "mapping_in_doubt" boolean DEFAULT false NOT NULL;