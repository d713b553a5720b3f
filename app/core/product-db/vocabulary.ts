import {
  type Catalog,
  type PlanOrAddon,
  type PriceReference,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import type { PastDueRule } from "#app/core/catalog/product-section.ts";
import { presetOf } from "./presets/index.ts";

const UNLOCKING = ["active", "trialing"];

const SPELLINGS = new Map<string, string | null>([
  ["cancelled", "canceled"],
  ["trial", "trialing"],
  ["trialling", "trialing"],
  ["on_trial", "trialing"],
  ["pastdue", "past_due"],
  ["none", null],
  ["free", null],
  ["inactive", null],
]);

/** `Past due`, `past-due` and `PAST_DUE ` are one word. */
export const folded = (word: string): string =>
  word
    .trim()
    .toLowerCase()
    .replace(/[\s_-]+/g, "_");

export const unlocks = (status: string | null): boolean => UNLOCKING.includes(status ?? "");

const ownWords = (catalog: Catalog): [own: string, stripes: string][] => [
  ...Object.entries(catalog.product?.statuses ?? {}),
  ...Object.entries(presetOf(catalog)?.statuses ?? {}),
];

/** Stripe's status for a word of the product's; null if the word means "no subscription". */
export function stripeStatusFor(catalog: Catalog, word: string): string | null {
  const mapped = ownWords(catalog).find(([own]) => folded(own) === folded(word))?.[1];
  return statusSpelled(mapped ?? word);
}

/** The same, by the spelling alone. */
export function statusSpelled(word: string): string | null {
  const status = folded(word);
  return SPELLINGS.has(status) ? (SPELLINGS.get(status) ?? null) : status;
}

/** The product's word for a status. One such as `cancel_at_period_end` is never written for `active`. */
export function productWordFor(catalog: Catalog, status: string): string {
  const fits = (own: string): boolean =>
    stripeStatusFor(catalog, own) === status && !(unlocks(status) && /cancel/i.test(own));
  return ownWords(catalog).find(([own]) => fits(own))?.[0] ?? status;
}

export const isNeverWritten = (catalog: Catalog, status: string): boolean =>
  presetOf(catalog)?.neverWrites?.includes(status) ?? false;

export const pastDueRule = (catalog: Catalog): PastDueRule =>
  catalog.product?.past_due ?? presetOf(catalog)?.pastDue ?? "grace";

/**
 * The plan or add-on that a word stands for: by `product.plans`, its key or name, or a price or
 * product of it. Null if the word means "no plan", and undefined if we cannot read it.
 */
export function planOrAddonNamed(
  catalog: Catalog,
  word: string,
  prices: PriceReference[] = [],
): PlanOrAddon | null | undefined {
  const isWord = (text: string): boolean => folded(text) === folded(word);
  const all = [...catalog.plans, ...catalog.addons];

  const mapped = Object.entries(catalog.product?.plans ?? {}).find(([own]) => isWord(own));
  if (mapped) return all.find(({ key }) => key === mapped[1]) ?? null;

  // The catalogue may name a plan by its product while the row holds its price, or the reverse.
  const price = prices.find(({ id, product, lookupKey }) =>
    [id, product, lookupKey].includes(word),
  );
  return (
    all.find(({ key }) => isWord(key)) ??
    all.find(({ name }) => isWord(name)) ??
    (price && planOrAddonForPrice(catalog, price)) ??
    all.find(({ stripe }) => stripe.includes(word)) ??
    (["free", "none"].some(isWord) ? null : undefined)
  );
}
