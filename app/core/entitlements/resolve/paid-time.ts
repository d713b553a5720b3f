// How far each item is paid for. An item's own period says only how far it has been billed.
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type {
  InvoiceFacts,
  ItemFacts,
  LineFacts,
  SubscriptionFacts,
} from "#app/core/stripe/facts.ts";
import {
  isChargeback,
  isCoveredByUnusedTime,
  isGivenBack,
  isPayment,
} from "#app/core/stripe/payment.ts";
import { type IsoTime, latest } from "#app/platform/lib/instants.ts";
import { buysTime, isLineFor, type PurchasedItem } from "./purchased-items.ts";

/** Something paid for until a date, which the subscription no longer gives, or will stop giving. */
export interface PaidTime extends PurchasedItem {
  /** When a cancellation that is set takes it; null if it is gone already. */
  from: IsoTime | null;
  until: IsoTime;
}

const isKept = (invoice: InvoiceFacts): boolean =>
  (isPayment(invoice) || isCoveredByUnusedTime(invoice)) &&
  !isGivenBack(invoice) &&
  !isChargeback(invoice.dispute);

/** The end of the last period that was paid for this item, and not given back; null if none was. */
export function paidThrough(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  { price }: ItemFacts,
): IsoTime | null {
  const item = { offer: planOrAddonForPrice(catalog, price), priceId: price.id };

  return latest(
    subscription.invoices
      .filter(isKept)
      .flatMap(({ lines }) => lines.filter((line) => buysTime(line, lines)))
      .filter((line) => isLineFor(catalog, subscription, item, line))
      .map(({ periodEnd }) => periodEnd),
  );
}

const GIVES_ITS_ITEMS = ["active", "trialing", "past_due"];

/** What a cancellation, a downgrade or a pause has cut short. Its `until` may have passed. */
export function paidTimeLeft(catalog: Catalog, subscription: SubscriptionFacts): PaidTime[] {
  const { status, items, endedAt, cancelAt } = subscription;
  const isLive = GIVES_ITS_ITEMS.includes(status);

  return uncreditedLines(subscription).flatMap(
    ({ price, quantity, periodEnd: until }): PaidTime | [] => {
      const item = items.find((one) => one.price.id === price?.id);
      // Unlike a line, an item has its price's lookup key.
      const offer = price && planOrAddonForPrice(catalog, item?.price ?? price);
      const begunAt = endedAt ?? (item ?? items[0])?.periodStart ?? "";
      if (!offer || !until || until <= begunAt || item?.price.isMetered) return [];

      const whole = { offer, quantity, priceId: price.id, from: null, until };
      if (!isLive) return whole;

      const held = items.map((one) => ({ ...one, offer: planOrAddonForPrice(catalog, one.price) }));
      const isOutranked = held.some(
        (one) => offer.type === "plan" && one.offer?.type === "plan" && one.offer.rank > offer.rank,
      );
      const missing =
        quantity -
        held.filter((one) => one.offer === offer).reduce((sum, one) => sum + one.quantity, 0);

      // Add-ons are added up, so only the units that went are counted.
      if (missing > 0 && !isOutranked)
        return offer.type === "addon" ? { ...whole, quantity: missing } : whole;
      return cancelAt && cancelAt < until ? { ...whole, from: cancelAt } : [];
    },
  );
}

/** The lines that were paid for, less those whose unused time a later change credited back. */
function uncreditedLines(subscription: SubscriptionFacts): LineFacts[] {
  const { invoices, pendingCredits = [], endedAt } = subscription;
  const credits = [
    ...pendingCredits,
    ...invoices.filter(({ status }) => status !== "void").flatMap(({ lines }) => lines),
  ].filter(({ amount }) => amount < 0);

  // Each credit takes back one line, the oldest first.
  return invoices
    .toReversed()
    .flatMap((invoice) => invoice.lines.map((line) => ({ invoice, line })))
    .filter(({ line }) => line.amount > 0 && !line.isOneTime)
    .filter(({ line }) => {
      const index = credits.findIndex(
        ({ price, periodEnd }) => price?.id === line.price?.id && periodEnd === line.periodEnd,
      );
      if (index !== -1) credits.splice(index, 1);
      return index === -1;
    })
    .flatMap(({ invoice, line }) =>
      isKept(invoice) && !isRestGivenBack(invoice, line, endedAt) ? line : [],
    );
}

/**
 * A partial refund or a credit note does not say what it is for. One worth half of the unused time
 * or more is taken to be for that time, and a smaller one for goodwill.
 */
function isRestGivenBack(
  { total, refunded = 0, credited = 0 }: InvoiceFacts,
  { periodStart, periodEnd }: LineFacts,
  endedAt: IsoTime | null,
): boolean {
  const givenBack = Math.max(refunded, credited);
  if (givenBack === 0 || !periodStart || !periodEnd) return givenBack > 0;

  const timeLeftAt = (time: IsoTime): number => Date.parse(periodEnd) - Date.parse(time);
  const unused =
    timeLeftAt(latest([periodStart, endedAt]) ?? periodStart) / timeLeftAt(periodStart);
  return givenBack >= (total * unused) / 2;
}
