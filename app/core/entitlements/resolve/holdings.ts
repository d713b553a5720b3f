import { type Catalog, findOffer, type Offer, offerForPrice } from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { descending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Allowance } from "../entitlement.ts";

/** A plan or add-on, in the quantity bought. */
export interface Holding {
  offer: Offer;
  quantity: number;
  priceId: string | null;
}

export interface PaidHolding extends Holding {
  paidUntil: IsoTime | null;
}

interface RememberedHolding extends Pick<Offer, "type" | "key"> {
  quantity: number;
  priceId: string | null;
}

/** What each subscription last held, which stands in when its price leaves the catalogue. */
export type Remembered = Record<string, RememberedHolding[]>;

const isPlan = ({ offer }: Holding): boolean => offer.type === "plan";

export function allowancesOf({
  offer,
  quantity,
}: Omit<Holding, "priceId">): Record<string, Allowance> {
  const units = offer.type === "addon" ? quantity : 1;
  if (units === 0) return {};

  const sizeOf = (limit: Offer["limits"][string]): Allowance => {
    if (limit === "unlimited") return limit;
    return limit === "quantity" ? quantity : limit * units;
  };
  return Object.fromEntries([
    ...offer.features.map((feature) => [feature, true]),
    ...Object.entries(offer.limits).map(([feature, limit]) => [feature, sizeOf(limit)]),
  ]);
}

export const hasUnmappedPrice = (catalog: Catalog, { items }: SubscriptionFacts): boolean =>
  items.some(({ price }) => !offerForPrice(catalog, price));

/** What the subscription's items stand for. A price the catalogue lacks is no silent downgrade. */
export function presentHoldings(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  remembered: RememberedHolding[],
): Holding[] {
  const last = remembered.flatMap(({ quantity, priceId, ...named }) => {
    const offer = findOffer(catalog, named);
    return offer ? [{ offer, quantity, priceId }] : [];
  });

  const holdings = subscription.items.flatMap(({ price, quantity }) => {
    const offer =
      offerForPrice(catalog, price) ?? last.find((one) => one.priceId === price.id)?.offer;
    return offer ? [{ offer, quantity, priceId: price.id }] : [];
  });
  if (holdings.length === subscription.items.length || holdings.some(isPlan)) return holdings;

  const invoiced = subscription.invoices.filter(({ status }) => status === "paid");
  const lastPlan = last.find(isPlan) ?? paidHoldings(catalog, invoiced).find(isPlan);
  return lastPlan ? [lastPlan, ...holdings] : holdings;
}

export const remember = (holdings: Holding[]): RememberedHolding[] =>
  holdings.map(({ offer: { type, key }, quantity, priceId }) => ({ type, key, quantity, priceId }));

/** What these invoices bought, the latest purchase first. Credits for unused time are left out. */
export function paidHoldings(catalog: Catalog, invoices: InvoiceFacts[]): PaidHolding[] {
  return invoices
    .flatMap(({ lines }) => lines)
    .filter(({ amount }) => amount >= 0)
    .toSorted(descending(({ periodStart }) => periodStart ?? ""))
    .flatMap(({ price, quantity, periodEnd }) => {
      const offer = price && offerForPrice(catalog, price);
      return offer ? [{ offer, quantity, priceId: price.id, paidUntil: periodEnd }] : [];
    });
}

/** Each present holding, lowered to what was last paid for; one never paid for is left out. */
export function lowerOf(present: Holding[], paid: PaidHolding[]): PaidHolding[] {
  const lastPlan = paid.find(isPlan);
  // A subscription may carry several plans at once, each paid to the same day.
  const lastPlans = paid.filter((one) => isPlan(one) && one.paidUntil === lastPlan?.paidUntil);
  const isStillHeld = (one: Holding): boolean => present.some(({ offer }) => offer === one.offer);

  return present.flatMap((holding) => {
    const same = (one: Holding): boolean => one.offer === holding.offer;
    const hasSeveral = lastPlan !== undefined && isStillHeld(lastPlan);
    const planPaid = (hasSeveral ? lastPlans.find(same) : undefined) ?? lastPlan;
    const counterpart = isPlan(holding) ? planPaid : paid.find(same);

    if (!counterpart) return [];
    if (counterpart.offer.rank < holding.offer.rank) return [counterpart];
    const quantity = Math.min(holding.quantity, counterpart.quantity);
    return [{ ...holding, quantity, paidUntil: counterpart.paidUntil }];
  });
}
