ALTER TABLE "inspector"."catalogs" ALTER COLUMN "fingerprint" DROP NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."catalogs" ADD COLUMN "saved_by" text;--> statement-breakpoint
ALTER TABLE "inspector"."catalogs" ADD COLUMN "note" text;