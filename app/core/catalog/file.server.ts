import { existsSync, readFileSync, statSync } from "node:fs";
import { decodeSavedText } from "#app/platform/lib/saved-text.ts";
import { storable } from "#app/platform/lib/text.ts";
import type { CatalogSource } from "./document.ts";
import { parseCatalog } from "./parse.ts";

/** Null if there is no such file. A mistake in it throws, since nothing can start on one. */
export function readCatalogFile(path: string): CatalogSource | null {
  if (!existsSync(path)) return null;
  // Docker makes a folder when the file that it was asked to mount does not exist.
  if (statSync(path).isDirectory()) throw new Error(`${path} is a folder; expected a YAML file.`);

  const text = storable(decodeSavedText(readFileSync(path)));
  const parsed = parseCatalog(text, path);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return { text, catalog: parsed.value };
}
