import type { Catalog } from "#app/catalog/catalog.ts";
import { readCatalogFile } from "#app/catalog/file.server.ts";
import { readEnvironment } from "#app/runtime/env-file.server.ts";

export const CATALOG_FILE_HELP = "the catalogue (default: INSPECTOR_CONFIG, else inspector.yaml)";

/** For commands that need the file alone, and so must not ask for any other setting. */
export function requireCatalogFile(given?: string): { path: string; catalog: Catalog } {
  const path = given ?? (readEnvironment().INSPECTOR_CONFIG?.trim() || "inspector.yaml");
  const file = readCatalogFile(path);
  if (!file) {
    throw new Error(
      `There is no ${path}. Name the file, or write one with \`entitlement-inspector init\`.`,
    );
  }
  return { path, catalog: file.catalog };
}
