import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";

/** By price id, the plan or add-on that each price of these subscriptions buys. */
export const priceNamesOf = (
  catalog: Catalog,
  subscriptions: SubscriptionFacts[],
): Record<string, string> =>
  Object.fromEntries(
    subscriptions
      .flatMap(({ items }) => items)
      .flatMap(({ price }) => {
        const offer = planOrAddonForPrice(catalog, price);
        return offer ? [[price.id, offer.name]] : [];
      }),
  );
