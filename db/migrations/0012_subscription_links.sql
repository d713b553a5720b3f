ALTER TABLE "inspector"."customers" ADD COLUMN "claims" jsonb DEFAULT '[]'::jsonb NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."customers" ADD COLUMN "checkouts" jsonb DEFAULT '[]'::jsonb NOT NULL;--> statement-breakpoint
ALTER TABLE "inspector"."customers" ADD COLUMN "conflicts" jsonb DEFAULT '[]'::jsonb NOT NULL;--> statement-breakpoint
-- Each column named an account for the whole customer, and becomes its default. A link by hand
-- outranked everything, so it also binds each subscription. A reference is not checked again.
UPDATE inspector.customers SET
  claims = (
    SELECT coalesce(jsonb_agg(jsonb_build_object(
      'source', source, 'accountId', named, 'boundId', bound_id)), '[]')
    FROM (
      SELECT 'manual', manual_account_id, NULL
      UNION ALL SELECT 'manual', manual_account_id, subscription ->> 'id'
        FROM jsonb_array_elements(facts -> 'subscriptions') AS subscription
      UNION ALL SELECT 'product', product_account_id, NULL
    ) AS claim (source, named, bound_id)
    WHERE named IS NOT NULL),
  checkouts = CASE WHEN checkout_account_id IS NULL THEN '[]' ELSE jsonb_build_array(
    jsonb_build_object(
      'id', 'unknown', 'createdAt', NULL, 'boundId', NULL, 'metadata', '{}'::jsonb,
      'reference', checkout_account_id, 'accountId', checkout_account_id, 'isChecked', true)) END
WHERE num_nonnulls(manual_account_id, product_account_id, checkout_account_id) > 0;--> statement-breakpoint
-- A scan that is under way has listed sessions without what they sold.
UPDATE inspector.sightings SET seen = jsonb_build_object(
  'type', 'checkout',
  'facts', jsonb_build_object(
    'id', seen -> 'id', 'createdAt', seen -> 'createdAt', 'boundId', NULL,
    'reference', seen -> 'accountId', 'metadata', '{}'::jsonb))
WHERE seen ->> 'type' = 'checkout';--> statement-breakpoint
CREATE INDEX "customers_claims_index" ON "inspector"."customers" USING gin ("claims" jsonb_path_ops);--> statement-breakpoint
CREATE INDEX "customers_conflicts_index" ON "inspector"."customers" USING btree ("id") WHERE conflicts <> '[]';--> statement-breakpoint
ALTER TABLE "inspector"."customers" DROP COLUMN "manual_account_id";--> statement-breakpoint
ALTER TABLE "inspector"."customers" DROP COLUMN "product_account_id";--> statement-breakpoint
ALTER TABLE "inspector"."customers" DROP COLUMN "checkout_account_id";