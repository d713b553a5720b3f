CREATE TABLE "inspector"."bulk_items" (
	"run_id" bigint NOT NULL,
	"position" integer NOT NULL,
	"account_id" text NOT NULL,
	"ids" text[] NOT NULL,
	"lane" integer,
	"tries" integer DEFAULT 0 NOT NULL,
	"due_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"outcome" text,
	"message" text,
	"has" text,
	CONSTRAINT "bulk_items_run_id_position_pk" PRIMARY KEY("run_id","position")
);
--> statement-breakpoint
CREATE TABLE "inspector"."bulk_runs" (
	"id" bigint PRIMARY KEY DEFAULT nextval('inspector.replays_id_seq') NOT NULL,
	"action" text NOT NULL,
	"actor" jsonb NOT NULL,
	"description" text NOT NULL,
	"reason" text NOT NULL,
	"terms" jsonb NOT NULL,
	"status" text NOT NULL,
	"accounts" integer DEFAULT 0 NOT NULL,
	"selected" integer DEFAULT 0 NOT NULL,
	"counts" jsonb NOT NULL,
	"started_at" timestamp (3) with time zone NOT NULL,
	"ended_at" timestamp (3) with time zone,
	"why_canceled" text,
	"request_key" text,
	"request_digest" text,
	CONSTRAINT "bulk_runs_requestKey_unique" UNIQUE("request_key")
);
--> statement-breakpoint
ALTER TABLE "inspector"."replay_items" ADD COLUMN "rows" jsonb DEFAULT '[]'::jsonb NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."replays" ADD COLUMN "repair" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."replays" ADD COLUMN "repaired" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."replays" ADD COLUMN "still_wrong" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."bulk_items" ADD CONSTRAINT "bulk_items_run_id_bulk_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "inspector"."bulk_runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "bulk_items_left_index" ON "inspector"."bulk_items" USING btree ("run_id","due_at","position") WHERE outcome is null;--> statement-breakpoint
CREATE INDEX "bulk_items_account_id_index" ON "inspector"."bulk_items" USING btree ("account_id");