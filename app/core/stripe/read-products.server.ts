import { z } from "zod";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { PriceFacts } from "./facts.ts";
import { tolerate } from "./failure.ts";
import { id, listOf, maybe, text } from "./objects/fields.ts";
import { priceObject } from "./objects/price.ts";
import { collect, type StripeReader } from "./reader.server.ts";

export type ListedPrice = PriceFacts & { isActive: boolean };

export interface StripeProduct {
  id: string;
  name: string;
  isActive: boolean;
  /** The recurring ones. */
  prices: ListedPrice[];
  oneTimePrices: ListedPrice[];
  /** From Stripe Entitlements. */
  features: { key: string; name: string }[];
}

const active = z.boolean().default(true);

const listedPrice = z
  .looseObject({ active })
  .transform((price) => ({ facts: price as unknown, isActive: price.active }))
  .pipe(z.object({ facts: priceObject, isActive: z.boolean() }))
  .transform(({ facts, isActive }): ListedPrice => ({ ...facts, isActive }));

const productObject = z.object({ id, name: maybe(text), active });

const featureObject = z.object({
  id,
  entitlement_feature: z.object({ lookup_key: text, name: text }),
});

/** Some products make a one-time price for every order. */
const MAX_ONE_TIME = 500;

/**
 * Every recurring price, since archiving only stops new purchases, and the newest one-time prices on
 * sale. Stripe lists no inline price. Throws a `StripeFailure`.
 */
export async function readPrices(reader: StripeReader): Promise<ListedPrice[]> {
  const list = (type: "recurring" | "one_time", active: boolean): AsyncIterable<ListedPrice> =>
    reader.each(listedPrice, (stripe, paging) => stripe.prices.list({ ...paging, type, active }));

  return [
    ...(await collect(list("recurring", true))),
    ...(await collect(list("recurring", false))),
    ...(await collect(list("one_time", true), MAX_ONE_TIME)),
  ];
}

const NOT_THERE = tolerate(["missing", "bad_request"], null);

/** What these names stand for, though `readPrices` does not show it. Throws a `StripeFailure`. */
export async function lookUpNames(
  reader: StripeReader,
  names: string[],
): Promise<{ prices: ListedPrice[]; products: string[] }> {
  const withKey = async (key: string, active: boolean): Promise<ListedPrice | undefined> => {
    const page = await reader
      .one(listOf(listedPrice), (stripe) => stripe.prices.list({ lookup_keys: [key], active }))
      .catch(NOT_THERE);
    return page?.data[0];
  };
  const prices: ListedPrice[] = [];
  const products: string[] = [];

  for (const name of names) {
    if (name.startsWith("prod_")) {
      const asked = reader.one(productObject, (stripe) => stripe.products.retrieve(name));
      if (await asked.catch(NOT_THERE)) products.push(name);
      continue;
    }
    const price =
      (await reader.one(listedPrice, (stripe) => stripe.prices.retrieve(name)).catch(NOT_THERE)) ??
      (await withKey(name, false)) ??
      (await withKey(name, true));
    if (price) prices.push(price);
  }
  return { prices, products };
}

/** Each takes a read, and some checkouts make a new product for every sale. */
const MAX_WITH_FEATURES = 100;

/** The products of these prices. Throws a `StripeFailure`. */
export async function readProducts(
  reader: StripeReader,
  allPrices: ListedPrice[],
): Promise<StripeProduct[]> {
  const pricesOf = groupBy(allPrices, ({ product }) => product);
  const listed = reader.each(productObject, (stripe, paging) => stripe.products.list(paging));

  const products: StripeProduct[] = [];
  for await (const { id, name, active } of listed) {
    const all = pricesOf.get(id);
    if (!all) continue;

    const prices = all.filter(({ interval }) => interval !== null);
    const oneTimePrices = all.filter(({ interval }) => interval === null);
    const mayHaveFeatures = prices.length > 0 && products.length < MAX_WITH_FEATURES;
    const features = mayHaveFeatures ? await readFeatures(reader, id) : [];
    products.push({ id, name: name ?? id, isActive: active, prices, oneTimePrices, features });
    if (products.length === pricesOf.size) break;
  }
  return products;
}

/** None if the key may not read them: most accounts do not use Stripe Entitlements. */
async function readFeatures(
  reader: StripeReader,
  productId: string,
): Promise<StripeProduct["features"]> {
  const attached = await collect(
    reader.each(featureObject, (stripe, paging) => stripe.products.listFeatures(productId, paging)),
  ).catch(tolerate(["permission"], []));

  return attached.map(({ entitlement_feature: { lookup_key, name } }) => ({
    key: lookup_key,
    name,
  }));
}
