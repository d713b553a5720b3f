import { key } from "#app/core/catalog/schema.ts";
import type { ListedPrice, StripeProduct } from "#app/core/stripe/read-products.server.ts";
import { monthsIn } from "#app/core/stripe/subscription-state.ts";
import { ascending, descending, groupBy } from "#app/platform/lib/groups.ts";
import { searchable } from "#app/platform/lib/text.ts";

/** Stripe does not say which products are add-ons, so their names are all there is to go by. */
const ADD_ON = /\b(add[- ]?ons?|extra|additional)\b/i;

export const isAddOn = ({ name }: StripeProduct): boolean => ADD_ON.test(name);

export const isFree = ({ prices }: StripeProduct): boolean =>
  prices.every(({ unitAmount }) => unitAmount === 0);

/** Cheapest first, by the month. One with no amount to compare, as with tiers, comes last. */
export function lowestFirst(products: StripeProduct[]): StripeProduct[] {
  const byCurrency = groupBy(
    products.flatMap(({ prices }) => prices),
    ({ currency }) => currency,
  );
  const [commonest] = [...byCurrency].sort(descending(([, prices]) => prices.length));

  const costOf = (product: StripeProduct): number => {
    if (isFree(product)) return 0;

    const paid = product.prices.filter(({ unitAmount }) => unitAmount);
    const comparable = preferring(paid, ({ currency }) => currency === commonest?.[0]);
    return Math.min(...preferring(comparable, ({ isActive }) => isActive).map(monthlyAmount));
  };
  return products.toSorted(ascending(costOf, ({ name }) => name));
}

const preferring = <T>(all: T[], isPreferred: (one: T) => boolean): T[] =>
  all.some(isPreferred) ? all.filter(isPreferred) : all;

const monthlyAmount = (price: ListedPrice): number =>
  (price.unitAmount ?? 0) / (monthsIn(price) || 1);

/** Words that mean something else where a plan or a feature is named. */
const RESERVED = ["all", "none"];

const MAX_STEM_LENGTH = 60;

export function slugOf(name: string): string {
  const words = searchable(name)
    .normalize()
    .replace(/[^\p{L}\d]+/gu, "_");
  return [...words].slice(0, MAX_STEM_LENGTH).join("").replace(/^_|_$/g, "");
}

/** Hands out keys that are valid and distinct, each as near as can be to the one wished for. */
export function keyMaker(noun: string): (wish: string) => string {
  const taken = new Set(RESERVED);

  return (wish) => {
    const candidates = [wish, slugOf(wish), slugOf(`${noun} ${wish}`)];
    const stem = candidates.find((one) => key.safeParse(one).success) ?? noun;

    let chosen = stem;
    for (let copy = 2; taken.has(chosen); copy += 1) chosen = `${slugOf(stem)}_${copy}`;
    taken.add(chosen);
    return chosen;
  };
}
