import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Doubt, FindingKind } from "#app/features/findings/finding.ts";

/** Adds the doubt that `product.unconfirmed` casts on a kind to any that there is already. */
export function withMappingDoubt<Found extends { kind: FindingKind; doubt?: Doubt | null }>(
  catalog: Catalog,
  found: Found,
): Found {
  const { kind, doubt } = found;
  if (!catalog.product?.unconfirmed?.some((listed) => listed === kind)) return found;

  const check = `Check that \`product.query\` reads your app's data rightly, then remove \`${kind}\` from \`product.unconfirmed\`.`;
  return {
    ...found,
    doubt: doubt
      ? { ...doubt, edit: `${doubt.edit} ${check}` }
      : { value: "Query not checked", edit: check },
  };
}
