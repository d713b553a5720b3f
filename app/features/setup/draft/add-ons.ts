import type { ItemFacts } from "#app/core/stripe/facts.ts";
import type { StripeProduct } from "#app/core/stripe/read-products.server.ts";
import { hasEnded, monthsIn } from "#app/core/stripe/subscription-state.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import type { Buyer } from "../learn/stripe/sample.ts";
import { best, shareOf } from "../learn/tally.ts";

const ADD_ON = /\b(add[- ]?ons?|extra|additional)\b/i;

const productsIn = (items: ItemFacts[]): (string | null)[] =>
  distinct(items.map(({ price }) => price.product));

/**
 * Stripe does not say which products are add-ons. One that has been sold is an add-on if it mostly
 * goes beside a plan, and one that has not if it is metered or its name says so.
 */
export function findAddOns(products: StripeProduct[], buyers: Buyer[]): Set<string> {
  const recurring = products.filter(({ prices }) => prices.length > 0);
  const idsOf = (test: (product: StripeProduct) => boolean): Set<string | null> =>
    new Set(recurring.filter(test).map(({ id }) => id));
  const metered = idsOf(({ prices }) => prices.every(({ isMetered }) => isMetered));
  const named = idsOf(({ name }) => ADD_ON.test(name));

  // What a customer holds at once, whether on one subscription or on several.
  const baskets = buyers
    .flatMap(({ subscriptions }) => [
      subscriptions.filter((one) => !hasEnded(one)).flatMap(({ items }) => items),
      ...subscriptions.filter(hasEnded).map(({ items }) => items),
    ])
    .filter(({ length }) => length > 0);

  const holding = groupBy(
    baskets.flatMap((items) => productsIn(items).map((product) => ({ product, items }))),
    ({ product }) => product,
  );
  const basketsWith = (product: string | null): ItemFacts[][] =>
    holding.get(product)?.map(({ items }) => items) ?? [];
  const shareAlone = new Map(
    [...holding.keys()].map((id) => [
      id,
      shareOf(basketsWith(id), (items) => productsIn(items).length === 1),
    ]),
  );
  const partners = new Map(
    [...holding.keys()].map((id) => [id, productsIn(basketsWith(id).flat()).length]),
  );

  const planIn = (items: ItemFacts[]): string | null | undefined =>
    best(
      items,
      ({ price }) => !metered.has(price.product),
      ({ price }) => (shareAlone.get(price.product) ?? 0) > 0.2,
      ({ price }) => !named.has(price.product),
      // Seats go with every plan, and each plan only with seats.
      ({ price }) => -(partners.get(price.product) ?? 0),
      ({ price }) => (price.unitAmount ?? 0) / (monthsIn(price) || 1),
    )?.price.product;

  function isAddOn({ id }: StripeProduct): boolean {
    const sold = basketsWith(id);
    if (sold.length === 0) return metered.has(id) || named.has(id);

    const beside = sold.filter((items) => planIn(items) !== id);
    // One customer with two plans is being billed twice.
    const isOnce = beside.length === 1 && !metered.has(id) && !named.has(id);
    return beside.length > sold.length / 2 && !isOnce;
  }
  return new Set(recurring.filter(isAddOn).map(({ id }) => id));
}
