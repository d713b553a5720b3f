import type { Catalog, PriceReference } from "#app/core/catalog/catalog.ts";
import { presetOf } from "#app/core/product-db/presets/index.ts";
import type { Metadata, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { identifier } from "#app/platform/lib/text.ts";

/** All that links take from the catalogue. When it changes, every customer is linked afresh. */
export interface LinkRules {
  /** The first that has a value names the account. */
  metadataKeys: string[];
  readsReference: boolean;
  ignore: Catalog["accounts"]["ignore"];
}

export function linkRules(catalog: Catalog): LinkRules {
  const { metadata_key, checkout_reference, ignore } = catalog.accounts;
  const metadataKeys = distinct([...metadata_key, ...(presetOf(catalog)?.metadataKeys ?? [])]);
  return { metadataKeys, readsReference: checkout_reference === "account", ignore };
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

export const isIgnoredPrice = (
  { ignore }: Pick<LinkRules, "ignore">,
  { id, lookupKey, product }: PriceReference,
): boolean => ignore.products.some((name) => [id, lookupKey, product].includes(name));

/**
 * `inherited` is the metadata of its customer and Checkout session. One item of another product
 * line is not enough, since that would take away the plan that is billed beside it.
 */
export function isIgnored(
  rules: LinkRules,
  { items, metadata: own }: SubscriptionFacts,
  inherited: Metadata,
): boolean {
  const metadata = { ...inherited, ...own };
  return (
    (items.length > 0 && items.every(({ price }) => isIgnoredPrice(rules, price))) ||
    Object.entries(rules.ignore.metadata).some(([key, values]) =>
      values.some((value) => value === metadata[key]),
    )
  );
}
