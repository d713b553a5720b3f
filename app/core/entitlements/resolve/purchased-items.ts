import {
  type Catalog,
  findPlanOrAddon,
  type PlanOrAddon,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts, LineFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { descending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Allowance } from "../entitlement.ts";

/** A plan or add-on, in the quantity bought. */
export interface PurchasedItem {
  offer: PlanOrAddon;
  quantity: number;
  priceId: string | null;
}

export interface PaidItem extends PurchasedItem {
  paidUntil: IsoTime | null;
}

interface LastKnownItem extends Pick<PlanOrAddon, "type" | "key"> {
  quantity: number;
  priceId: string | null;
}

/** What each subscription last held, which stands in when its price leaves the catalogue. */
export type LastKnownItems = Record<string, LastKnownItem[]>;

const isPlan = ({ offer }: PurchasedItem): boolean => offer.type === "plan";

export function allowancesOf({
  offer,
  quantity,
}: Omit<PurchasedItem, "priceId">): Record<string, Allowance> {
  const units = offer.type === "addon" ? quantity : 1;
  if (units === 0) return {};

  const sizeOf = (limit: PlanOrAddon["limits"][string]): Allowance => {
    if (limit === "unlimited") return limit;
    return limit === "quantity" ? quantity : limit * units;
  };
  return Object.fromEntries([
    ...offer.features.map((feature) => [feature, true]),
    ...Object.entries(offer.limits).map(([feature, limit]) => [feature, sizeOf(limit)]),
  ]);
}

export const hasUnmappedPrice = (catalog: Catalog, { items }: SubscriptionFacts): boolean =>
  items.some(({ price }) => !planOrAddonForPrice(catalog, price));

/** What the subscription's items stand for. A price the catalogue lacks is no silent downgrade. */
export function presentItems(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  remembered: LastKnownItem[],
): PurchasedItem[] {
  const last = remembered.flatMap(({ quantity, priceId, ...named }) => {
    const offer = findPlanOrAddon(catalog, named);
    return offer ? [{ offer, quantity, priceId }] : [];
  });

  const items = subscription.items.flatMap(({ price, quantity }) => {
    const offer =
      planOrAddonForPrice(catalog, price) ?? last.find((one) => one.priceId === price.id)?.offer;
    return offer ? [{ offer, quantity, priceId: price.id }] : [];
  });
  if (items.length === subscription.items.length || items.some(isPlan)) return items;

  const invoiced = subscription.invoices.filter(({ status }) => status === "paid");
  const lastPlan = last.find(isPlan) ?? paidItems(catalog, invoiced).find(isPlan);
  return lastPlan ? [lastPlan, ...items] : items;
}

export const lastKnownItems = (items: PurchasedItem[]): LastKnownItem[] =>
  items.map(({ offer: { type, key }, quantity, priceId }) => ({ type, key, quantity, priceId }));

/** No one-time fee, no credit for unused time, and no charge that a further change at once took back. */
export function buysTime(line: LineFacts, all: LineFacts[]): boolean {
  const net = all
    .filter(({ price, quantity }) => price?.id === line.price?.id && quantity === line.quantity)
    .filter(
      ({ periodStart, periodEnd }) =>
        periodStart === line.periodStart && periodEnd === line.periodEnd,
    )
    .reduce((sum, { amount }) => sum + amount, 0);
  return !line.isOneTime && (line.amount === 0 || (line.amount > 0 && net !== 0));
}

/** What these invoices bought, the latest purchase first. */
export function paidItems(catalog: Catalog, invoices: InvoiceFacts[]): PaidItem[] {
  return invoices
    .flatMap(({ lines }) => lines.filter((line) => buysTime(line, lines)))
    .toSorted(descending(({ periodStart }) => periodStart ?? ""))
    .flatMap(({ price, quantity, periodEnd }) => {
      const offer = price && planOrAddonForPrice(catalog, price);
      return offer ? [{ offer, quantity, priceId: price.id, paidUntil: periodEnd }] : [];
    });
}

/** One of the `present` items, lowered to what was last paid for; undefined if it never was. */
export function lowerOf(
  item: PurchasedItem,
  present: PurchasedItem[],
  paid: PaidItem[],
): PaidItem | undefined {
  const same = (one: PurchasedItem): boolean => one.offer === item.offer;
  const lastPlan = paid.find(isPlan);
  // A subscription may carry several plans at once, each paid to the same day.
  const hasSeveral = present.some(({ offer }) => offer === lastPlan?.offer);
  const alongside = paid.find(
    (one) => hasSeveral && same(one) && one.paidUntil === lastPlan?.paidUntil,
  );
  const counterpart = isPlan(item) ? (alongside ?? lastPlan) : paid.find(same);

  if (!counterpart || counterpart.offer.rank < item.offer.rank) return counterpart;
  const quantity = Math.min(item.quantity, counterpart.quantity);
  return { ...item, quantity, paidUntil: counterpart.paidUntil };
}

type Item = Pick<PurchasedItem, "priceId"> & { offer: PlanOrAddon | undefined };

/** Whether a line bills for this item, or for what it took the place of. */
export function isLineFor(
  catalog: Catalog,
  { items }: SubscriptionFacts,
  { offer, priceId }: Item,
  { price }: LineFacts,
): boolean {
  const isHeld = (id: string | null): boolean => items.some((item) => item.price.id === id);
  if (!price || !isHeld(priceId) || price.id === priceId) return true;
  if (isHeld(price.id)) return false;

  // A price that the catalogue no longer has may have been for any item.
  const old = planOrAddonForPrice(catalog, price);
  return !old || old === offer || (old.type === "plan" && offer?.type === "plan");
}

/**
 * The invoices that bill for this item. Items on different intervals get invoices of their own, and
 * a failure or a dispute concerns only those on it.
 */
export const invoicesFor = (
  catalog: Catalog,
  subscription: SubscriptionFacts,
  item: Item,
): InvoiceFacts[] =>
  subscription.invoices.filter(({ lines }) => {
    const priced = lines.filter(({ price, isOneTime }) => price && !isOneTime);
    return (
      priced.length === 0 || priced.some((line) => isLineFor(catalog, subscription, item, line))
    );
  });
