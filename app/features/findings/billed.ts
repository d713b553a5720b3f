// What is billed, going by invoices. A price times a quantity is wrong for tiers, discounts and
// prices in several currencies.
import type {
  InvoiceFacts,
  ItemFacts,
  LineFacts,
  SubscriptionFacts,
} from "#app/core/stripe/facts.ts";
import { monthsIn } from "#app/core/stripe/subscription-state.ts";
import { DAY } from "#app/platform/lib/instants.ts";

/** In minor units, by currency. */
export type Amounts = Record<string, number>;

export const amountIn = (currency: string | null, amount: number): Amounts =>
  currency && Math.round(amount) > 0 ? { [currency]: Math.round(amount) } : {};

export function sumOf(parts: Amounts[]): Amounts {
  const total: Amounts = {};
  for (const [currency, amount] of parts.flatMap((part) => Object.entries(part))) {
    total[currency] = (total[currency] ?? 0) + amount;
  }
  return total;
}

export const scaled = (amounts: Amounts, factor: number): Amounts =>
  sumOf(Object.entries(amounts).map(([currency, amount]) => amountIn(currency, amount * factor)));

/** After discounts, and before any tax that is added on top. */
export const netOf = (lines: LineFacts[]): number =>
  lines.reduce((sum, { amount, discount = 0 }) => sum + amount - discount, 0);

export const isWholePeriod = (line: LineFacts): boolean => !line.isProration && !line.isOneTime;

/** What these items of a subscription bill in a month. A trial bills nothing. */
export function monthlyBill(subscription: SubscriptionFacts, items = subscription.items): Amounts {
  if (subscription.status === "trialing") return {};

  const { trialEnd } = subscription;
  const invoices = subscription.invoices.filter(({ lines }) =>
    lines.some(({ periodEnd }) => !trialEnd || !periodEnd || periodEnd > trialEnd),
  );
  return sumOf(
    items.map((item) => {
      const months = monthsIn(item.price);
      const period =
        lastPeriod(invoices, item) ?? lastProration(invoices, item) ?? unbilled(invoices, item);
      return months > 0 ? scaled(period, 1 / months) : {};
    }),
  );
}

/** The last whole period that was billed for the item, at its present quantity. */
function lastPeriod(invoices: InvoiceFacts[], item: ItemFacts): Amounts | undefined {
  const { price, quantity } = item;
  const isOwn = (line: LineFacts): boolean => line.price?.id === price.id && isWholePeriod(line);
  const invoice =
    invoices.find(({ reason, lines }) => reason === "subscription_cycle" && lines.some(isOwn)) ??
    invoices.find(({ lines }) => lines.some(isOwn));
  if (!invoice) return undefined;

  // Graduated tiers make a line each.
  const lines = invoice.lines.filter(isOwn);
  if (price.isMetered) {
    // Thresholds bill one period's usage over several invoices.
    const earlier = invoices
      .filter((one) => one !== invoice && one.reason === "subscription_threshold")
      .flatMap((one) => one.lines.filter(isOwn))
      .filter(({ periodStart }) => periodStart === lines[0]?.periodStart);
    return amountIn(invoice.currency, netOf([...lines, ...earlier]));
  }

  const units = lines.reduce((sum, line) => sum + line.quantity, 0);
  const changed = units === quantity ? undefined : lastProration(invoices, item);
  return changed ?? amountIn(invoice.currency, units > 0 ? (netOf(lines) * quantity) / units : 0);
}

/** The part of a period that a change was billed for, stretched to a whole one. */
function lastProration(invoices: InvoiceFacts[], item: ItemFacts): Amounts | undefined {
  const { price, quantity, periodEnd } = item;
  for (const { currency, lines } of invoices) {
    const own = lines.find(
      (line) =>
        line.isProration &&
        line.amount > 0 &&
        line.price?.id === price.id &&
        line.quantity === quantity &&
        line.periodEnd === periodEnd,
    );
    // A shorter part is mostly rounding.
    if (own && lengthOf(own) >= DAY) {
      return amountIn(currency, (netOf([own]) * lengthOf(item)) / lengthOf(own));
    }
  }
  return undefined;
}

/** No invoice has the item yet, so its list price stands in, less the last invoice's discount. */
function unbilled([invoice]: InvoiceFacts[], { price, quantity }: ItemFacts): Amounts {
  if (price.isMetered || (invoice?.currency && invoice.currency !== price.currency)) return {};

  const lines = invoice?.lines.filter(isWholePeriod) ?? [];
  const gross = lines.reduce((sum, { amount }) => sum + amount, 0);
  const share = gross > 0 ? netOf(lines) / gross : 1;
  return amountIn(price.currency, (price.unitAmount ?? 0) * quantity * share);
}

export const lengthOf = ({
  periodStart,
  periodEnd,
}: Pick<LineFacts, "periodStart" | "periodEnd">): number =>
  periodStart && periodEnd ? Date.parse(periodEnd) - Date.parse(periodStart) : 0;
