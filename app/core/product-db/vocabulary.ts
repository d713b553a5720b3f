import type { Catalog } from "#app/core/catalog/catalog.ts";
import { PRESETS } from "./presets.ts";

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

function ownWords({ product }: Catalog): [own: string, stripes: string][] {
  const preset = product?.preset && PRESETS[product.preset].statuses;
  return [...Object.entries(product?.statuses ?? {}), ...Object.entries(preset ?? {})];
}

/** Stripe's status for a word of the product's; null if the word means "no subscription". */
export function stripeStatusFor(catalog: Catalog, word: string): string | null {
  const mapped = ownWords(catalog).find(([own]) => folded(own) === folded(word))?.[1];
  const status = folded(mapped ?? word);
  return SPELLINGS.has(status) ? (SPELLINGS.get(status) ?? null) : status;
}

/** The product's word for a status. One such as `cancel_at_period_end` is never written for `active`. */
export function productWordFor(catalog: Catalog, status: string): string {
  const fits = (own: string): boolean =>
    stripeStatusFor(catalog, own) === status && !(unlocks(status) && /cancel/i.test(own));
  return ownWords(catalog).find(([own]) => fits(own))?.[0] ?? status;
}

export function isNeverWritten({ product }: Catalog, status: string): boolean {
  const ignored = product?.preset && PRESETS[product.preset].neverWrites;
  return ignored?.includes(status) ?? false;
}
