import { isStripeFailure } from "#app/core/stripe/failure.ts";
import {
  type ListedPrice,
  readPrices,
  readProducts,
} from "#app/core/stripe/read-products.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

/** A product or a price that a plan can list. */
export interface StripeChoice {
  id: string;
  lookupKey: string | null;
  product: string;
  label: string;
  kind: "product" | "recurring" | "one_time";
}

export async function stripeChoices(inspector: Inspector): Promise<Outcome<StripeChoice[]>> {
  try {
    const reader = stripeReader(inspector, "staff");
    const products = await readProducts(reader, await readPrices(reader));

    return succeed(
      products.flatMap(({ id, name, prices, oneTimePrices }): StripeChoice[] => [
        { id, lookupKey: null, product: id, label: `${name}, at any price`, kind: "product" },
        ...[...prices, ...oneTimePrices].map(
          (price): StripeChoice => ({
            id: price.id,
            lookupKey: price.lookupKey,
            product: id,
            label: `${name}, ${termsOf(price)}${price.isActive ? "" : " (archived)"}`,
            kind: price.interval ? "recurring" : "one_time",
          }),
        ),
      ]),
    );
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", error.message);
  }
}

function termsOf({ unitAmount, currency, interval, intervalCount }: ListedPrice): string {
  const amount = unitAmount === null ? "by use" : formatMoney(unitAmount, currency ?? "");
  if (!interval) return `${amount} once`;
  return `${amount} every ${intervalCount === 1 ? interval : plural(intervalCount, interval)}`;
}
