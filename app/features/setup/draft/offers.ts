// Stripe's products as plans and add-ons, divided and joined as the product's own words show.
import type { ListedPrice, StripeProduct } from "#app/core/stripe/read-products.server.ts";
import { monthsIn } from "#app/core/stripe/subscription-state.ts";
import { ascending, descending, distinct, groupBy } from "#app/platform/lib/groups.ts";
import { areAlike } from "../learn/names.ts";
import type { PlanSoldOnce } from "../learn/rule/habits.ts";
import type { PlanField } from "../learn/rule/plan-field.ts";
import { best } from "../learn/tally.ts";

export interface Offer extends Pick<StripeProduct, "name" | "isActive" | "features"> {
  isAddOn: boolean;
  /** Ids of products and prices. */
  stripe: string[];
  prices: ListedPrice[];
  /** The product's words for it. */
  words: string[];
}

export const isFree = ({ prices }: Pick<Offer, "prices">): boolean =>
  prices.length > 0 && prices.every(({ unitAmount }) => unitAmount === 0);

const isStripeId = (word: string): boolean => /^(price|prod)_/.test(word);

/** Lowest first. */
export function offersOf(
  products: StripeProduct[],
  addOns: Set<string>,
  plan?: Pick<PlanField, "wordOfPrice" | "sold">,
  soldOnce: PlanSoldOnce[] = [],
): Offer[] {
  const wordOf = ({ id }: ListedPrice): string | undefined => {
    const word = plan?.wordOfPrice.get(id);
    return word && !isStripeId(word) ? word : undefined;
  };

  const separate = products
    .filter(({ prices }) => prices.length > 0)
    .flatMap((product): Offer[] => {
      const isAddOn = addOns.has(product.id);
      const whole = {
        ...product,
        isAddOn,
        stripe: [product.id],
        words: distinct(product.prices.flatMap((price) => wordOf(price) ?? [])),
      };
      return isAddOn ? [whole] : divided(whole, wordOf);
    });

  const offers = lowestFirst(joined(separate));
  for (const [word, price] of plan?.sold ?? []) {
    const offer = offers.find(({ prices }) => prices.some(({ id }) => id === price.id));
    const isTaken = isStripeId(word) || offers.some(({ words }) => words.includes(word));
    if (!isTaken) offer?.words.push(word);
  }
  for (const sale of soldOnce) addSale(offers, products, sale);
  return offers;
}

/** One product is several plans if its prices for the same term go by different words. */
function divided(offer: Offer, wordOf: (price: ListedPrice) => string | undefined): Offer[] {
  const byTerm = groupBy(
    offer.prices,
    ({ interval, intervalCount, currency }) => `${intervalCount} ${interval} ${currency}`,
  );
  const isSeveral = [...byTerm.values()].some(
    (prices) => distinct(prices.flatMap((one) => wordOf(one) ?? [])).length > 1,
  );
  if (!isSeveral) return [offer];

  // A price that nobody has bought yet stays unmapped, since it could be any of them.
  return offer.words.map((word) => {
    const prices = offer.prices.filter((price) => wordOf(price) === word);
    return {
      ...offer,
      name: `${offer.name} ${word}`,
      stripe: prices.map(({ id }) => id),
      prices,
      words: [word],
    };
  });
}

/** Several products are one plan if they share a word or a name, as an old and a new one do. */
function joined(offers: Offer[]): Offer[] {
  const areOne = (a: Offer, b: Offer): boolean =>
    a.isAddOn === b.isAddOn &&
    isFree(a) === isFree(b) &&
    (a.words.some((word) => b.words.includes(word)) ||
      (a.name === b.name && (a.words.length === 0 || b.words.length === 0)));

  return offers.reduce<Offer[]>((soFar, offer) => {
    const same = [...soFar.filter((other) => areOne(other, offer)), offer];
    const words = distinct(same.flatMap((one) => one.words));
    const leading = best(
      same,
      ({ name }) => words.some((word) => areAlike(word, name)),
      ({ isActive }) => isActive,
      ({ name }) => -name.length,
    );
    const one = {
      ...(leading ?? offer),
      isActive: same.some(({ isActive }) => isActive),
      stripe: same.flatMap(({ stripe }) => stripe),
      prices: same.flatMap(({ prices }) => prices),
      features: same.flatMap(({ features }) => features),
      words,
    };
    return [...soFar.filter((other) => !same.includes(other)), one];
  }, []);
}

/** It joins the plan that its buyers have, or else is the highest plan. */
function addSale(
  offers: Offer[],
  products: StripeProduct[],
  { priceId, productId, word }: PlanSoldOnce,
): void {
  const product = products.find(({ id }) => id === productId);
  const prices = product?.oneTimePrices.filter(({ id }) => id === priceId) ?? [];
  const words = word && !isStripeId(word) ? [word] : [];

  const plans = offers.filter((one) => !one.isAddOn);
  const plan =
    plans.find(
      (one) => one.words.some((own) => words.includes(own)) || one.stripe.includes(word ?? ""),
    ) ?? plans.find(({ stripe }) => stripe.includes(productId ?? ""));
  if (!plan) {
    const name = product?.name ?? priceId;
    offers.push({
      name,
      isActive: true,
      isAddOn: false,
      features: [],
      stripe: [priceId],
      prices,
      words,
    });
    return;
  }
  plan.stripe.push(priceId);
  plan.words = distinct([...plan.words, ...words]);
}

/** Cheapest first, by the month. One with no amount to compare, as with tiers, comes last. */
function lowestFirst(offers: Offer[]): Offer[] {
  const byCurrency = groupBy(
    offers.flatMap(({ prices }) => prices),
    ({ currency }) => currency,
  );
  const [commonest] = [...byCurrency].sort(descending(([, prices]) => prices.length));

  const costOf = (offer: Offer): number => {
    if (isFree(offer)) return 0;

    const paid = preferring(
      offer.prices.filter(({ unitAmount }) => unitAmount),
      ({ isMetered }) => !isMetered,
    );
    const comparable = preferring(paid, ({ currency }) => currency === commonest?.[0]);
    return Math.min(...preferring(comparable, ({ isActive }) => isActive).map(monthlyAmount));
  };
  return offers.toSorted(ascending(costOf, ({ name }) => name));
}

const preferring = <T>(all: T[], isPreferred: (one: T) => boolean): T[] =>
  all.some(isPreferred) ? all.filter(isPreferred) : all;

const monthlyAmount = (price: ListedPrice): number =>
  (price.unitAmount ?? 0) / (monthsIn(price) || 1);
