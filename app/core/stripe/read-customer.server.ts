import { descending } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { withSubscriptionExpansions } from "./expansions.server.ts";
import type { BillingFacts, CustomerFacts, SubscriptionFacts } from "./facts.ts";
import { stripeFailure, tolerate } from "./failure.ts";
import { customerObject } from "./objects/customer.ts";
import { itemObject, type SubscriptionObject, subscriptionObject } from "./objects/subscription.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";
import { readInvoices } from "./read-invoices.server.ts";
import { collect, type StripeReader, stripeReader } from "./reader.server.ts";

/**
 * Reads one customer's present state. A customer still on its first invoices takes one request,
 * unless `inFull` asks for refunds and disputes too. Throws a `StripeFailure`.
 */
export async function readCustomer(
  inspector: Inspector,
  customerId: string,
  { purpose, inFull }: { purpose: ReadPurpose; inFull: boolean },
): Promise<BillingFacts> {
  // The SDK drops an empty filter, and the list would then be of every customer.
  if (!customerId) throw stripeFailure("bad_request", "no customer was named.");

  const read = stripeReader(inspector, purpose);
  const listed = await withSubscriptionExpansions(inspector, (expand) =>
    collect(
      read.each(subscriptionObject, (stripe, paging) =>
        stripe.subscriptions.list({ ...paging, customer: customerId, status: "all", expand }),
      ),
    ),
  ).catch(tolerate(["missing"], null));

  const customer = listed?.[0]?.customer ?? (await readProfile(read, customerId));
  if (!listed && customer.state === "present") {
    throw stripeFailure("bad_response", `${customerId} exists, but its subscriptions do not.`);
  }

  const found = listed ?? [];
  const needsHistory = found.length > 0 && (inFull || !found.every(isOnFirstInvoice));
  const invoices = needsHistory ? await readInvoices(read, customerId, found) : undefined;

  const subscriptions: SubscriptionFacts[] = [];
  for (const subscription of found) {
    const { facts } = subscription;
    subscriptions.push({
      ...facts,
      items: await readItems(read, subscription),
      invoices: invoices?.get(facts.id) ?? facts.invoices,
    });
  }
  return { customer, subscriptions: newestFirst(subscriptions) };
}

export const newestFirst = (subscriptions: SubscriptionFacts[]): SubscriptionFacts[] =>
  subscriptions.toSorted(
    descending(
      ({ createdAt }) => createdAt ?? "",
      ({ id }) => id,
    ),
  );

const isOnFirstInvoice = ({ latestInvoice }: SubscriptionObject): boolean =>
  latestInvoice?.facts.reason === "subscription_create";

function readProfile(read: StripeReader, id: string): Promise<CustomerFacts> {
  const missing: CustomerFacts = { id, state: "missing", name: null, email: null, metadata: {} };
  return read
    .one(customerObject, (stripe) => stripe.customers.retrieve(id))
    .catch(tolerate(["missing"], missing));
}

async function readItems(
  read: StripeReader,
  { facts, hasMoreItems }: SubscriptionObject,
): Promise<SubscriptionFacts["items"]> {
  if (!hasMoreItems) return facts.items;

  const items = await collect(
    read.each(itemObject, (stripe, paging) =>
      stripe.subscriptionItems.list({ ...paging, subscription: facts.id }),
    ),
  );
  return items.map((item) => item.facts);
}
