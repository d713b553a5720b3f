CREATE SEQUENCE "inspector"."read_sequence" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1;--> statement-breakpoint
CREATE TABLE "inspector"."accounts" (
	"id" text PRIMARY KEY NOT NULL,
	"name" text,
	"email" text,
	"own_name" text,
	"own_email" text,
	"search_text" text DEFAULT '' NOT NULL,
	"checkout_started_at" timestamp (3) with time zone,
	"merged_into" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	"erased_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."customers" (
	"id" text PRIMARY KEY NOT NULL,
	"account_id" text,
	"facts" jsonb,
	"read_sequence" bigint DEFAULT 0 NOT NULL,
	"read_at" timestamp (3) with time zone,
	"read_in_full" boolean DEFAULT false NOT NULL,
	"stale_since" timestamp (3) with time zone,
	"stale_reason" text,
	"recheck_at" timestamp (3) with time zone,
	"references" text[] DEFAULT '{}' NOT NULL,
	"manual_account_id" text,
	"product_account_id" text,
	"checkout_account_id" text,
	"erased_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."links" (
	"customer_id" text NOT NULL,
	"account_id" text NOT NULL,
	"source" text NOT NULL,
	"subscription_ids" text[] NOT NULL,
	CONSTRAINT "links_customer_id_account_id_pk" PRIMARY KEY("customer_id","account_id")
);
--> statement-breakpoint
CREATE TABLE "inspector"."audit_entries" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."audit_entries_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"at" timestamp (3) with time zone NOT NULL,
	"actor" text NOT NULL,
	"action" text NOT NULL,
	"account" text,
	"address" text,
	"reason" text,
	"before" jsonb,
	"after" jsonb,
	"salt" text,
	"details_digest" text NOT NULL,
	"position" bigint,
	"hash" text,
	CONSTRAINT "audit_entries_position_unique" UNIQUE("position")
);
--> statement-breakpoint
CREATE TABLE "inspector"."stripe_reads" (
	"day" date NOT NULL,
	"purpose" text NOT NULL,
	"count" integer NOT NULL,
	CONSTRAINT "stripe_reads_day_purpose_pk" PRIMARY KEY("day","purpose")
);
--> statement-breakpoint
CREATE TABLE "inspector"."stripe_turns" (
	"id" integer PRIMARY KEY NOT NULL,
	"next_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."catalog_holders" (
	"id" text PRIMARY KEY NOT NULL,
	"version" integer NOT NULL,
	"seen_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."catalogs" (
	"version" integer PRIMARY KEY NOT NULL,
	"fingerprint" text NOT NULL,
	"source" text NOT NULL,
	"in_force" boolean DEFAULT false NOT NULL,
	"adopted_at" timestamp (3) with time zone NOT NULL,
	"open_to_unknown_accounts" text[] DEFAULT '{}' NOT NULL,
	CONSTRAINT "catalogs_fingerprint_unique" UNIQUE("fingerprint")
);
--> statement-breakpoint
CREATE TABLE "inspector"."decision_counts" (
	"hour" timestamp (3) with time zone NOT NULL,
	"series_id" bigint NOT NULL,
	"count" bigint NOT NULL,
	CONSTRAINT "decision_counts_hour_series_id_pk" PRIMARY KEY("hour","series_id")
);
--> statement-breakpoint
CREATE TABLE "inspector"."decision_drops" (
	"hour" timestamp (3) with time zone PRIMARY KEY NOT NULL,
	"allows" bigint NOT NULL,
	"denials" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."decision_series" (
	"id" bigint PRIMARY KEY NOT NULL,
	"feature" text NOT NULL,
	"gate" text NOT NULL,
	"decided_by" text NOT NULL,
	"allowed" boolean NOT NULL,
	"reason" text NOT NULL,
	"last_seen_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."decisions" (
	"id" uuid PRIMARY KEY NOT NULL,
	"series_id" bigint NOT NULL,
	"version" integer NOT NULL,
	"catalog_version" integer NOT NULL,
	"allowed" boolean NOT NULL,
	"decided_by" text NOT NULL,
	"account_id" text NOT NULL,
	"feature" text NOT NULL,
	"reason" text NOT NULL,
	"message" text NOT NULL,
	"gate" text,
	"user_id" text,
	"source" text,
	"plan" text,
	"usage" double precision,
	"amount" double precision,
	"limit_value" double precision,
	"until" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."gate_answers" (
	"account_id" text NOT NULL,
	"subject" text NOT NULL,
	"feature" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL,
	"allowed" boolean NOT NULL,
	"usage" double precision,
	"amount" double precision,
	"disagreement" jsonb,
	"raise_at" timestamp (3) with time zone,
	CONSTRAINT "gate_answers_account_id_subject_pk" PRIMARY KEY("account_id","subject")
);
--> statement-breakpoint
CREATE TABLE "inspector"."entitlement_versions" (
	"account_id" text NOT NULL,
	"version" integer NOT NULL,
	"catalog_version" integer NOT NULL,
	"status" text,
	"timeline" jsonb NOT NULL,
	"sources" jsonb NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	"cause" jsonb NOT NULL,
	CONSTRAINT "entitlement_versions_account_id_version_pk" PRIMARY KEY("account_id","version")
);
--> statement-breakpoint
CREATE TABLE "inspector"."entitlements" (
	"account_id" text PRIMARY KEY NOT NULL,
	"version" integer NOT NULL,
	"catalog_version" integer NOT NULL,
	"status" text,
	"timeline" jsonb NOT NULL,
	"sources" jsonb NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	"remembered" jsonb NOT NULL,
	"plan" text,
	"source" text,
	"until" timestamp (3) with time zone,
	"period_ends_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."event_attempts" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."event_attempts_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"event_id" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL,
	"trigger" text NOT NULL,
	"actor" text,
	"outcome" text NOT NULL,
	"reason" text,
	"duration_ms" integer,
	"next_retry_at" timestamp (3) with time zone,
	"accounts" jsonb
);
--> statement-breakpoint
CREATE TABLE "inspector"."events" (
	"id" text PRIMARY KEY NOT NULL,
	"position" bigint GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."events_position_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"type" text NOT NULL,
	"customer_id" text,
	"object_id" text,
	"client_reference" text,
	"livemode" boolean,
	"api_version" text,
	"payload" text,
	"origin" text NOT NULL,
	"created_at" timestamp (3) with time zone,
	"received_at" timestamp (3) with time zone NOT NULL,
	"deliveries" integer NOT NULL,
	"status" text NOT NULL,
	"reason" text,
	"failure" text,
	"attempts" integer DEFAULT 0 NOT NULL,
	"next_retry_at" timestamp (3) with time zone,
	"processed_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."rejected_deliveries" (
	"hour" timestamp (3) with time zone NOT NULL,
	"cause" text NOT NULL,
	"count" integer NOT NULL,
	"last_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "rejected_deliveries_hour_cause_pk" PRIMARY KEY("hour","cause")
);
--> statement-breakpoint
CREATE TABLE "inspector"."findings" (
	"id" text PRIMARY KEY NOT NULL,
	"account_id" text NOT NULL,
	"kind" text NOT NULL,
	"subject" text NOT NULL,
	"summary" text NOT NULL,
	"values" jsonb NOT NULL,
	"revenue" jsonb NOT NULL,
	"status" text NOT NULL,
	"first_seen_at" timestamp (3) with time zone NOT NULL,
	"last_seen_at" timestamp (3) with time zone NOT NULL,
	"resolved_at" timestamp (3) with time zone,
	"harm" bigint DEFAULT 0 NOT NULL,
	"note" text,
	"acknowledged_by" text,
	"snoozed_until" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."trial_marks" (
	"subscription_id" text NOT NULL,
	"mark" text NOT NULL,
	"shared_by" text NOT NULL,
	"customer_id" text NOT NULL,
	"started_at" timestamp (3) with time zone NOT NULL,
	"was_running" boolean NOT NULL,
	"position" bigint GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."trial_marks_position_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	CONSTRAINT "trial_marks_subscription_id_mark_pk" PRIMARY KEY("subscription_id","mark")
);
--> statement-breakpoint
CREATE TABLE "inspector"."api_keys" (
	"id" text PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"role" text NOT NULL,
	"hash" text NOT NULL,
	"prefix" text NOT NULL,
	"owner_id" text,
	"created_by" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"last_used_at" timestamp (3) with time zone,
	"revoked_at" timestamp (3) with time zone,
	CONSTRAINT "api_keys_hash_unique" UNIQUE("hash")
);
--> statement-breakpoint
CREATE TABLE "inspector"."notes" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."notes_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"account_id" text NOT NULL,
	"body" text NOT NULL,
	"author" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."alerts" (
	"kind" text NOT NULL,
	"subject" text NOT NULL,
	"account_id" text,
	"detail" text NOT NULL,
	"raised_at" timestamp (3) with time zone NOT NULL,
	"announced_at" timestamp (3) with time zone,
	"ended_at" timestamp (3) with time zone,
	CONSTRAINT "alerts_kind_subject_pk" PRIMARY KEY("kind","subject")
);
--> statement-breakpoint
CREATE TABLE "inspector"."outbox" (
	"id" text PRIMARY KEY NOT NULL,
	"channel" text NOT NULL,
	"payload" jsonb NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"due_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."overrides" (
	"id" text PRIMARY KEY NOT NULL,
	"account_id" text NOT NULL,
	"effect" jsonb NOT NULL,
	"reason" text NOT NULL,
	"ticket" text,
	"starts_at" timestamp (3) with time zone NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"finding_id" text,
	"supersedes_id" text,
	"batch_id" text,
	"created_by" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"creator_role" text,
	"creator_person_id" text,
	"creator_key_id" text,
	"request_key" text,
	"request_digest" text,
	"why_approval" text,
	"approved_at" timestamp (3) with time zone,
	"approved_by" text,
	"ended_at" timestamp (3) with time zone,
	"ended_by" text,
	"ending" text,
	"end_reason" text,
	CONSTRAINT "overrides_have_a_reason" CHECK (reason ~ '\S'),
	CONSTRAINT "overrides_expire" CHECK (expires_at > starts_at and isfinite(expires_at))
);
--> statement-breakpoint
CREATE TABLE "inspector"."held_downgrades" (
	"account_id" text PRIMARY KEY NOT NULL,
	"held_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."product_deliveries" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."product_deliveries_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"event_id" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL,
	"actor" text NOT NULL,
	"warning" text,
	"accepted" boolean NOT NULL,
	"http_status" integer,
	"answer" text NOT NULL,
	"duration_ms" integer NOT NULL,
	"row" jsonb
);
--> statement-breakpoint
CREATE TABLE "inspector"."replay_items" (
	"replay_id" bigint NOT NULL,
	"subject" text NOT NULL,
	"event_ids" text[] NOT NULL,
	"outcome" text,
	"reason" text,
	"changed" boolean DEFAULT false NOT NULL,
	"accounts" jsonb DEFAULT '[]'::jsonb NOT NULL,
	CONSTRAINT "replay_items_replay_id_subject_pk" PRIMARY KEY("replay_id","subject")
);
--> statement-breakpoint
CREATE TABLE "inspector"."replays" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."replays_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"actor" text NOT NULL,
	"description" text NOT NULL,
	"status" text NOT NULL,
	"events" integer NOT NULL,
	"skipped" integer NOT NULL,
	"customers" integer NOT NULL,
	"done" integer DEFAULT 0 NOT NULL,
	"failed" integer DEFAULT 0 NOT NULL,
	"changed" integer DEFAULT 0 NOT NULL,
	"started_at" timestamp (3) with time zone NOT NULL,
	"ended_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."installation" (
	"key" text PRIMARY KEY NOT NULL,
	"value" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."workers" (
	"id" text PRIMARY KEY NOT NULL,
	"seen_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."scans" (
	"id" text PRIMARY KEY NOT NULL,
	"position" bigint GENERATED ALWAYS AS IDENTITY (sequence name "inspector"."scans_position_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"kind" text NOT NULL,
	"trigger" text NOT NULL,
	"requested_by" text NOT NULL,
	"status" text DEFAULT 'running' NOT NULL,
	"phase" text DEFAULT 'waiting' NOT NULL,
	"cursor" text,
	"read_sequence" bigint DEFAULT 0 NOT NULL,
	"since" timestamp (3) with time zone,
	"problems" text[] DEFAULT '{}' NOT NULL,
	"has_linked_product" boolean DEFAULT false NOT NULL,
	"has_listed_subscriptions" boolean DEFAULT false NOT NULL,
	"has_gaps" boolean DEFAULT false NOT NULL,
	"failures_in_a_row" integer DEFAULT 0 NOT NULL,
	"subscriptions" integer DEFAULT 0 NOT NULL,
	"customers" integer DEFAULT 0 NOT NULL,
	"customers_expected" integer DEFAULT 0 NOT NULL,
	"mended" integer DEFAULT 0 NOT NULL,
	"product_rows" integer DEFAULT 0 NOT NULL,
	"requested_at" timestamp (3) with time zone NOT NULL,
	"started_at" timestamp (3) with time zone,
	"finished_at" timestamp (3) with time zone,
	"holder" text,
	"held_until" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "inspector"."sightings" (
	"scan_id" text NOT NULL,
	"customer_id" text NOT NULL,
	"object_id" text NOT NULL,
	"seen" jsonb NOT NULL,
	CONSTRAINT "sightings_scan_id_customer_id_object_id_pk" PRIMARY KEY("scan_id","customer_id","object_id")
);
--> statement-breakpoint
CREATE TABLE "inspector"."one_time_links" (
	"hash" text PRIMARY KEY NOT NULL,
	"person_id" text,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."sign_in_challenges" (
	"id" text PRIMARY KEY NOT NULL,
	"identifier" text NOT NULL,
	"value" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "inspector"."staff" (
	"id" text PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"email" text NOT NULL,
	"email_verified" boolean DEFAULT true NOT NULL,
	"image" text,
	"two_factor_enabled" boolean DEFAULT false NOT NULL,
	"role" text DEFAULT 'viewer' NOT NULL,
	"disabled_at" timestamp (3) with time zone,
	"last_sign_in_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "staff_email_unique" UNIQUE("email")
);
--> statement-breakpoint
CREATE TABLE "inspector"."staff_authenticators" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"secret" text NOT NULL,
	"backup_codes" text NOT NULL,
	"verified" boolean,
	"failed_verification_count" integer DEFAULT 0,
	"locked_until" timestamp (3) with time zone,
	CONSTRAINT "staff_authenticators_userId_unique" UNIQUE("user_id")
);
--> statement-breakpoint
CREATE TABLE "inspector"."staff_credentials" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"provider_id" text NOT NULL,
	"account_id" text NOT NULL,
	"password" text,
	"access_token" text,
	"refresh_token" text,
	"id_token" text,
	"access_token_expires_at" timestamp (3) with time zone,
	"refresh_token_expires_at" timestamp (3) with time zone,
	"scope" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "staff_credentials_providerId_accountId_unique" UNIQUE("provider_id","account_id")
);
--> statement-breakpoint
CREATE TABLE "inspector"."staff_sessions" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"token" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"ip_address" text,
	"user_agent" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "staff_sessions_token_unique" UNIQUE("token")
);
--> statement-breakpoint
CREATE TABLE "inspector"."throttles" (
	"key" text PRIMARY KEY NOT NULL,
	"count" integer NOT NULL,
	"resets_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "inspector"."links" ADD CONSTRAINT "links_customer_id_customers_id_fk" FOREIGN KEY ("customer_id") REFERENCES "inspector"."customers"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."links" ADD CONSTRAINT "links_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."entitlement_versions" ADD CONSTRAINT "entitlement_versions_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."entitlements" ADD CONSTRAINT "entitlements_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."event_attempts" ADD CONSTRAINT "event_attempts_event_id_events_id_fk" FOREIGN KEY ("event_id") REFERENCES "inspector"."events"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."notes" ADD CONSTRAINT "notes_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."overrides" ADD CONSTRAINT "overrides_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."product_deliveries" ADD CONSTRAINT "product_deliveries_event_id_events_id_fk" FOREIGN KEY ("event_id") REFERENCES "inspector"."events"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."replay_items" ADD CONSTRAINT "replay_items_replay_id_replays_id_fk" FOREIGN KEY ("replay_id") REFERENCES "inspector"."replays"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."one_time_links" ADD CONSTRAINT "one_time_links_person_id_staff_id_fk" FOREIGN KEY ("person_id") REFERENCES "inspector"."staff"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."staff_authenticators" ADD CONSTRAINT "staff_authenticators_user_id_staff_id_fk" FOREIGN KEY ("user_id") REFERENCES "inspector"."staff"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."staff_credentials" ADD CONSTRAINT "staff_credentials_user_id_staff_id_fk" FOREIGN KEY ("user_id") REFERENCES "inspector"."staff"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "inspector"."staff_sessions" ADD CONSTRAINT "staff_sessions_user_id_staff_id_fk" FOREIGN KEY ("user_id") REFERENCES "inspector"."staff"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "accounts_created_at_id_index" ON "inspector"."accounts" USING btree ("created_at","id");--> statement-breakpoint
CREATE INDEX "accounts_merged_into_index" ON "inspector"."accounts" USING btree ("merged_into") WHERE merged_into is not null;--> statement-breakpoint
CREATE INDEX "accounts_email_index" ON "inspector"."accounts" USING btree (lower("email"));--> statement-breakpoint
CREATE INDEX "accounts_name_index" ON "inspector"."accounts" USING btree (lower(left(coalesce("name", "email", "id"), 200)),"id");--> statement-breakpoint
CREATE INDEX "accounts_search_index" ON "inspector"."accounts" USING gin ("search_text" gin_trgm_ops);--> statement-breakpoint
CREATE INDEX "customers_recheck_at_index" ON "inspector"."customers" USING btree ("recheck_at") WHERE recheck_at is not null;--> statement-breakpoint
CREATE INDEX "customers_email_index" ON "inspector"."customers" USING btree (lower("facts" -> 'customer' ->> 'email'));--> statement-breakpoint
CREATE INDEX "customers_references_index" ON "inspector"."customers" USING gin ("references");--> statement-breakpoint
CREATE INDEX "links_account_id_index" ON "inspector"."links" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "audit_entries_account_position_index" ON "inspector"."audit_entries" USING btree ("account","position");--> statement-breakpoint
CREATE INDEX "audit_entries_actor_position_index" ON "inspector"."audit_entries" USING btree ("actor","position");--> statement-breakpoint
CREATE INDEX "audit_entries_action_position_index" ON "inspector"."audit_entries" USING btree ("action","position");--> statement-breakpoint
CREATE UNIQUE INDEX "catalogs_one_in_force" ON "inspector"."catalogs" USING btree ("in_force") WHERE in_force;--> statement-breakpoint
CREATE INDEX "decisions_account_id_id_idx" ON "inspector"."decisions" USING btree ("account_id","id");--> statement-breakpoint
CREATE INDEX "decisions_series_id_id_idx" ON "inspector"."decisions" USING btree ("series_id","id");--> statement-breakpoint
CREATE INDEX "decisions_id_idx" ON "inspector"."decisions" USING btree ("id") WHERE usage > limit_value;--> statement-breakpoint
CREATE INDEX "gate_answers_raise_at_index" ON "inspector"."gate_answers" USING btree ("raise_at") WHERE raise_at is not null;--> statement-breakpoint
CREATE INDEX "entitlements_period_ends_at_index" ON "inspector"."entitlements" USING btree ("period_ends_at") WHERE period_ends_at is not null;--> statement-breakpoint
CREATE INDEX "entitlements_source_until_index" ON "inspector"."entitlements" USING btree ("source","until");--> statement-breakpoint
CREATE INDEX "entitlements_plan_index" ON "inspector"."entitlements" USING btree ("plan");--> statement-breakpoint
CREATE INDEX "entitlements_until_index" ON "inspector"."entitlements" USING btree (coalesce("until", 'infinity'),"account_id");--> statement-breakpoint
CREATE INDEX "entitlements_catalog_version_index" ON "inspector"."entitlements" USING btree ("catalog_version");--> statement-breakpoint
CREATE INDEX "event_attempts_event_id_id_index" ON "inspector"."event_attempts" USING btree ("event_id","id");--> statement-breakpoint
CREATE INDEX "events_id_search_index" ON "inspector"."events" USING btree (lower("id"));--> statement-breakpoint
CREATE INDEX "events_object_search_index" ON "inspector"."events" USING btree (lower("object_id"));--> statement-breakpoint
CREATE INDEX "events_received_at_position_index" ON "inspector"."events" USING btree ("received_at","position");--> statement-breakpoint
CREATE INDEX "events_customer_id_received_at_position_index" ON "inspector"."events" USING btree ("customer_id","received_at","position");--> statement-breakpoint
CREATE INDEX "events_type_received_at_position_index" ON "inspector"."events" USING btree ("type","received_at","position");--> statement-breakpoint
CREATE INDEX "events_status_received_at_position_index" ON "inspector"."events" USING btree ("status","received_at","position") WHERE status <> 'processed';--> statement-breakpoint
CREATE INDEX "events_prunable_index" ON "inspector"."events" USING btree ("received_at") WHERE payload is not null and status in ('processed', 'ignored');--> statement-breakpoint
CREATE INDEX "events_recovered_index" ON "inspector"."events" USING btree ("received_at","position") WHERE origin = 'recovered';--> statement-breakpoint
CREATE UNIQUE INDEX "findings_one_while_it_lasts" ON "inspector"."findings" USING btree ("account_id","kind","subject") WHERE resolved_at is null;--> statement-breakpoint
CREATE INDEX "findings_account_id_index" ON "inspector"."findings" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "findings_first_seen_at_id_index" ON "inspector"."findings" USING btree ("first_seen_at","id");--> statement-breakpoint
CREATE INDEX "findings_kind_first_seen_at_id_index" ON "inspector"."findings" USING btree ("kind","first_seen_at","id");--> statement-breakpoint
CREATE INDEX "findings_harm_id_index" ON "inspector"."findings" USING btree ("harm","id");--> statement-breakpoint
CREATE INDEX "findings_status_harm_id_index" ON "inspector"."findings" USING btree ("status","harm","id");--> statement-breakpoint
CREATE INDEX "findings_resolved_at_index" ON "inspector"."findings" USING btree ("resolved_at");--> statement-breakpoint
CREATE INDEX "findings_snoozed_until_index" ON "inspector"."findings" USING btree ("snoozed_until") WHERE snoozed_until is not null;--> statement-breakpoint
CREATE INDEX "trial_marks_mark_started_at_was_running_position_index" ON "inspector"."trial_marks" USING btree ("mark","started_at","was_running","position");--> statement-breakpoint
CREATE INDEX "notes_account_id_id_index" ON "inspector"."notes" USING btree ("account_id","id");--> statement-breakpoint
CREATE INDEX "alerts_kind_announced_at_index" ON "inspector"."alerts" USING btree ("kind","announced_at");--> statement-breakpoint
CREATE INDEX "alerts_ended_at_index" ON "inspector"."alerts" USING btree ("ended_at") WHERE ended_at is not null;--> statement-breakpoint
CREATE INDEX "outbox_channel_due_at_index" ON "inspector"."outbox" USING btree ("channel","due_at");--> statement-breakpoint
CREATE INDEX "overrides_account_id_index" ON "inspector"."overrides" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "overrides_created_at_id_index" ON "inspector"."overrides" USING btree ("created_at","id");--> statement-breakpoint
CREATE INDEX "overrides_expires_at_id_index" ON "inspector"."overrides" USING btree ("expires_at","id");--> statement-breakpoint
CREATE INDEX "overrides_waiting_index" ON "inspector"."overrides" USING btree ("expires_at") WHERE approved_at is null and ended_at is null;--> statement-breakpoint
CREATE INDEX "overrides_finding_id_index" ON "inspector"."overrides" USING btree ("finding_id") WHERE finding_id is not null;--> statement-breakpoint
CREATE INDEX "overrides_supersedes_id_index" ON "inspector"."overrides" USING btree ("supersedes_id") WHERE supersedes_id is not null;--> statement-breakpoint
CREATE INDEX "overrides_batch_id_index" ON "inspector"."overrides" USING btree ("batch_id") WHERE batch_id is not null;--> statement-breakpoint
CREATE UNIQUE INDEX "overrides_one_per_request" ON "inspector"."overrides" USING btree ("request_key","account_id") WHERE request_key is not null;--> statement-breakpoint
CREATE INDEX "product_deliveries_event_id_id_index" ON "inspector"."product_deliveries" USING btree ("event_id","id");--> statement-breakpoint
CREATE INDEX "replay_items_left_index" ON "inspector"."replay_items" USING btree ("replay_id","subject") WHERE outcome is null;--> statement-breakpoint
CREATE UNIQUE INDEX "scans_position_index" ON "inspector"."scans" USING btree ("position");--> statement-breakpoint
CREATE INDEX "scans_running_index" ON "inspector"."scans" USING btree ("position") WHERE status = 'running';--> statement-breakpoint
CREATE INDEX "sign_in_challenges_identifier_index" ON "inspector"."sign_in_challenges" USING btree ("identifier");--> statement-breakpoint
CREATE INDEX "staff_credentials_user_id_index" ON "inspector"."staff_credentials" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "staff_sessions_user_id_index" ON "inspector"."staff_sessions" USING btree ("user_id");
