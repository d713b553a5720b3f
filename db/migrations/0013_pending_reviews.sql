CREATE TABLE "inspector"."pending_reviews" (
	"account_id" text PRIMARY KEY NOT NULL
);
