CREATE TABLE "inspector"."incidents" (
	"id" text PRIMARY KEY NOT NULL,
	"since" timestamp (3) with time zone NOT NULL,
	"opened_at" timestamp (3) with time zone NOT NULL,
	"announced_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."agreements" (
	"account_id" text PRIMARY KEY NOT NULL,
	"at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "inspector"."findings" ADD COLUMN "onset" jsonb;--> statement-breakpoint
ALTER TABLE "inspector"."findings" ADD COLUMN "incident_id" text;--> statement-breakpoint
CREATE INDEX "incidents_since_id_index" ON "inspector"."incidents" USING btree ("since","id");--> statement-breakpoint
ALTER TABLE "inspector"."findings" ADD CONSTRAINT "findings_incident_id_incidents_id_fk" FOREIGN KEY ("incident_id") REFERENCES "inspector"."incidents"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "findings_incident_id_harm_id_index" ON "inspector"."findings" USING btree ("incident_id","harm","id") WHERE incident_id is not null;--> statement-breakpoint
CREATE INDEX "findings_untraced_index" ON "inspector"."findings" USING btree ("kind") WHERE onset is null and confirmed and resolved_at is null;--> statement-breakpoint
CREATE INDEX "findings_dated_index" ON "inspector"."findings" USING btree ("first_seen_at") WHERE onset ->> 'at' is not null and resolved_at is null;