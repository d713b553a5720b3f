import { z } from "zod";
import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { PriceFacts } from "../facts.ts";
import { id, maybe, present, reference, text } from "./fields.ts";

const recurrence = {
  interval: maybe(text),
  interval_count: maybe(z.number()),
  usage_type: maybe(text),
};

/** A price, or the plan object that older API versions have in its place. */
export const priceObject = z
  .object({
    id,
    product: maybe(reference),
    lookup_key: maybe(text),
    currency: maybe(text),
    unit_amount: maybe(z.number()),
    amount: maybe(z.number()),
    recurring: maybe(z.object(recurrence)),
    ...recurrence,
  })
  .transform((price): PriceFacts => {
    const { interval, interval_count, usage_type } = price.recurring ?? price;
    return {
      id: price.id,
      product: price.product,
      lookupKey: price.lookup_key,
      unitAmount: price.unit_amount ?? price.amount,
      currency: price.currency,
      interval,
      intervalCount: interval_count ?? 1,
      ...present({ isMetered: usage_type === "metered" }),
    };
  });

export const referenceTo = ({ id, product, lookupKey }: PriceReference): PriceReference => ({
  id,
  product,
  lookupKey,
});
