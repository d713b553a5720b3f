import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback, isReturned } from "#app/core/stripe/payment.ts";
import {
  areRefunded,
  hasEnded,
  paymentsSince,
  periodEndOf,
  periodStartOf,
} from "#app/core/stripe/subscription-state.ts";
import type { DenialCause, Span } from "../entitlement.ts";
import { paidThrough } from "./paid-time.ts";
import { invoicesFor, type PurchasedItem } from "./purchased-items.ts";

export type Revocation = Omit<DenialCause, "origin" | "features">;

/** The spans for which policy takes one item of a subscription away. */
export function revocationsOf(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  item: PurchasedItem,
): Revocation[] {
  if (hasEnded(subscription)) return [];

  const { policy } = catalog;
  const { items, pausedCollection } = subscription;
  const own = items.find(({ price }) => price.id === item.priceId);
  const period = { from: null, until: own?.periodEnd ?? periodEndOf(subscription) };
  const payments = paymentsSince(
    invoicesFor(catalog, subscription, item),
    own?.periodStart ?? periodStartOf(subscription),
  );
  const found: Revocation[] = [];

  const disputed = payments.find(({ dispute }) => isChargeback(dispute));
  if (policy.dispute === "revoke" && disputed) {
    found.push(
      isReturned(disputed)
        ? { ...period, reason: "payment_failed", detail: "returned" }
        : { ...period, reason: "disputed" },
    );
  }
  if (policy.refund === "revoke" && areRefunded(payments))
    found.push({ ...period, reason: "refunded" });

  if (policy.paused_collection === "revoke" && pausedCollection) {
    const [billed = own] = own ? [] : items;
    const from = billed ? paidThrough(catalog, subscription, billed) : null;
    found.push({ from, until: pausedCollection.resumesAt, reason: "paused" });
  }
  return found.filter(isLasting);
}

export const isLasting = ({ from, until }: Span): boolean =>
  from === null || until === null || from < until;

/** The parts of a span that none of these cover. */
export const outside = (span: Span, [hole, ...others]: Span[]): Span[] => {
  if (!hole) return [span].filter(isLasting);

  const before = hole.from && {
    from: span.from,
    until: span.until && span.until < hole.from ? span.until : hole.from,
  };
  const after = hole.until && {
    from: span.from && span.from > hole.until ? span.from : hole.until,
    until: span.until,
  };
  return [before, after].flatMap((part) => (part ? outside(part, others) : []));
};
