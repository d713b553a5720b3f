import { gt, sql } from "drizzle-orm";
import { DAY, later, MINUTE } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { customers } from "#db/schema/accounts.ts";
import { stripeReads } from "#db/schema/billing.ts";
import { budgetOf, dayOf, type ReadBudget, WINDOW_DAYS } from "./allowance.ts";

/** A larger table of customers is sampled, so that the estimate costs the same at any size. */
const PAGES_READ = 500;

/** Short, because the estimate is too low until an import has stored its payments. */
const ESTIMATE_KEPT_FOR = MINUTE;

/** Money moved: an invoice for nothing, or one that a credit balance paid, is no transaction. */
const IS_TRANSACTION = `@.status == "paid" && @.total > 0 && !exists(@.isPaidByCredit) && @.paidAt > $since`;
const INVOICES = `$.subscriptions[*].invoices[*] ? (${IS_TRANSACTION}).id`;
const PURCHASES = `$[*] ? (${IS_TRANSACTION} && @.subscriptionId == null).id`;

const lastEstimate = resource("billing.transactions", () => ({ transactions: 0, until: 0 }));

/** Our reads of Stripe against its allowance. Stripe itself is not asked. */
export async function readBudget(inspector: Inspector): Promise<ReadBudget> {
  const now = inspector.now();
  const stated = inspector.settings.STRIPE_READ_ALLOWANCE;
  const basis = stated ? { stated } : { transactions: await recentTransactions(inspector) };

  const reads = await inspector.db
    .select()
    .from(stripeReads)
    .where(gt(stripeReads.day, dayOf(now, WINDOW_DAYS)));
  return budgetOf(reads, basis, now);
}

async function recentTransactions(inspector: Inspector): Promise<number> {
  const kept = lastEstimate(inspector);
  const now = inspector.now().getTime();

  if (now >= kept.until) {
    kept.transactions = await estimateTransactions(inspector);
    kept.until = now + ESTIMATE_KEPT_FOR;
  }
  return kept.transactions;
}

async function estimateTransactions({ db, now }: Inspector): Promise<number> {
  const since = later(now(), -WINDOW_DAYS * DAY);
  const variables = sql`${JSON.stringify({ since })}::jsonb`;

  // The fixed seed keeps the estimate from wavering between two looks, or two replicas.
  const [row] = await db.execute<{ transactions: number }>(sql`
    with sample (share) as (
      select ${PAGES_READ}::float8 / greatest(${PAGES_READ}::float8,
        pg_relation_size('inspector.customers') / current_setting('block_size')::int)
    )
    select round(coalesce(sum(
        coalesce(jsonb_array_length(jsonb_path_query_array(facts, ${INVOICES}::jsonpath, ${variables})), 0)
        + jsonb_array_length(jsonb_path_query_array(purchases, ${PURCHASES}::jsonpath, ${variables}))
      ), 0) / (select share from sample))::float8 as transactions
    from ${customers} tablesample system ((select 100 * share from sample)) repeatable (0)`);
  return row?.transactions ?? 0;
}
