import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { WriteMode } from "#app/core/catalog/product-section.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

/** Null unless the product can be written to. */
export function writeMode({ settings }: Inspector, { product }: Catalog): WriteMode | null {
  const isWritable = settings.PRODUCT_DATABASE_URL && settings.PRODUCT_WRITE_DATABASE_URL;
  return isWritable ? (product?.write?.mode ?? null) : null;
}

export const isAutomatic = (mode: WriteMode | null): boolean =>
  mode === "unlocks" || mode === "follow";
