DROP INDEX "inspector"."customers_references_index";--> statement-breakpoint
DROP INDEX "inspector"."customers_claims_index";--> statement-breakpoint
CREATE INDEX "customers_references_index" ON "inspector"."customers" USING gin ("references") WITH (fastupdate=off);--> statement-breakpoint
CREATE INDEX "customers_claims_index" ON "inspector"."customers" USING gin ("claims" jsonb_path_ops) WITH (fastupdate=off);