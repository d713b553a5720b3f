CREATE TABLE "inspector"."loans" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."loans_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"account_id" text NOT NULL,
	"loan" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."override_outcomes" (
	"override_id" text PRIMARY KEY NOT NULL,
	"state" text NOT NULL,
	"reason" text NOT NULL,
	"rewrites" jsonb DEFAULT '[]'::jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."product_grants" (
	"account_id" text PRIMARY KEY NOT NULL,
	"grants" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."stripe_changes" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."stripe_changes_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"account_id" text NOT NULL,
	"before" jsonb NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."write_leases" (
	"account_id" text PRIMARY KEY NOT NULL,
	"until" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "inspector"."entitlements" ADD COLUMN "billing" jsonb;--> statement-breakpoint
ALTER TABLE "inspector"."findings" ADD COLUMN "confirmed" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."findings" ADD COLUMN "doubt" jsonb;--> statement-breakpoint
ALTER TABLE "inspector"."findings" ADD COLUMN "confirmed_by" text;--> statement-breakpoint
ALTER TABLE "inspector"."product_grants" ADD CONSTRAINT "product_grants_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "loans_account_id_index" ON "inspector"."loans" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "stripe_changes_account_id_index" ON "inspector"."stripe_changes" USING btree ("account_id");