import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts } from "./facts.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import { type InvoiceObject, invoiceObject, lineObject } from "./objects/invoice.ts";
import { priceObject } from "./objects/price.ts";
import type { SubscriptionObject } from "./objects/subscription.ts";
import { readReversals } from "./read-reversals.server.ts";
import { collect, type StripeReader } from "./reader.server.ts";
import { hasEnded, isPayment } from "./subscription-state.ts";

/** Kept for staff to see, beyond those that access depends on. */
const RECENT = 12;

const PAGE = 100;

/** Each subscription's invoices, newest first, back at least to its last paid period. */
export async function readInvoices(
  read: StripeReader,
  customerId: string,
  subscriptions: SubscriptionObject[],
): Promise<Map<string, InvoiceFacts[]>> {
  const [listed, reversals] = await Promise.all([
    listInvoices(read, customerId, subscriptions),
    readReversals(read, customerId),
  ]);

  const bySubscription = new Map<string, InvoiceFacts[]>();
  for (const subscription of subscriptions) {
    const own = listed.get(subscription.id) ?? [];
    const invoices = isInGoodStanding(subscription)
      ? own.map(({ facts }) => facts)
      : await withPaidDetail(read, subscription, own);

    bySubscription.set(
      subscription.id,
      invoices.map((invoice) => ({ ...invoice, ...reversals.get(invoice.id) })),
    );
  }
  return bySubscription;
}

/** Older invoices than this one say nothing about what was last paid for. */
const closesHistory = ({ facts }: InvoiceObject): boolean =>
  facts.reason === "subscription_create" ||
  (isPayment(facts) && facts.reason !== "subscription_update");

const isInGoodStanding = ({ facts, latestInvoice }: SubscriptionObject): boolean =>
  hasEnded(facts) ||
  (["active", "trialing"].includes(facts.status) && latestInvoice?.facts.status === "paid");

async function listInvoices(
  read: StripeReader,
  customer: string,
  subscriptions: SubscriptionObject[],
): Promise<Map<string, InvoiceObject[]>> {
  const histories = new Map(subscriptions.map(({ id }) => [id, [] as InvoiceObject[]]));
  const unfinished = new Set(
    subscriptions.filter((one) => !hasEnded(one.facts)).map(({ id }) => id),
  );

  let seen = 0;
  const invoices = read.each(invoiceObject, (stripe, paging) =>
    stripe.invoices.list({ ...paging, customer }),
  );
  for await (const invoice of invoices) {
    const owner = invoice.facts.subscriptionId ?? "";
    const history = histories.get(owner);
    if (history && (unfinished.has(owner) || history.length < RECENT)) history.push(invoice);
    if (closesHistory(invoice)) unfinished.delete(owner);

    seen += 1;
    if (seen % PAGE === 0 && unfinished.size === 0) break;
  }

  // The copy that came with the subscription is of the same moment as its status. The list is
  // later: with the invoice paid in between, a `past_due` would have no unpaid invoice, and no grace.
  for (const { id, latestInvoice } of subscriptions) {
    if (!latestInvoice) continue;
    const history = histories.get(id) ?? [];
    const position = history.findIndex((invoice) => invoice.id === latestInvoice.id);
    histories.set(id, [latestInvoice, ...history.slice(position + 1)]);
  }
  return histories;
}

/** When a payment has failed, access rests on what was last paid for, so that is read in full. */
async function withPaidDetail(
  read: StripeReader,
  subscription: SubscriptionObject,
  invoices: InvoiceObject[],
): Promise<InvoiceFacts[]> {
  const prices = new Map<string, PriceReference>(
    subscription.facts.items.map(({ price }) => [price.id, price]),
  );

  // A line names its price without the lookup key, by which the catalogue may know it.
  const withLookupKey = async (price: PriceReference): Promise<PriceReference> => {
    const whole =
      prices.get(price.id) ??
      (await read
        .one(priceObject, (stripe) => stripe.prices.retrieve(price.id))
        .catch(tolerate([...OUT_OF_REACH, "bad_request"], price)));
    prices.set(price.id, whole);
    return { ...price, lookupKey: whole.lookupKey };
  };

  const lastNeeded = invoices.findIndex(closesHistory);
  const detailed: InvoiceFacts[] = [];
  for (const [index, invoice] of invoices.entries()) {
    const { facts } = invoice;
    if (facts.status !== "paid" || (lastNeeded !== -1 && index > lastNeeded)) {
      detailed.push(facts);
      continue;
    }

    const lines: InvoiceFacts["lines"] = [];
    for (const line of await readLines(read, invoice)) {
      lines.push({ ...line, price: line.price && (await withLookupKey(line.price)) });
    }
    detailed.push({ ...facts, lines });
  }
  return detailed;
}

async function readLines(
  read: StripeReader,
  invoice: InvoiceObject,
): Promise<InvoiceFacts["lines"]> {
  if (!invoice.hasMoreLines) return invoice.facts.lines;

  const lines = await collect(
    read.each(lineObject, (stripe, paging) => stripe.invoices.listLineItems(invoice.id, paging)),
  );
  return lines.map((line) => line.facts);
}
