// Puts invoices and Checkout sessions together with their charges. Since the basil version, a
// charge names neither.
import { later, MINUTE } from "#app/platform/lib/instants.ts";
import type { Attempt, Bill, InvoiceFacts, Purchase } from "./facts.ts";
import type { Sale } from "./objects/checkout.ts";
import { present } from "./objects/fields.ts";
import type { InvoiceObject } from "./objects/invoice.ts";
import type { Charge } from "./objects/payment.ts";
import { isDebit } from "./payment.ts";

/** The ids under which Stripe may speak of a bill: its own, its invoice's and its payment's. */
export const idsOfBill = ({
  id,
  invoiceId,
  lastAttempt,
}: Bill & Partial<Pick<Purchase, "invoiceId">>): string[] =>
  [id, invoiceId, lastAttempt?.intentId, lastAttempt?.chargeId].flatMap((one) => one ?? []);

export function isChargeFor(
  { facts, paymentIds }: Pick<InvoiceObject, "facts" | "paymentIds">,
  charge: Charge,
): boolean {
  if (charge.invoiceId) return charge.invoiceId === facts.id;
  if (!paymentIds) return looksLikeChargeFor(facts, charge);
  return paymentIds.some((id) => id === charge.id || id === charge.attempt.intentId);
}

/** For when the invoice's payments were not read: the same amount, while the invoice was open. */
function looksLikeChargeFor(invoice: InvoiceFacts, { amount, currency, attempt }: Charge): boolean {
  const { at, outcome } = attempt;
  const from = invoice.finalizedAt ?? invoice.createdAt;
  if (!at || !from || at < later(from, -MINUTE).toISOString()) return false;

  const isInTime = invoice.paidAt
    ? at <= later(invoice.paidAt, MINUTE).toISOString()
    : outcome !== "succeeded" && invoice.status !== "draft";
  // A credit balance may have paid the rest of an invoice that was paid on the spot.
  const isAtOnce = invoice.paidAt !== null && at >= later(invoice.paidAt, -MINUTE).toISOString();
  const isAmount =
    amount === (invoice.remaining ?? invoice.total) || (isAtOnce && amount < invoice.total);
  return isInTime && isAmount && currency === invoice.currency;
}

/** The bill with what its charges, newest first, and its PaymentIntent's own `attempt` say. */
export function withCharges<Charged extends Bill>(
  bill: Charged,
  charges: Charge[],
  attempt?: Attempt | null,
): Charged {
  const taken = charges.filter((one) => one.attempt.outcome === "succeeded");
  const [latest] = bill.status === "paid" ? taken : charges;
  const firstFailure = charges.findLast((one) => one.attempt.outcome === "failed")?.attempt;

  // A first attempt that the bank challenged made no charge, and was made as it was finalised.
  const { finalizedAt, attempts } = bill;
  const wasChallengedFirst =
    finalizedAt !== null &&
    attempts > charges.length &&
    (charges.at(-1)?.attempt.at ?? "") > later(finalizedAt, MINUTE).toISOString();
  // A debit's charge is dated when it began, and only an event says when it failed.
  const declinedAt = !isDebit(firstFailure?.method) && firstFailure?.at;

  const partial = taken.some(({ refund }) => refund) ? "partial" : null;
  const isRefunded = taken.length > 0 && taken.every(({ refund }) => refund === "full");

  return {
    ...bill,
    refund: isRefunded ? "full" : partial,
    ...present({
      refunded: !isRefunded && taken.reduce((sum, { refunded }) => sum + refunded, 0),
      lastAttempt: laterAttempt(latest?.attempt, attempt),
      failedAt: wasChallengedFirst ? finalizedAt : declinedAt,
    }),
  };
}

/** The intent knows of an attempt that made no charge, and the charge has the details. */
function laterAttempt(charged?: Attempt, own?: Attempt | null): Attempt | undefined {
  if (!own || charged?.outcome === "in_flight") return charged;
  if (charged?.outcome !== own.outcome) return own;
  return {
    ...charged,
    method: charged.method ?? own.method,
    declineCode: own.declineCode ?? charged.declineCode,
  };
}

const NO_INVOICE = {
  invoiceId: null,
  subscriptionId: null,
  number: null,
  finalizedAt: null,
  dueAt: null,
  nextAttemptAt: null,
  paymentUrl: null,
  refund: null,
  dispute: null,
};

export function purchaseOfSale(sale: Sale, charges: Charge[]): Purchase {
  const { checkout, isPaid, invoice } = sale;
  const lines = sale.lines?.data ?? [];
  const purchase: Purchase = {
    ...NO_INVOICE,
    id: checkout.id,
    via: "checkout",
    customerId: sale.customerId,
    invoiceId: invoice?.id ?? null,
    number: invoice?.number ?? null,
    description: lines[0]?.description ?? null,
    metadata: checkout.metadata,
    status: isPaid ? "paid" : "open",
    total: sale.total,
    currency: sale.currency,
    createdAt: checkout.createdAt,
    paidAt: isPaid ? (charges[0]?.attempt.at ?? checkout.createdAt) : null,
    attempts: charges.length,
    lines: lines.map(({ facts }) => facts),
  };
  return withCharges(purchase, charges, sale.intent?.attempt);
}

/** A stand-alone invoice, or the one-time lines of a subscription's. Null if it has none. */
export function purchaseOfInvoice(
  { reason, ...invoice }: InvoiceFacts,
  about: Pick<Purchase, "customerId" | "description" | "metadata">,
): Purchase | null {
  const lines = invoice.lines.filter((line) => !invoice.subscriptionId || line.isOneTime);
  const isSale = !invoice.subscriptionId || lines.some(({ price, amount }) => price && amount >= 0);
  if (invoice.status === "draft" || !isSale) return null;
  return { ...invoice, ...about, via: "invoice", invoiceId: invoice.id, lines };
}

/** A payment with no session and no invoice, which says nothing of what it bought. */
export function purchaseOfCharge(charge: Charge, customerId: string): Purchase {
  const { attempt, amount, currency, description, metadata } = charge;
  const isPaid = attempt.outcome === "succeeded";
  const purchase: Purchase = {
    ...NO_INVOICE,
    id: attempt.intentId ?? charge.id,
    via: "payment",
    customerId,
    description,
    metadata,
    status: isPaid ? "paid" : "open",
    total: amount,
    currency,
    createdAt: attempt.at,
    paidAt: isPaid ? attempt.at : null,
    attempts: 1,
    lines: [],
  };
  return withCharges(purchase, [charge]);
}
