import { and, eq, lt, sql } from "drizzle-orm";
import { fetchCustomer, storeReads } from "#app/core/accounts/customer-reads.server.ts";
import { withCustomersInStripe } from "#app/core/product-db/customers.server.ts";
import { tolerate } from "#app/core/stripe/failure.ts";
import { findOwner } from "#app/core/stripe/find-owner.server.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import type { OptionalResource } from "#app/core/stripe/reading.server.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import type { Assessment } from "../product/assessment.ts";
import { PRODUCT_LINK } from "../product/link.server.ts";

interface Answer {
  /** Something was stored that we did not hold, so the account must be looked at again. */
  hasNews: boolean;
  unreadable: OptionalResource[];
}

/** Reads and stores every customer that could be paying for the account. Throws a `StripeFailure`. */
export async function readStripeFor(
  inspector: Inspector,
  seen: Assessment,
  { purpose, inFull }: { purpose: ReadPurpose; inFull: boolean },
): Promise<Answer> {
  const unseen = await unseenCustomers(inspector, seen, purpose);
  const answer: Answer = { hasNews: unseen.length > 0, unreadable: [] };

  for (const { id, state } of [...seen.customers, ...unseen.map((id) => ({ id, state: null }))]) {
    const read = await fetchCustomer(inspector, id, { purpose, inFull });
    answer.unreadable.push(...read.unreadable);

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
    answer.hasNews = true;
  }
  return answer;
}

/** For a row that names its customer by an `acct_` id that is new to us, or names only a subscription. */
async function unseenCustomers(
  inspector: Inspector,
  { account: { product }, customers: known }: Assessment,
  purpose: ReadPurpose,
): Promise<string[]> {
  if (!product) return [];

  const { customerIds } = await withCustomersInStripe(inspector, product, purpose);
  const named = customerIds.filter((id) => !known.some((one) => one.id === id));
  if (known.length + named.length > 0) return named;

  const owners = [];
  for (const id of product.subscriptionIds) {
    const sought = findOwner(stripeReader(inspector, purpose), { type: "subscription", id });
    const owner = await sought.catch(tolerate(["missing"], null));
    if (owner?.customerId) owners.push(owner.customerId);
  }
  return owners;
}
