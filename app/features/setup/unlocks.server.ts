import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import { checkWrite } from "#app/features/drift/product/check-write.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";

/** Tries the write's names and privileges, and writes nothing. Null if it would work, or if there is none. */
export async function whyWriteFails(
  inspector: Inspector,
  catalog: Catalog,
): Promise<string | null> {
  if (!catalog.product?.write) return null;

  try {
    await checkWrite(inspector, catalog);
    return null;
  } catch (error) {
    if (!isProductError(error)) throw error;
    return error.message;
  }
}
