import { groupBy } from "#app/platform/lib/groups.ts";
import { purchaseOfCharge, purchaseOfInvoice, purchaseOfSale } from "./bills.ts";
import { withExpansions } from "./expansions.server.ts";
import type { Purchase } from "./facts.ts";
import { stripeFailure } from "./failure.ts";
import { checkoutObject, type Sale, sessionLineObject } from "./objects/checkout.ts";
import { type Charge, chargeObject } from "./objects/payment.ts";
import { isDebit } from "./payment.ts";
import { type Ledger, MAX_LISTED, readInvoice } from "./read-invoices.server.ts";
import { debitEndedAt, withDispute } from "./read-payments.server.ts";
import { collect } from "./reader.server.ts";
import type { Reading } from "./reading.server.ts";

/** A purchase, and the Checkout session that it came from, if any. */
export interface Sold {
  purchase: Purchase;
  sale?: Sale;
}

/** The sale of one session, usually in one request; null if it made none. */
export async function readSale(reading: Reading, sessionId: string): Promise<Sold | null> {
  const { id, sale } = await withExpansions(reading.inspector, "session", "one", (expand) =>
    reading.read.one(checkoutObject, (stripe) =>
      stripe.checkout.sessions.retrieve(sessionId, { expand }),
    ),
  );
  if (id !== sessionId) throw stripeFailure("bad_response", `it is not the session ${sessionId}.`);
  return sale && soldIn(reading, sale, await unexpandedCharges(reading, sale));
}

/** A key that may not expand the session's PaymentIntent may still read its charges. */
async function unexpandedCharges(reading: Reading, { intent, intentId }: Sale): Promise<Charge[]> {
  if (intent || !intentId) return [];

  const charges = reading.read.each(chargeObject, (stripe, paging) =>
    stripe.charges.list({ ...paging, payment_intent: intentId }),
  );
  return (await reading.ifPermitted("Charges", collect(charges))) ?? [];
}

/** All that a customer has paid for once, each sale counted once. */
export async function readPurchases(
  reading: Reading,
  { invoices, otherCharges }: Ledger,
  { seeksFreeOrders }: { seeksFreeOrders: boolean },
): Promise<Sold[]> {
  const { customerId, known } = reading;
  const standAlone = invoices.filter(
    ({ facts }) => !facts.subscriptionId && facts.status !== "draft",
  );
  const mayHaveSales = seeksFreeOrders || otherCharges?.length !== 0 || standAlone.length > 0;
  const sales = mayHaveSales ? await listSales(reading) : [];

  const sold: Sold[] = [];
  const charges = [...(otherCharges ?? []), ...standAlone.flatMap((one) => one.charges)];
  for (const sale of sales) {
    const own = charges.filter(
      ({ attempt }) => sale.intentId && attempt.intentId === sale.intentId,
    );
    const invoice = standAlone.find(({ id }) => id === sale.invoice?.id)?.facts ?? sale.invoice;
    sold.push(await soldIn(reading, { ...sale, invoice }, own));
  }

  for (const invoice of standAlone.filter(
    ({ id }) => !sales.some((sale) => sale.invoice?.id === id),
  )) {
    // Its lines cannot change once it is finalised.
    const lines = known.purchases.find(({ id }) => id === invoice.id)?.lines;
    const facts = await readInvoice(reading, invoice, { needsLines: !lines, needsIntent: true });
    const { description, metadata } = invoice;
    const purchase = purchaseOfInvoice(
      { ...facts, lines: lines ?? facts.lines },
      { customerId, description, metadata },
    );
    if (purchase) sold.push({ purchase });
  }

  const attempts = groupBy(otherCharges ?? [], ({ id, attempt }) => attempt.intentId ?? id);
  for (const [id, [charge]] of attempts) {
    if (!charge || sales.some(({ intentId }) => intentId === id)) continue;
    // A card that was declined bought nothing, but a debit that we saw in flight has now failed.
    if (charge.attempt.outcome === "failed" && !known.purchases.some((one) => one.id === id))
      continue;
    sold.push({
      purchase: await withDispute(reading, purchaseOfCharge(charge, customerId), [charge]),
    });
  }
  return sold;
}

async function listSales(reading: Reading): Promise<Sale[]> {
  const { inspector, read, customerId: customer } = reading;
  const listing = withExpansions(inspector, "session", "list", (expand) =>
    collect(
      read.each(checkoutObject, (stripe, paging) =>
        stripe.checkout.sessions.list({ ...paging, customer, status: "complete", expand }),
      ),
      MAX_LISTED,
    ),
  );
  const sessions = await reading.ifPermitted("Checkout Sessions", listing);
  return sessions?.flatMap(({ sale }) => sale ?? []) ?? [];
}

async function soldIn(reading: Reading, listed: Sale, listedCharges: Charge[]): Promise<Sold> {
  const sale = { ...listed, lines: await readLines(reading, listed) };
  const charges = sale.intent?.charge ? [sale.intent.charge] : listedCharges;
  const purchase = await withDispute(reading, purchaseOfSale(sale, charges), charges);
  if (!sale.isPaid || !isDebit(purchase.lastAttempt?.method)) return { purchase, sale };

  // The days of a pass count from when the debit cleared, and not from when it began.
  const { id, paidAt: begunAt } = purchase;
  const type = "checkout.session.async_payment_succeeded";
  const known = reading.known.purchases.find((one) => one.id === id)?.paidAt;
  const clearedAt =
    known && known !== begunAt
      ? known
      : await debitEndedAt(reading, { type, objectId: id, begunAt });
  return { purchase: { ...purchase, paidAt: clearedAt ?? begunAt }, sale };
}

async function readLines({ read }: Reading, { checkout, lines }: Sale): Promise<Sale["lines"]> {
  if (lines && !lines.has_more) return lines;

  const data = await collect(
    read.each(sessionLineObject, (stripe, paging) =>
      stripe.checkout.sessions.listLineItems(checkout.id, paging),
    ),
  );
  return { data, has_more: false };
}
