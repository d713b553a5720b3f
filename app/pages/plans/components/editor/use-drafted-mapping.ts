import { useMemo } from "react";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import type { Drafting } from "#app/features/setup/drafting.server.ts";
import { useEditor } from "./use-editor.ts";

/** The last draft, if it has a mapping. What it says of that holds only while its query is in use. */
export function useDraftedMapping({ draft }: Drafting): {
  drafted: Catalog | null;
  isInUse: boolean;
} {
  const { product } = useEditor().catalog;
  const text = draft?.text;

  const drafted = useMemo(() => {
    const parsed = parseCatalog(text ?? "");
    return parsed.ok && parsed.value.product ? parsed.value : null;
  }, [text]);

  const theirs = drafted?.product;
  return {
    drafted,
    isInUse: Boolean(
      theirs && theirs.query === product?.query && theirs.preset === product?.preset,
    ),
  };
}
