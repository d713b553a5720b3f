// Holds the catalogue against the prices that Stripe has, and those that have been sold once.
import {
  type Catalog,
  type PriceReference,
  planOrAddonForPrice,
  termOf,
} from "#app/core/catalog/catalog.ts";
import type { ListedPrice } from "#app/core/stripe/read-products.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { didYouMean, plural } from "#app/platform/lib/text.ts";
import type { Mode } from "#app/platform/runtime/inspector.ts";
import { fault, ok, type Result, someOf, warning } from "./check.ts";

export interface SoldPrice extends PriceReference {
  sales: number;
}

export interface PricesSeen {
  prices: ListedPrice[];
  /** Products that the catalogue names and Stripe has, though it lists no price of theirs. */
  products: string[];
  /** One-time prices that were paid for on a line with no period of its own. */
  sold: SoldPrice[];
}

const soldUnder = ({ plans, addons }: Catalog): string[] =>
  [...plans, ...addons].flatMap(({ stripe }) => stripe);

const ownNames = ({ id, lookupKey }: PriceReference): string[] =>
  lookupKey ? [id, lookupKey] : [id];

const isOneTime = ({ interval }: ListedPrice): boolean => interval === null;

/** The names in the catalogue that none of these prices bears out. */
export function namesNotAmong(catalog: Catalog, prices: PriceReference[]): string[] {
  const known = new Set(prices.flatMap((price) => [...ownNames(price), price.product]));
  const named = distinct([...soldUnder(catalog), ...Object.keys(catalog.purchases)]);
  return named.filter((name) => !known.has(name));
}

export function judgePrices(catalog: Catalog, seen: PricesSeen, mode: Mode): Result[] {
  const onSale = seen.prices.filter((price) => price.isActive && !isOneTime(price));
  const unmapped = onSale.filter((price) => !planOrAddonForPrice(catalog, price));
  const forGood = seen.prices.filter((price) => isOneTime(price) && lastsForGood(catalog, price));

  return [
    unmapped.length === 0
      ? ok(`The catalogue covers the ${plural(onSale.length, "recurring price")} on sale.`)
      : warning(
          `No plan or add-on names ${someOf(unmapped.map(withProduct))}. A buyer would get nothing.`,
          "List each price or its product under `stripe` in the catalogue.",
        ),
    ...judgeNames(catalog, seen, mode),
    ...judgePurchases(catalog, seen.prices, forGood, mode),
    ...(forGood.length > 0
      ? [ok(`Bought once, these last for good: ${someOf(forGood.map(({ id }) => id))}.`)]
      : []),
    ...judgeSales(catalog, seen),
  ];
}

const withProduct = ({ id, product }: PriceReference): string => `${id} (${product})`;

function lastsForGood(catalog: Catalog, price: PriceReference): boolean {
  const { features = [], limits = {} } = planOrAddonForPrice(catalog, price) ?? {};
  const term = termOf(catalog, price);
  return features.length + Object.keys(limits).length > 0 && term !== undefined && !term.days;
}

function* judgeNames(catalog: Catalog, seen: PricesSeen, mode: Mode): Generator<Result> {
  const named = soldUnder(catalog);
  const unknown = namesNotAmong(catalog, [...seen.prices, ...seen.sold]).filter(
    (name) => named.includes(name) && !seen.products.includes(name),
  );
  if (unknown.length === 0) return;

  // Some may be meant for the other mode, where one file serves both.
  yield (unknown.length === named.length ? fault : warning)(
    `Stripe has no price or product for ${someOf(unknown)} in ${mode} mode.`,
    "Check the spelling, and that the ids are from the key's mode.",
  );
}

function* judgePurchases(
  catalog: Catalog,
  prices: ListedPrice[],
  forGood: ListedPrice[],
  mode: Mode,
): Generator<Result> {
  const keys = Object.keys(catalog.purchases);
  // A key that misses its price leaves that price with no end, so these may be what was meant.
  const untimed = forGood.filter((one) => !ownNames(one).some((name) => keys.includes(name)));

  for (const key of keys) {
    const price = prices.find((one) => ownNames(one).includes(key));
    if (price && isOneTime(price)) {
      if (planOrAddonForPrice(catalog, price)) continue;
      yield warning(
        `\`purchases\` names ${key}, which no plan or add-on does. A buyer would get nothing.`,
        "List it under `stripe` too.",
      );
      continue;
    }

    const what = price ? "is a recurring price" : `matches no price in ${mode} mode`;
    const suggestion = didYouMean(key, untimed.flatMap(ownNames));
    // A key that is also listed under `stripe` was typed twice, and may be the other mode's.
    const isLikelySlip = untimed.length > 0 && (price || !soldUnder(catalog).includes(key));
    const risk = isLikelySlip
      ? ` If it was meant for ${someOf(untimed.map(({ id }) => id))}, that pass now lasts for good.`
      : "";
    yield (isLikelySlip ? fault : warning)(
      `\`purchases\` names ${key}, which ${what}, so it has no effect.${risk}`,
      `Give the id or lookup key of a one-time price.${suggestion}`,
    );
  }
}

function* judgeSales(catalog: Catalog, { prices, sold }: PricesSeen): Generator<Result> {
  const idle = sold.filter(
    (price) => !(planOrAddonForPrice(catalog, price) && termOf(catalog, price)),
  );
  const active = new Set(prices.filter(({ isActive }) => isActive).map(({ id }) => id));
  const onSale = idle.filter(({ id }) => active.has(id));
  const gone = idle.filter(({ id }) => !active.has(id));
  const listed = (some: SoldPrice[]): string =>
    someOf(some.map(({ id, product, sales }) => `${id} (${product}, ${plural(sales, "sale")})`));

  if (onSale.length > 0) {
    yield warning(
      `These one-time prices were sold, and give nothing: ${listed(onSale)}.`,
      "List a lifetime plan or a pass under `stripe` by its id or lookup key, as its product is not enough. List a set-up fee or a credit pack under an add-on with no features.",
    );
  }
  // Each inline sale has a price of its own, so a warning of these could never be cleared.
  if (gone.length > 0) {
    yield ok(
      `These archived or inline one-time prices were sold, and give nothing: ${listed(gone)}.`,
    );
  }
}
