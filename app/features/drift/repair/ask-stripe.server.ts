import { and, eq, lt, sql } from "drizzle-orm";
import { fetchCustomer, storeReads } from "#app/core/accounts/customer-reads.server.ts";
import { readWithoutSaving } from "#app/core/accounts/preview.server.ts";
import { tolerate } from "#app/core/stripe/failure.ts";
import { findOwner } from "#app/core/stripe/find-owner.server.ts";
import { isGivenBack, isInFlight, isPayment } from "#app/core/stripe/payment.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { formatDay, latest } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import type { Assessment } from "../product/assessment.ts";
import { PRODUCT_LINK } from "../product/link.server.ts";

/**
 * Reads every customer that could be paying for the account, and says whether Stripe had any news.
 * Throws a `StripeFailure`.
 */
export async function readStripeFor(
  inspector: Inspector,
  seen: Assessment,
  purpose: ReadPurpose,
): Promise<boolean> {
  const known =
    seen.customers.length > 0 ? seen.customers : await subscriptionOwners(inspector, seen, purpose);
  let hasNews = false;

  for (const { id, state } of known) {
    const read = await fetchCustomer(inspector, id, { purpose, inFull: false });
    const isSame = sql`${customers.facts} = ${JSON.stringify(read.facts)}::jsonb`;
    const confirmed =
      read.purchases.length > 0
        ? []
        : await inspector.db
            .update(customers)
            .set({
              readSequence: read.sequence,
              readAt: inspector.now(),
              staleSince: null,
              staleReason: null,
            })
            .where(and(eq(customers.id, id), lt(customers.readSequence, read.sequence), isSame))
            .returning({ id: customers.id });
    if (confirmed.length > 0) continue;

    const cause = state === null ? PRODUCT_LINK : ({ kind: "recheck" } as const);
    await transact(inspector, (tx) => storeReads(tx, [read], cause));
    hasNews = true;
  }
  return hasNews || (known !== seen.customers && known.length > 0);
}

/** For a row that names a subscription and no customer. */
async function subscriptionOwners(
  inspector: Inspector,
  { account }: Assessment,
  purpose: ReadPurpose,
): Promise<{ id: string; state: null }[]> {
  const owners = [];
  for (const id of account.product?.subscriptionIds ?? []) {
    const sought = findOwner(stripeReader(inspector, purpose), { type: "subscription", id });
    const owner = await sought.catch(tolerate(["missing"], null));
    if (owner?.customerId) owners.push({ id: owner.customerId, state: null });
  }
  return owners;
}

/**
 * Describes a payment made since the last one for a subscription, which may have bought the very
 * access that is about to be taken. Null if there is none. Throws a `StripeFailure`.
 */
export async function findUnexplainedPayment(
  inspector: Inspector,
  { customers, write, stored }: Assessment,
  purpose: ReadPurpose,
): Promise<string | null> {
  const lentAt = write?.purpose === "restore" ? (stored.loans[0]?.loan.at ?? null) : null;

  for (const { id } of customers.filter(({ state }) => state === "present")) {
    const {
      facts,
      purchases = [],
      unreadable,
    } = await readWithoutSaving(inspector, id, { purpose, inFull: true });
    // An unlock must still end, and it takes only what we gave.
    if (unreadable?.includes("Charges") && !lentAt) {
      return "Access is not taken away, because the Stripe key may not read Charges, and a one-time payment would go unseen.";
    }

    const invoices = facts.subscriptions.flatMap((one) => one.invoices);
    const since = latest([lentAt, ...invoices.map(({ paidAt }) => paidAt)]) ?? "";
    const { total, currency, createdAt } =
      purchases.find(
        (one) =>
          (isPayment(one) || isInFlight(one)) && !isGivenBack(one) && (one.createdAt ?? "") > since,
      ) ?? {};
    if (total && currency && createdAt) {
      return `Access is not taken away: ${id} paid ${formatMoney(total, currency)} on ${formatDay(createdAt)}, and no subscription explains that. If the row is wrong all the same, change it in the product.`;
    }
  }
  return null;
}
