import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { BillingFacts, LineFacts, Purchase } from "./facts.ts";
import { isStripeFailure, OUT_OF_REACH, tolerate } from "./failure.ts";
import { priceObject, referenceTo } from "./objects/price.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";
import { type StripeReader, stripeReader } from "./reader.server.ts";

/** What a key need not be allowed to read, by its name in Stripe's Dashboard. */
export type OptionalResource = "Charges" | "Checkout Sessions" | "Subscription schedules";

/** What we hold on a customer. It spares requests for what cannot have changed. */
export interface Known {
  facts: BillingFacts | null;
  purchases: Purchase[];
}

/** What the requests for one customer share. */
export interface Reading {
  inspector: Inspector;
  read: StripeReader;
  customerId: string;
  known: Known;
  unreadable: Set<OptionalResource>;
  /** Gives null, and notes the resource, if the key may not read it. */
  ifPermitted<T>(resource: OptionalResource, request: Promise<T>): Promise<T | null>;
  /** Spares reading these prices. */
  learnPrices(prices: PriceReference[]): void;
  /** Adds the product and lookup key, by which the catalogue may know a price that is named by id. */
  withWholePrices<Line extends Pick<LineFacts, "price">>(lines: Line[]): Promise<Line[]>;
}

export function startReading(
  inspector: Inspector,
  purpose: ReadPurpose,
  customerId: string,
  known: Known,
): Reading {
  const read = stripeReader(inspector, purpose);
  const unreadable = new Set<OptionalResource>();
  const prices = new Map<string, PriceReference>();

  async function wholePrice(price: PriceReference): Promise<PriceReference> {
    const whole =
      prices.get(price.id) ??
      (await read
        .one(priceObject, (stripe) => stripe.prices.retrieve(price.id))
        .catch(tolerate([...OUT_OF_REACH, "bad_request"], price)));
    prices.set(price.id, whole);
    return referenceTo(whole);
  }

  return {
    inspector,
    read,
    customerId,
    known,
    unreadable,

    ifPermitted: (resource, request) =>
      request.catch((error: unknown) => {
        if (!isStripeFailure(error) || !OUT_OF_REACH.includes(error.kind)) throw error;
        unreadable.add(resource);
        return null;
      }),

    learnPrices(whole) {
      for (const price of whole) prices.set(price.id, price);
    },

    async withWholePrices(lines) {
      const whole = [];
      for (const line of lines)
        whole.push({ ...line, price: line.price && (await wholePrice(line.price)) });
      return whole;
    },
  };
}
