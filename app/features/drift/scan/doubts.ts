// What the lists of payments show that our facts do not. Facts leave out old invoices and earlier
// attempts, so some doubts outlast a read in full. Each is therefore named, and asked about once.
import { isChargeFor, purchaseOfInvoice } from "#app/core/stripe/bills.ts";
import type { Bill, InvoiceFacts, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import type { ListedReversal, ListedSale } from "#app/core/stripe/listed-object.ts";
import type { Charge } from "#app/core/stripe/objects/payment.ts";
import { isOpenChargeback } from "#app/core/stripe/payment.ts";
import { periodStartOf } from "#app/core/stripe/subscription-state.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { DAY, earliest, later, latest } from "#app/platform/lib/instants.ts";
import type { ListedCustomer } from "./listed-customer.ts";

/** What we hold on a customer, or are about to store from the pages. */
export interface Held {
  subscriptions: SubscriptionFacts[];
  purchases: Purchase[];
}

export const billsOf = ({ subscriptions, purchases }: Held): Bill[] => [
  ...subscriptions.flatMap(({ invoices }) => invoices),
  ...purchases,
];

/** The part of an invoice that changes, and that shows without its charges. */
export const stateOfInvoice = (bill: Bill): string =>
  [
    bill.id,
    bill.status,
    bill.attempts,
    bill.remaining,
    bill.credited,
    bill.writeOffReason,
    bill.hasFailedToFinalize,
  ].join();

const stateOfSale = ({ id, status, lastAttempt, refund }: Purchase): string =>
  [id, status, lastAttempt?.outcome, refund].join();

/** The sales that we lack, and can store as the pages show them. */
export const newPurchases = ({ sales }: ListedCustomer, held: Purchase[]): Purchase[] =>
  sales.flatMap(({ purchase, isWhole }) =>
    isWhole && !held.some(({ id }) => id === purchase.id) ? purchase : [],
  );

/** Each names an object and the state in which it was seen. */
export function doubtsAbout(listed: ListedCustomer, stored: Held): string[] {
  const purchases = [...stored.purchases, ...newPurchases(listed, stored.purchases)];
  const held = { ...stored, purchases };

  return distinct([
    ...listed.sales
      .filter((sale) => !isHeldSale(sale, held))
      .map(({ purchase }) => stateOfSale(purchase)),
    ...listed.invoices.filter((one) => !isHeldInvoice(one, listed, held)).map(stateOfInvoice),
    ...listed.charges
      .filter((charge) => !isAccountedFor(charge, listed, held))
      .map(({ id, attempt }) => [id, attempt.outcome].join()),
    ...listed.reversals
      .filter((reversal) => isUnrecorded(reversal, held))
      .map(({ chargeId, type, state }) => [chargeId, type, state].join()),
  ]).sort();
}

function isHeldSale({ purchase }: ListedSale, { purchases }: Held): boolean {
  const known = purchases.find(({ id }) => id === purchase.id);
  if (!known) return false;

  // With a key that may not read charges, the page shows only whether it is paid.
  return purchase.lastAttempt
    ? stateOfSale(known) === stateOfSale(purchase)
    : known.status === purchase.status;
}

function isHeldInvoice(invoice: InvoiceFacts, listed: ListedCustomer, held: Held): boolean {
  const sold = held.purchases.find(({ invoiceId }) => invoiceId === invoice.id);
  if (sold?.via === "checkout") return true;

  const isSale = purchaseOfInvoice(invoice, { customerId: "", description: null, metadata: {} });
  if (isSale && !sold) return false;

  // That one is compared together with its subscription.
  if (listed.subscriptions.some(({ invoices }) => invoices[0]?.id === invoice.id)) return true;
  return billsOf(held).some((bill) => stateOfInvoice(bill) === stateOfInvoice(invoice));
}

const billPaidBy = (chargeId: string, held: Held): Bill | undefined =>
  billsOf(held).find(({ lastAttempt }) => lastAttempt?.chargeId === chargeId);

function isAccountedFor(charge: Charge, listed: ListedCustomer, held: Held): boolean {
  const { outcome, at } = charge.attempt;
  const bill = billPaidBy(charge.id, held);
  if (bill) return bill.lastAttempt?.outcome === outcome;
  if (outcome === "failed") return true;

  const known = [...held.subscriptions, ...listed.subscriptions].flatMap(
    ({ invoices }) => invoices,
  );
  if (known.some((facts) => isChargeFor({ facts, paymentIds: null }, charge))) return true;

  // It may be for an invoice from before those that we hold.
  const historyStarts = held.subscriptions.flatMap(({ invoices }) => {
    const oldest = invoices.at(-1);
    return oldest && oldest.reason !== "subscription_create" ? oldest.createdAt : [];
  });
  return (at ?? "") < (latest(historyStarts) ?? "");
}

function isUnrecorded({ type, state, chargeId, chargedAt }: ListedReversal, held: Held): boolean {
  const bill = billPaidBy(chargeId, held);
  if (bill) return bill[type] !== state;

  // An open chargeback is a finding whichever period it is for.
  if (!chargedAt || (type === "dispute" && isOpenChargeback(state))) return true;

  const heldFrom = earliest([
    ...billsOf(held).map(({ createdAt }) => createdAt),
    ...held.subscriptions.map(periodStartOf),
  ]);
  // A first charge can come a little before the period that it pays for.
  return later(chargedAt, DAY).toISOString() >= (heldFrom ?? "");
}
