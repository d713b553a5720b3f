import { type Recognition, recogniseProduct } from "#app/core/product-db/recognise.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { readProducts, type StripeProduct } from "#app/core/stripe/read-products.server.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { writeDraft } from "./write.ts";

export interface Draft {
  text: string;
  /** What was found, in sentences. */
  remarks: string[];
}

/** Reads Stripe and the product's database, and none of our own tables. */
export async function draftCatalog(
  inspector: Inspector,
  reader: StripeReader,
): Promise<Outcome<Draft>> {
  try {
    const products = await readProducts(reader);
    const recognition = await recogniseProduct(inspector);

    return succeed({
      text: writeDraft(products, recognition),
      remarks: [aboutStripe(inspector, products), aboutProduct(recognition)],
    });
  } catch (error) {
    if (!isStripeFailure(error)) throw error;

    const hint = error.kind === "permission" ? " Give it Read on Products and Prices." : "";
    return refuse("unavailable", error.message + hint);
  }
}

function aboutStripe({ mode }: Inspector, products: StripeProduct[]): string {
  const recurring = products.filter(({ prices }) => prices.length > 0).length;
  const oneTime = products.flatMap(({ oneTimePrices }) => oneTimePrices).length;
  const found = `Stripe has ${plural(recurring, "product")} with a recurring price in ${mode} mode.`;
  if (oneTime === 0) return found;

  return `${found} It also has ${plural(oneTime, "one-time price")}, left as comments: only you know what each gives.`;
}

function aboutProduct(recognition: Recognition): string {
  switch (recognition.state) {
    case "preset":
      return `The product's database is that of ${recognition.label}.`;
    case "query":
      return "The product's query is a guess from the names of its columns: check it.";
    case "unrecognised":
      return "The product's tables were not recognised: write `product.query` by hand.";
    case "unreachable":
      return `The product's database was left out. ${recognition.problem}`;
    case "not_configured":
      return "PRODUCT_DATABASE_URL is not set, so the product's database was left out.";
  }
}
