ALTER TABLE "inspector"."customers" ADD COLUMN "explained" text[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."scans" ADD COLUMN "marks" jsonb;--> statement-breakpoint
ALTER TABLE "inspector"."scans" DROP COLUMN "since";--> statement-breakpoint
-- A scan that is under way has passed lists that it did not know of, so it starts over.
UPDATE "inspector"."scans" SET "phase" = 'waiting', "cursor" = NULL, "problems" = '{}',
  "has_listed_subscriptions" = false, "has_gaps" = false, "failures_in_a_row" = 0,
  "subscriptions" = 0, "customers" = 0, "customers_expected" = 0, "product_rows" = 0
WHERE "status" = 'running';
