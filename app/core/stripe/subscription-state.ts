import { earliest, type IsoTime, latest } from "#app/platform/lib/instants.ts";
import type { InvoiceFacts, LineFacts, PriceFacts, SubscriptionFacts } from "./facts.ts";
import { isGivenBack, isOwed, isPayment } from "./payment.ts";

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

export const serviceEndOf = ({ lines }: Pick<InvoiceFacts, "lines">): IsoTime | null =>
  latest(lines.map((line) => line.periodEnd));

/** The payments among these invoices that reach into the period which began at `start`. */
export const paymentsSince = (invoices: InvoiceFacts[], start: IsoTime | null): InvoiceFacts[] =>
  invoices.filter((invoice, index) => {
    const end = serviceEndOf(invoice);
    return isPayment(invoice) && (start && end ? end > start : index === 0);
  });

/** The payments made for the present period of any item. */
export const presentPayments = (subscription: SubscriptionFacts): InvoiceFacts[] =>
  paymentsSince(subscription.invoices, periodStartOf(subscription));

/** Something that was paid for in the present period is no longer held. */
export function holdsLessThanPaid(subscription: SubscriptionFacts): boolean {
  const { status, items, endedAt } = subscription;
  const isHeld = (line: LineFacts): boolean =>
    ["active", "trialing", "past_due"].includes(status) &&
    items.some(
      ({ price, quantity }) =>
        price.id === line.price?.id && (price.isMetered || quantity >= line.quantity),
    );

  const credits = subscription.invoices.flatMap(({ lines }) =>
    lines.filter(({ amount }) => amount < 0),
  );
  const isCredited = ({ price, quantity, periodEnd }: LineFacts): boolean =>
    credits.some(
      (one) =>
        one.price?.id === price?.id && one.quantity === quantity && one.periodEnd === periodEnd,
    );

  return presentPayments(subscription)
    .flatMap(({ lines }) => lines)
    .some(
      (line) =>
        line.price &&
        line.amount > 0 &&
        !line.isOneTime &&
        !isHeld(line) &&
        !isCredited(line) &&
        (line.periodEnd ?? "") > (endedAt ?? ""),
    );
}

export function areRefunded(payments: InvoiceFacts[]): boolean {
  // Credit for the period's unused time pays for a change of plan, and adds no money to the period.
  const charged = payments.filter(
    ({ isPaidByCredit, reason }) => !(isPaidByCredit && reason === "subscription_update"),
  );
  return charged.length > 0 && charged.every((invoice) => invoice.refund === "full");
}

/**
 * The payment that should have put this subscription right, and did not. Stripe still holds it
 * unpaid with nothing left to pay, or had ended it before the invoice for its last period was paid.
 */
export function unappliedPayment(subscription: SubscriptionFacts): InvoiceFacts | undefined {
  const { status, endedAt, items, invoices } = subscription;
  const payments = invoices.filter((one) => isPayment(one) && !isGivenBack(one));

  if (status === "canceled" && endedAt) {
    // Usage is billed after the end, and buys no time.
    const buysLaterTime = ({ price, periodEnd }: LineFacts): boolean =>
      (periodEnd ?? "") > endedAt &&
      !items.some((item) => item.price.isMetered && item.price.id === price?.id);
    return payments.find((one) => (one.paidAt ?? "") > endedAt && one.lines.some(buysLaterTime));
  }
  const isHeldUnpaid = status === "past_due" || status === "unpaid";
  return isHeldUnpaid && !invoices.some(isOwed) ? payments[0] : undefined;
}

/** The time for a subscription or a purchase, which on a test clock is the clock's. */
export const timeFor = ({ clockTime }: { clockTime?: IsoTime }, now: Date): Date =>
  clockTime ? new Date(clockTime) : now;

const MONTHS_IN: Record<string, number> = { day: 12 / 365, week: 12 / 52, month: 1, year: 12 };

/** How many months one payment covers; 0 if the price does not say. */
export const monthsIn = ({ interval, intervalCount }: PriceFacts): number =>
  (MONTHS_IN[interval ?? ""] ?? 0) * intervalCount;
