import { readFileSync } from "node:fs";
import type { Catalog, CatalogFeature } from "#app/core/catalog/catalog.ts";
import { packagePath } from "#db/package-path.ts";

/** Typed with the sample catalogue, so that it is compiled, tested and used as it is printed. */
const SOURCE = "app/api/client/inspector-client.ts";

const LINE_WIDTH = 100;

/** The client's source, with this catalogue's features in its types. */
export function printClient({ features }: Catalog): string {
  const limits = features.filter(({ type }) => type === "limit");

  return readFileSync(packagePath(SOURCE), "utf8")
    .replace(/^export type Feature =[^;]+;/m, () => unionType("Feature", features))
    .replace(/^export type Limit =[^;]+;/m, () => unionType("Limit", limits));
}

function unionType(name: string, features: CatalogFeature[]): string {
  const keys = features.map(({ key }) => JSON.stringify(key));
  const oneLine = `export type ${name} = ${keys.join(" | ") || "never"};`;
  if (oneLine.length <= LINE_WIDTH) return oneLine;

  return `export type ${name} =${keys.map((key) => `\n  | ${key}`).join("")};`;
}
