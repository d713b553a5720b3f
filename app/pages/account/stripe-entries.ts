import { isDeepStrictEqual } from "node:util";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import { idsOfBill } from "#app/core/stripe/bills.ts";
import type { InvoiceFacts, Purchase } from "#app/core/stripe/facts.ts";
import { isDebit, isPayment } from "#app/core/stripe/payment.ts";
import type { EventStatus } from "#app/features/webhooks/event.ts";
import { snapshotType } from "#app/features/webhooks/event-types.ts";
import { eventInWords } from "#app/features/webhooks/event-words.ts";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import { nameOfPurchase } from "./purchases.ts";
import { subscriptionChanges } from "./subscription-changes.ts";
import type { TimelineEntry } from "./timeline-entry.ts";

export interface HeardEvent {
  id: string;
  type: string;
  objectId: string | null;
  status: EventStatus;
  receivedAt: Date;
  /** Read only for a subscription's change, and null once it is no longer kept. */
  payload: string | null;
}

export const SUBSCRIPTION_CHANGED = "customer.subscription.updated";

type Billed = InvoiceFacts | Purchase;

interface Telling {
  entry: TimelineEntry;
  bill: Billed | undefined;
}

const isPurchase = (bill: Billed | undefined): bill is Purchase =>
  bill !== undefined && "via" in bill;

const PAYMENTS = [
  "invoice.paid",
  "invoice.payment_succeeded",
  "invoice_payment.paid",
  "payment_intent.succeeded",
  "checkout.session.async_payment_succeeded",
];

function tellsOfPayment({ type }: HeardEvent, bill: Billed | undefined): boolean {
  if (snapshotType(type) !== "checkout.session.completed")
    return PAYMENTS.includes(snapshotType(type));
  // With a debit, the session completes days before the money comes.
  return isPurchase(bill) && bill.status === "paid" && !isDebit(bill.lastAttempt?.method);
}

function toneOf({ type, status }: HeardEvent, isPaid: boolean): Tone {
  if (status === "failed" || /failed$|dispute\.created$/.test(type)) return "danger";
  if (/refund|(deleted|paused|expired|required|uncollectible)$/.test(type)) return "warning";
  return isPaid ? "success" : "neutral";
}

const UNFINISHED: Partial<Record<EventStatus, string>> = {
  pending: "We have not processed this yet.",
  failed: "We failed to process this, so access may be out of date.",
};

/** What Stripe told us, and the payments of which no event tells, as before the first import. */
export function stripeEntries(
  catalog: Catalog,
  events: HeardEvent[],
  { subscriptions, purchases }: Orders,
): TimelineEntry[] {
  const bills = [
    ...subscriptions.flatMap(({ invoices }) => invoices),
    ...purchases.filter(({ subscriptionId }) => !subscriptionId),
  ];
  const heard = events.map((event) => ({
    event,
    bill: bills.find((bill) => idsOfBill(bill).includes(event.objectId ?? "")),
  }));

  const unheard = bills.flatMap((bill): TimelineEntry[] => {
    const hasEvent = heard.some((one) => one.bill === bill && tellsOfPayment(one.event, bill));
    if (!bill.paidAt || !(isPayment(bill) || isPurchase(bill)) || hasEvent) return [];

    const title = isPurchase(bill) ? PURCHASE_PAID : eventInWords("invoice.paid");
    const detail = describeBill(catalog, bill);
    return [{ id: bill.id, kind: "stripe", at: bill.paidAt, title, tone: "success", detail }];
  });
  const told = heard
    .map(({ event, bill }) => ({ bill, entry: eventEntry(catalog, event, bill) }))
    .filter((one, index, all) => !all.slice(0, index).some((other) => repeats(one, other)));

  return [...told.map(({ entry }) => entry), ...unheard];
}

const PURCHASE_PAID = "One-time purchase paid";

/** Stripe often tells of one thing in several events, which would read as several things. */
const repeats = (one: Telling, other: Telling): boolean =>
  one.bill === other.bill &&
  one.entry.title === other.entry.title &&
  one.entry.detail === other.entry.detail &&
  isDeepStrictEqual(one.entry.changes, other.entry.changes) &&
  Math.abs(Date.parse(one.entry.at) - Date.parse(other.entry.at)) < MINUTE;

function eventEntry(catalog: Catalog, event: HeardEvent, bill: Billed | undefined): TimelineEntry {
  const isPaid = tellsOfPayment(event, bill);
  const entry: TimelineEntry = {
    id: event.id,
    kind: "stripe",
    at: event.receivedAt.toISOString(),
    title: eventInWords(event.type),
    detail: [bill && describeBill(catalog, bill), UNFINISHED[event.status]]
      .filter(Boolean)
      .join(" "),
    tone: toneOf(event, isPaid),
    href: eventPath(event.id),
  };

  if (snapshotType(event.type) === SUBSCRIPTION_CHANGED) {
    return { ...entry, changes: subscriptionChanges(catalog, event.payload) };
  }
  if (isPaid && isPurchase(bill)) return { ...entry, title: PURCHASE_PAID };
  if (isPaid && bill?.total === 0)
    return { ...entry, title: "Invoice with nothing to pay", tone: "neutral" };
  return entry;
}

/** "$299.00 for Pro, on invoice 4F2A-0001." */
function describeBill(catalog: Catalog, bill: Billed): string {
  const name = isPurchase(bill) && nameOfPurchase(catalog, bill);
  const invoice = bill.number ?? (isPurchase(bill) ? bill.invoiceId : bill.id);

  const amount = formatMoney(bill.total, bill.currency ?? "");
  return `${amount}${name ? ` for ${name}` : ""}${invoice ? `, on invoice ${invoice}` : ""}.`;
}
