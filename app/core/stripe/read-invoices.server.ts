import { earliest } from "#app/platform/lib/instants.ts";
import { isChargeFor, withCharges } from "./bills.ts";
import { withExpansions } from "./expansions.server.ts";
import type { InvoiceFacts, LineFacts, SubscriptionFacts } from "./facts.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import { present } from "./objects/fields.ts";
import { type InvoiceObject, invoiceObject, lineObject } from "./objects/invoice.ts";
import { type Charge, chargeObject } from "./objects/payment.ts";
import type { SubscriptionObject } from "./objects/subscription.ts";
import { isDebit, isOwed, isPayment } from "./payment.ts";
import { debitEndedAt, readAttempt, withDispute } from "./read-payments.server.ts";
import { collect } from "./reader.server.ts";
import type { Reading } from "./reading.server.ts";
import { hasEnded, holdsLessThanPaid } from "./subscription-state.ts";

/** Of one customer's invoices, charges or sessions. */
export const MAX_LISTED = 1000;

/** Kept for staff to see, beyond those that access depends on. */
const RECENT = 12;

/** Each costs a read, and the newest say enough about how a customer's payments fail. */
const MAX_INTENTS_READ = 3;

export interface ChargedInvoice extends InvoiceObject {
  charges: Charge[];
}

/** A customer's invoices and charges, newest first. */
export interface Ledger {
  invoices: ChargedInvoice[];
  /** Those of no invoice. Null if the key may not read charges. */
  otherCharges: Charge[] | null;
}

export async function readLedger(reading: Reading): Promise<Ledger> {
  const { inspector, read, customerId: customer } = reading;
  const charged = read.each(chargeObject, (stripe, paging) =>
    stripe.charges.list({ ...paging, customer }),
  );
  const [listed, charges] = await Promise.all([
    withExpansions(inspector, "invoice", "list", (expand) =>
      collect(
        read.each(invoiceObject, (stripe, paging) =>
          stripe.invoices.list({ ...paging, customer, expand }),
        ),
        MAX_LISTED,
      ),
    ),
    reading.ifPermitted("Charges", collect(charged, MAX_LISTED)),
  ]);

  const invoices = listed.map((invoice): ChargedInvoice => ({ ...invoice, charges: [] }));
  // A charge older than the last invoice listed may be for one that was not.
  const listedFrom = listed.length === MAX_LISTED ? (listed.at(-1)?.facts.createdAt ?? "") : "";
  const otherCharges: Charge[] = [];

  for (const charge of charges ?? []) {
    const invoice = invoices.find((one) => isChargeFor(one, charge));
    if (invoice) invoice.charges.push(charge);
    else if ((charge.attempt.at ?? "") >= listedFrom) otherCharges.push(charge);
  }
  return { invoices, otherCharges: charges && otherCharges };
}

/** The subscription with its invoices, back at least to the last paid period of each item. */
export async function withInvoices(
  reading: Reading,
  { facts, latestInvoice }: SubscriptionObject,
  ledger: Ledger,
): Promise<SubscriptionFacts> {
  let own = ledger.invoices.filter((one) => one.facts.subscriptionId === facts.id);

  // The copy that came with the subscription is of the same moment as its status. The list is
  // later: with the invoice paid in between, a `past_due` would have no unpaid invoice.
  if (latestInvoice) {
    const position = own.findIndex(({ id }) => id === latestInvoice.id);
    const { charges = [], paymentIds = null } = own[position] ?? {};
    const isPaid = latestInvoice.facts.status === "paid";
    const paidSince = (charge: Charge): boolean =>
      !isPaid && own[position]?.facts.status === "paid" && charge.attempt.outcome === "succeeded";
    own = [
      { ...latestInvoice, paymentIds, charges: charges.filter((one) => !paidSince(one)) },
      ...own.slice(position + 1),
    ];
  }

  const needed = neededCount(facts, own);
  const kept = own.filter(
    ({ facts, charges }, index) =>
      index < Math.max(needed, RECENT) ||
      isOwed(facts) ||
      facts.lines.some(({ isOneTime }) => isOneTime) ||
      charges.some(({ isDisputed }) => isDisputed),
  );

  // Access then rests on what was paid for, and no longer on what the subscription holds.
  const isDeparting = holdsLessThanPaid({ ...facts, invoices: kept.map((one) => one.facts) });
  const isInArrears = !hasEnded(facts) && kept.some((one) => isOwed(one.facts));

  const invoices: InvoiceFacts[] = [];
  for (const [index, invoice] of kept.entries()) {
    const needsLines =
      ((isDeparting || isInArrears) && index < needed) ||
      invoice.facts.lines.some(({ isOneTime }) => isOneTime);
    invoices.push(
      await readInvoice(reading, invoice, { needsLines, needsIntent: index < MAX_INTENTS_READ }),
    );
  }

  const credits = isDeparting ? await readPendingCredits(reading, facts.id) : [];
  return { ...facts, invoices, ...present({ pendingCredits: credits.length > 0 && credits }) };
}

/** How many invoices it takes to see a whole period paid for each item. */
function neededCount({ items }: SubscriptionFacts, invoices: InvoiceObject[]): number {
  const begunAt = earliest(items.map(({ periodStart }) => periodStart)) ?? "";
  const ends = items.map(({ price }) =>
    invoices.findIndex(
      ({ facts }) =>
        isPayment(facts) &&
        (facts.reason === "subscription_cycle" || facts.reason === "subscription_create") &&
        // A price that is on no invoice since its period began took the place of another.
        (facts.lines.some((line) => line.price?.id === price.id) ||
          (facts.createdAt ?? "") < begunAt) &&
        (items.length === 1 || !isForOthersAlone(facts, items, price.id)),
    ),
  );
  return ends.includes(-1) ? invoices.length : Math.max(0, ...ends) + 1;
}

const isForOthersAlone = (
  { lines }: InvoiceFacts,
  items: SubscriptionFacts["items"],
  priceId: string,
): boolean =>
  lines.every(
    (line) => line.price?.id !== priceId && items.some(({ price }) => price.id === line.price?.id),
  );

export async function readInvoice(
  reading: Reading,
  invoice: ChargedInvoice,
  { needsLines, needsIntent }: { needsLines: boolean; needsIntent: boolean },
): Promise<InvoiceFacts> {
  const { facts, charges, paymentIds } = invoice;
  const [latest] = charges;

  const intentId = latest?.attempt.intentId ?? paymentIds?.find((id) => id.startsWith("pi_"));
  // A sent invoice that nobody has tried to pay has nothing to tell.
  const isUnclear =
    facts.status === "open" &&
    (latest ? latest.attempt.outcome === "failed" : !facts.dueAt || facts.attempts > 0);
  const attempt =
    needsIntent && isUnclear && intentId ? await readAttempt(reading, intentId) : null;

  const lines = needsLines ? await readLines(reading, invoice) : facts.lines;
  const charged = withCharges({ ...facts, lines }, charges, attempt);
  const failedAt = charged.failedAt ?? (await debitFailedAt(reading, invoice));
  return withDispute(reading, { ...charged, ...present({ failedAt }) }, charges);
}

async function debitFailedAt(
  reading: Reading,
  { facts, charges }: ChargedInvoice,
): Promise<string | null> {
  const bounced = charges.findLast(({ attempt }) => attempt.outcome === "failed")?.attempt;
  if (!isOwed(facts) || !bounced || !isDebit(bounced.method)) return null;

  const { facts: held, purchases } = reading.known;
  const bills = [...(held?.subscriptions.flatMap(({ invoices }) => invoices) ?? []), ...purchases];
  return (
    bills.find(({ id }) => id === facts.id)?.failedAt ??
    debitEndedAt(reading, {
      type: "invoice.payment_failed",
      objectId: facts.id,
      begunAt: bounced.at,
    })
  );
}

async function readLines(
  reading: Reading,
  { id, facts, hasMoreLines }: InvoiceObject,
): Promise<LineFacts[]> {
  if (!hasMoreLines) return reading.withWholePrices(facts.lines);

  const lines = await collect(
    reading.read.each(lineObject, (stripe, paging) => stripe.invoices.listLineItems(id, paging)),
  );
  return reading.withWholePrices(lines.map((line) => line.facts));
}

async function readPendingCredits(
  { read, customerId: customer }: Reading,
  subscriptionId: string,
): Promise<LineFacts[]> {
  const items = await collect(
    read.each(lineObject, (stripe, paging) =>
      stripe.invoiceItems.list({ ...paging, customer, pending: true }),
    ),
  ).catch(tolerate(OUT_OF_REACH, []));

  return items
    .filter((item) => item.subscriptionId === subscriptionId && item.facts.amount < 0)
    .map(({ facts }) => facts);
}
