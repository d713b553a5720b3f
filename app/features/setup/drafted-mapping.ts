import type { Catalog } from "#app/core/catalog/catalog.ts";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import type { StoredDraft } from "./drafting.server.ts";

type ProductSection = Catalog["product"];

export const hasSameQuery = (one: ProductSection, other: ProductSection): boolean =>
  one?.query === other?.query && one?.preset === other?.preset;

export interface DraftedMapping {
  /** The last draft, if it has a mapping. */
  drafted: Catalog | null;
  /** What the draft says of its mapping holds only while this is true. */
  isInUse: boolean;
  /** It is in use, and no map of columns could write it. */
  needsStatement: boolean;
}

export function draftedMapping(draft: StoredDraft | null, inUse: ProductSection): DraftedMapping {
  const parsed = parseCatalog(draft?.text ?? "");
  const drafted = parsed.ok && parsed.value.product ? parsed.value : null;
  const isInUse = drafted !== null && hasSameQuery(drafted.product, inUse);

  return { drafted, isInUse, needsStatement: isInUse && !inUse?.preset && !draft?.write };
}
