import { type Catalog, planOrAddonForPrice, termOf } from "#app/core/catalog/catalog.ts";
import type { Purchase } from "#app/core/stripe/facts.ts";
import { isChargeback, isGivenBack, isOwed, isReturned } from "#app/core/stripe/payment.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { DenialCause, SoldSources, Span } from "../entitlement.ts";
import { allowancesOf, type PurchasedItem } from "./purchased-items.ts";
import { grantOf, shortfallOf } from "./subscription.ts";

/** The plans and add-ons that a purchase is for, and for how long, whether or not it is paid. */
export function itemsBought(catalog: Catalog, purchase: Purchase): (PurchasedItem & Span)[] {
  const paidAt = purchase.paidAt ?? purchase.createdAt;

  return purchase.lines.flatMap(({ price, quantity, amount, periodStart, periodEnd }) => {
    const offer = price && planOrAddonForPrice(catalog, price);
    if (!offer || amount < 0 || quantity === 0) return [];
    const item = { offer, quantity, priceId: price.id };

    if (periodStart && periodEnd && periodStart < periodEnd) {
      return {
        ...item,
        from: paidAt && periodStart > paidAt ? periodStart : null,
        until: periodEnd,
      };
    }

    const term = termOf(catalog, price);
    if (!term) return [];
    if (term.days === undefined) return { ...item, from: null, until: null };
    return paidAt
      ? { ...item, from: null, until: later(paidAt, term.days * DAY).toISOString() }
      : [];
  });
}

export function purchaseSources(catalog: Catalog, purchase: Purchase): SoldSources {
  const { id: origin } = purchase;
  const items = itemsBought(catalog, purchase);
  const lapses = (
    causeOf: (span: Span) => Omit<DenialCause, "origin" | "features">[],
  ): DenialCause[] =>
    items.flatMap((item) =>
      causeOf(item).map((cause) => ({
        ...cause,
        origin,
        features: Object.keys(allowancesOf(item)),
      })),
    );

  if (isOwed(purchase)) return { grants: [], lapses: lapses(() => whileUnpaid(purchase)) };
  if (purchase.status !== "paid") return { grants: [], lapses: [] };

  const revoked = whyRevoked(catalog, purchase);
  if (revoked)
    return { grants: [], lapses: lapses(({ until }) => [{ ...revoked, from: null, until }]) };

  return {
    grants: items.map(({ from, until, ...item }) => ({
      ...grantOf(catalog, "plan", item),
      origin,
      from,
      until,
    })),
    lapses: lapses(({ until }) =>
      until ? [{ reason: "grant_ended", from: until, until: null }] : [],
    ),
  };
}

function whileUnpaid(purchase: Purchase): Omit<DenialCause, "origin" | "features">[] {
  const { dueAt, via } = purchase;
  const { reason, detail } = shortfallOf(purchase);
  if (detail === "overdue") {
    return [
      { reason: "payment_pending", detail: "not_yet_due", from: null, until: dueAt },
      { reason, detail, from: dueAt, until: null },
    ];
  }

  // A session completes unpaid only while a delayed method is under way.
  if (detail === "unpaid" && via === "checkout")
    return [{ reason: "payment_pending", from: null, until: null }];
  return [{ reason, detail, from: null, until: null }];
}

function whyRevoked(
  { policy }: Catalog,
  purchase: Purchase,
): Pick<DenialCause, "reason" | "detail"> | null {
  if (policy.dispute === "revoke" && isChargeback(purchase.dispute)) {
    return isReturned(purchase)
      ? { reason: "payment_failed", detail: "returned" }
      : { reason: "disputed", detail: "one_time" };
  }
  return policy.refund === "revoke" && isGivenBack(purchase)
    ? { reason: "refunded", detail: "one_time" }
    : null;
}
