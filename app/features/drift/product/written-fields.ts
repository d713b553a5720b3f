import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { WriteParameter } from "#app/core/catalog/product-section.ts";
import { parameterNames } from "#app/platform/lib/sql-text.ts";

/** Whether `product.write` sets this value. A preset's write sets every one that its query reads. */
export function isWritten({ product }: Catalog, parameter: WriteParameter): boolean {
  const write = product?.write;
  if (write?.sql) return parameterNames(write.sql).includes(parameter);
  if (write?.columns) return parameter in write.columns;
  return write !== undefined;
}
