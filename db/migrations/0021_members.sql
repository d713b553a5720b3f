CREATE TABLE "inspector"."members" (
	"account_id" text NOT NULL,
	"email" text NOT NULL,
	"mailbox" text NOT NULL,
	"domain" text NOT NULL,
	"name" text,
	"role" text,
	CONSTRAINT "members_account_id_email_pk" PRIMARY KEY("account_id","email")
);
--> statement-breakpoint
ALTER TABLE "inspector"."members" ADD CONSTRAINT "members_account_id_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "inspector"."accounts"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "members_mailbox_index" ON "inspector"."members" USING btree ("mailbox");--> statement-breakpoint
CREATE INDEX "members_domain_account_id_index" ON "inspector"."members" USING btree ("domain","account_id");--> statement-breakpoint
CREATE INDEX "members_name_index" ON "inspector"."members" USING btree (lower("name"));--> statement-breakpoint
CREATE INDEX "accounts_tagged_index" ON "inspector"."accounts" USING btree (regexp_replace(lower("email"), '[+][^@]*@', '@')) WHERE email like '%+%';--> statement-breakpoint
CREATE INDEX "customers_tagged_index" ON "inspector"."customers" USING btree (regexp_replace(lower("facts" -> 'customer' ->> 'email'), '[+][^@]*@', '@')) WHERE facts -> 'customer' ->> 'email' like '%+%';