import { earliest, type IsoTime, latest } from "#app/platform/lib/instants.ts";
import type { InvoiceFacts, PriceFacts, SubscriptionFacts } from "./facts.ts";

/** From the most alive to the least. */
export const KNOWN_STATUSES = [
  "active",
  "trialing",
  "past_due",
  "paused",
  "unpaid",
  "incomplete",
  "canceled",
  "incomplete_expired",
];

export const hasEnded = ({ status }: SubscriptionFacts): boolean =>
  status === "canceled" || status === "incomplete_expired";

export const periodStartOf = ({ items }: SubscriptionFacts): IsoTime | null =>
  earliest(items.map((item) => item.periodStart));

export const periodEndOf = ({ items }: SubscriptionFacts): IsoTime | null =>
  earliest(items.map((item) => item.periodEnd));

/** A trial's zero invoice is marked paid, and is no payment. */
export const isPayment = (invoice: InvoiceFacts): boolean =>
  invoice.status === "paid" && invoice.total > 0;

const serviceEndOf = ({ lines }: InvoiceFacts): IsoTime | null =>
  latest(lines.map((line) => line.periodEnd));

/** Open or lost. An inquiry (`warning_…`) has taken no money, and a won dispute gave it back. */
export const isChargeback = (status: string | null): boolean =>
  status !== null && !status.startsWith("warning_") && status !== "won" && status !== "prevented";

export const isOpenChargeback = (status: string | null): boolean =>
  isChargeback(status) && status !== "lost";

/** The payments made for the present period. */
export function presentPayments(subscription: SubscriptionFacts): InvoiceFacts[] {
  const start = periodStartOf(subscription);
  return subscription.invoices.filter((invoice, index) => {
    const end = serviceEndOf(invoice);
    return isPayment(invoice) && (start && end ? end > start : index === 0);
  });
}

export function isPresentPeriodRefunded(subscription: SubscriptionFacts): boolean {
  // Credit for the period's unused time pays for a change of plan, and adds no money to the period.
  const payments = presentPayments(subscription).filter(
    ({ isPaidByCredit, reason }) => !(isPaidByCredit && reason === "subscription_update"),
  );
  return payments.length > 0 && payments.every((invoice) => invoice.refund === "full");
}

const MONTHS_IN: Record<string, number> = { day: 12 / 365, week: 12 / 52, month: 1, year: 12 };

/** How many months one payment covers; 0 if the price does not say. */
export const monthsIn = ({ interval, intervalCount }: PriceFacts): number =>
  (MONTHS_IN[interval ?? ""] ?? 0) * intervalCount;

/** List price a month, before discounts and tax, in minor units by currency. */
export function monthlyRevenue(subscriptions: SubscriptionFacts[]): Record<string, number> {
  const revenue: Record<string, number> = {};

  for (const { price, quantity } of subscriptions.flatMap(({ items }) => items)) {
    const months = monthsIn(price);
    if (!price.currency || !price.unitAmount || months === 0) continue;
    const monthly = Math.round((price.unitAmount * quantity) / months);
    revenue[price.currency] = (revenue[price.currency] ?? 0) + monthly;
  }
  return revenue;
}
