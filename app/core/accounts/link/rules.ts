import type { Catalog, PriceReference } from "#app/core/catalog/catalog.ts";
import { presetOf } from "#app/core/product-db/presets/index.ts";
import type { Metadata, Purchase } from "#app/core/stripe/facts.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { identifier } from "#app/platform/lib/text.ts";

/** All that links take from the catalogue. When it changes, every customer is linked afresh. */
export interface LinkRules {
  /** The first that has a value names the account. */
  metadataKeys: string[];
  readsReference: boolean;
  matchesEmail: boolean;
  ignore: Catalog["accounts"]["ignore"];
  /** The prices, products and lookup keys that the catalogue names. */
  sold: string[];
}

export function linkRules(catalog: Catalog): LinkRules {
  const { metadata_key, checkout_reference, match_email = false, ignore } = catalog.accounts;
  const metadataKeys = distinct([...metadata_key, ...(presetOf(catalog)?.metadataKeys ?? [])]);
  const sold = [...catalog.plans, ...catalog.addons].flatMap(({ stripe }) => stripe).sort();
  const readsReference = checkout_reference === "account";
  return { metadataKeys, readsReference, matchesEmail: match_email, ignore, sold };
}

/** The metadata that an erasure must keep for the links to stay as they are. */
export function linkingKeys(catalog: Catalog): string[] {
  const { metadataKeys, ignore } = linkRules(catalog);
  return [...metadataKeys, ...Object.keys(ignore.metadata)];
}

export const accountInMetadata = (
  { metadataKeys }: LinkRules,
  metadata: Metadata = {},
): string | undefined =>
  metadataKeys.map((key) => identifier.safeParse(metadata[key]).data).find(Boolean);

const isAmong = (names: string[], { id, lookupKey, product }: PriceReference): boolean =>
  names.some((name) => name === id || name === lookupKey || name === product);

export const isIgnoredPrice = (
  { ignore }: Pick<LinkRules, "ignore">,
  price: PriceReference,
): boolean => isAmong(ignore.products, price);

export const isSold = ({ sold }: LinkRules, { lines }: Purchase): boolean =>
  lines.some(({ price }) => price && isAmong(sold, price));

/**
 * `inherited` is the metadata of its customer and Checkout session. One item of another product
 * line is not enough, since that would take away the plan that is billed beside it.
 */
export function isIgnored(
  rules: LinkRules,
  { prices, metadata: own }: { prices: PriceReference[]; metadata: Metadata },
  inherited: Metadata,
): boolean {
  const metadata = { ...inherited, ...own };
  return (
    (prices.length > 0 && prices.every((price) => isIgnoredPrice(rules, price))) ||
    Object.entries(rules.ignore.metadata).some(([key, values]) =>
      values.some((value) => value === metadata[key]),
    )
  );
}
