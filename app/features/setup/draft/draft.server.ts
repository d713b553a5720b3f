import { describeAgreement } from "#app/core/product-db/agreement.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import {
  readPrices,
  readProducts,
  type StripeProduct,
} from "#app/core/stripe/read-products.server.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { readStripeSample } from "../learn/stripe/read-sample.server.ts";
import type { WriteMap } from "../learn/writing.ts";
import { findAddOns } from "./add-ons.ts";
import { type Attachment, attachProduct, type MappingReport } from "./attach.server.ts";
import type { Shop } from "./candidates.ts";
import { offersOf } from "./offers.ts";
import { writeDraft } from "./write.ts";

export interface Draft {
  text: string;
  /** What was found, in sentences. */
  remarks: string[];
  /** Null unless the product's database was read. */
  mapping: MappingReport | null;
  /** SQL that makes a role for reading and one for writing, each with only what it needs. */
  roles: string | null;
  write: WriteMap | null;
}

/** Of subscriptions, and of Checkout sessions. */
const NEWEST = 3000;

/** Reads Stripe and the product's database, and none of our own tables. */
export async function draftCatalog(
  inspector: Inspector,
  reader: StripeReader,
  onStep: (step: string) => void = () => {},
): Promise<Outcome<Draft>> {
  try {
    onStep("Reading what Stripe has sold");
    const shop = await readShop(inspector, reader);
    const { contents, report, roles = null } = await attachIfPossible(inspector, shop, onStep);

    return succeed({
      text: writeDraft(contents),
      remarks: [
        aboutStripe(inspector, shop.products),
        ...(report ? aboutMapping(report) : contents.notes),
      ],
      mapping: report ?? null,
      roles,
      write: typeof contents.write === "object" ? contents.write : null,
    });
  } catch (error) {
    if (!isStripeFailure(error)) throw error;

    const hint =
      error.kind === "permission"
        ? " Give it Read on Products and Prices, and on Subscriptions, Customers and Invoices."
        : "";
    return refuse("unavailable", error.message + hint);
  }
}

async function readShop(inspector: Inspector, reader: StripeReader): Promise<Shop> {
  const listed = await readPrices(reader);
  const recurring = listed.filter(({ interval }) => interval !== null);
  const sample = await readStripeSample(inspector, reader, { newest: NEWEST, prices: recurring });

  // An inline price is on no list, and shows only on what was sold at it.
  const sold = sample.buyers
    .flatMap(({ subscriptions }) => subscriptions.flatMap(({ items }) => items))
    .map(({ price }) => ({ ...price, isActive: false }));
  const prices = new Map([...sold, ...listed].map((price) => [price.id, price]));

  const products = await readProducts(reader, [...prices.values()].reverse());
  return { sample, products, addOns: findAddOns(products, sample.buyers) };
}

async function attachIfPossible(
  inspector: Inspector,
  shop: Shop,
  onStep: (step: string) => void,
): Promise<Attachment> {
  const alone = (note: string): Attachment => ({
    contents: {
      products: shop.products,
      offers: offersOf(shop.products, shop.addOns),
      notes: [note],
    },
  });
  if (!inspector.settings.PRODUCT_DATABASE_URL) {
    return alone(
      "PRODUCT_DATABASE_URL is not set. Set it and draft again, to find who is locked out.",
    );
  }

  try {
    return await attachProduct(inspector, shop, onStep);
  } catch (error) {
    if (!isProductError(error)) throw error;
    return alone(`Your app's database was left out. ${error.message}`);
  }
}

const aboutStripe = ({ mode }: Inspector, products: StripeProduct[]): string =>
  `Stripe has ${plural(products.filter(({ prices }) => prices.length > 0).length, "product")} with a recurring price in ${mode} mode.`;

function aboutMapping({ agreement, isUsable, doubts }: MappingReport): string[] {
  const verdict = agreement?.compared
    ? [`The mapping to your app's tables ${describeAgreement(agreement)}.`]
    : [];
  const warning = isUsable ? [] : ["The mapping cannot be trusted yet.", ...doubts.slice(0, 1)];
  return [...verdict, ...warning];
}
