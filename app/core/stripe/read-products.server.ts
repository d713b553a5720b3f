import { z } from "zod";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { PriceFacts } from "./facts.ts";
import { tolerate } from "./failure.ts";
import { id, maybe, text } from "./objects/fields.ts";
import { priceObject } from "./objects/price.ts";
import { collect, type StripeReader } from "./reader.server.ts";

export type ListedPrice = PriceFacts & { isActive: boolean };

export interface StripeProduct {
  id: string;
  name: string;
  isActive: boolean;
  prices: ListedPrice[];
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

/** Archived ones too, since archiving only stops new purchases. Stripe lists those apart. */
export async function readRecurringPrices(reader: StripeReader): Promise<ListedPrice[]> {
  const read = (active: boolean): Promise<ListedPrice[]> =>
    collect(
      reader.each(listedPrice, (stripe, paging) =>
        stripe.prices.list({ ...paging, type: "recurring", active }),
      ),
    );

  return [...(await read(true)), ...(await read(false))];
}

/** Every product that can be subscribed to, or once could. Throws a `StripeFailure`. */
export async function readProducts(reader: StripeReader): Promise<StripeProduct[]> {
  const pricesOf = groupBy(await readRecurringPrices(reader), ({ product }) => product);
  const listed = reader.each(productObject, (stripe, paging) => stripe.products.list(paging));

  const products: StripeProduct[] = [];
  for await (const { id, name, active } of listed) {
    const prices = pricesOf.get(id);
    if (!prices) continue;

    const features = await readFeatures(reader, id);
    products.push({ id, name: name ?? id, isActive: active, prices, features });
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
