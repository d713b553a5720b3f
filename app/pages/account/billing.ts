// What the Billing tab shows of a customer: Stripe's facts, read with the catalogue and the time.
import { type Catalog, termOf } from "#app/core/catalog/catalog.ts";
import type { Span } from "#app/core/entitlements/entitlement.ts";
import { paidThrough } from "#app/core/entitlements/resolve/paid-time.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type {
  Bill,
  InvoiceFacts,
  ItemFacts,
  Purchase,
  SubscriptionFacts,
} from "#app/core/stripe/facts.ts";
import { type Payment, paymentOf } from "#app/core/stripe/payment.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { nameOfPrice, nameOfPurchase } from "./purchases.ts";
import type { LinkedCustomer } from "./subject.server.ts";

export interface BillRow extends Bill {
  payment: Payment;
}

export interface ItemRow extends ItemFacts {
  name: string;
  paidThrough: IsoTime | null;
}

export interface SubscriptionView extends SubscriptionFacts {
  items: ItemRow[];
  invoices: (InvoiceFacts & BillRow)[];
}

export interface PurchaseRow extends Purchase, BillRow {
  name: string | null;
  /** For how long it gives each plan or add-on. A pass that is not paid yet has only its `days`. */
  terms: (Span & { name: string; days: number | null })[];
}

export interface CustomerBilling extends LinkedCustomer {
  subscriptions: SubscriptionView[];
  purchases: PurchaseRow[];
}

export function billingOf(catalog: Catalog, customer: LinkedCustomer, now: Date): CustomerBilling {
  return {
    ...customer,
    subscriptions: customer.subscriptions.map((one) => subscriptionView(catalog, one, now)),
    purchases: customer.purchases
      .map((one) => purchaseRow(catalog, one, now))
      // A set-up fee gives nothing, and its money is in its subscription's invoice.
      .filter(({ subscriptionId, terms }) => !subscriptionId || terms.length > 0),
  };
}

function subscriptionView(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  now: Date,
): SubscriptionView {
  const at = timeFor(subscription, now);

  return {
    ...subscription,
    items: subscription.items.map((item) => ({
      ...item,
      name: nameOfPrice(catalog, item.price),
      paidThrough: paidThrough(catalog, subscription, item),
    })),
    invoices: subscription.invoices.map((one) => ({ ...one, payment: paymentOf(one, at) })),
  };
}

function purchaseRow(catalog: Catalog, purchase: Purchase, now: Date): PurchaseRow {
  const daysOf = (priceId: string | null): number | null => {
    const line = purchase.lines.find(({ price }) => price?.id === priceId);
    const hasPeriod = line?.periodStart !== line?.periodEnd;
    return (line?.price && !hasPeriod && termOf(catalog, line.price)?.days) || null;
  };

  return {
    ...purchase,
    payment: paymentOf(purchase, timeFor(purchase, now)),
    name: nameOfPurchase(catalog, purchase),
    terms: itemsBought(catalog, purchase).map(({ offer, priceId, from, until }) => ({
      name: offer.name,
      days: daysOf(priceId),
      from,
      until,
    })),
  };
}
