import { existsSync } from "node:fs";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { readCatalogFile } from "#app/core/catalog/file.server.ts";
import { readEnvironment } from "#app/platform/runtime/env-file.server.ts";
import { demoInUse } from "./command-context.ts";

const OWN_FILE = "inspector.yaml";

export const CATALOG_FILE_HELP = "the catalogue (default: INSPECTOR_CONFIG, else inspector.yaml)";

/** For commands that need the file alone, and so must not ask for any other setting. */
export function requireCatalogFile(given?: string): { path: string; catalog: Catalog } {
  const path = given ?? (readEnvironment().INSPECTOR_CONFIG?.trim() || defaultPath());
  const file = readCatalogFile(path);
  if (!file) {
    throw new Error(
      `There is no ${path}. Name the file, or write one with \`entitlement-inspector init\`. \`catalog export\` prints one that was saved in the console.`,
    );
  }
  return { path, catalog: file.catalog };
}

const defaultPath = (): string =>
  existsSync(OWN_FILE) ? OWN_FILE : (demoInUse()?.INSPECTOR_CONFIG ?? OWN_FILE);
