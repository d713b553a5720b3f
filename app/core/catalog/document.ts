import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Pair,
  parseDocument,
  visit,
  type YAMLMap,
} from "yaml";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Catalog } from "./catalog.ts";
import { parseCatalog } from "./parse.ts";

export interface CatalogSource {
  text: string;
  catalog: Catalog;
}

/** Changes the document. `catalog` is what the document meant before. */
export type Edit = (document: Document, catalog: Catalog) => void;

/** Comments and layout survive. An edit that would leave a mistake is refused. */
export function editCatalog({ text, catalog }: CatalogSource, edit: Edit): Outcome<CatalogSource> {
  const document = parseDocument(text, { merge: true });
  expandAliases(document);
  tieCommentsToKeys(document, text);
  edit(document, catalog);

  const written = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  return readSource(withSpacingOf(text, written));
}

export function readSource(text: string): Outcome<CatalogSource> {
  const parsed = parseCatalog(text);
  return parsed.ok ? succeed({ text, catalog: parsed.value }) : parsed;
}

/** The library spaces brackets and comments its own way, which would show as a change to each line. */
function withSpacingOf(original: string, written: string): string {
  // Spaces inside quotes are text, so such lines are matched only as they are.
  const loose = (line: string): string =>
    /["']/.test(line) ? line : line.replace(/([[{]) +|(?<=\S) +([\]}#])/g, "$1$2");
  const originals = new Map(original.split("\n").map((line) => [loose(line), line]));

  return written
    .split("\n")
    .map((line) => originals.get(loose(line)) ?? line)
    .join("\n");
}

/** Otherwise an edit to one plan would change every plan that shares its anchor. */
function expandAliases(document: Document): void {
  visit(document, {
    Alias: (_, alias) =>
      document.createNode(alias.toJS(document), { aliasDuplicateObjects: false }),
  });
  visit(document, {
    Map(_, map) {
      const isMerge = ({ key }: Pair): boolean => isScalar(key) && key.source === "<<";
      if (!map.items.some(isMerge)) return;

      const merged: Record<string, unknown> = map.toJS(document);
      map.items = map.items.filter((pair) => !isMerge(pair));
      for (const [key, value] of Object.entries(merged)) {
        if (!entryOf(map, key)) map.add(document.createPair(key, value));
      }
    },
  });
}

/**
 * The library gives a comment above a key to the section if that key is its first, and to the entry
 * before if that is empty. It would then stay behind when its key moves.
 */
function tieCommentsToKeys(document: Document, text: string): void {
  visit(document, {
    Map(_, map) {
      for (const [index, { key }] of map.items.entries()) {
        const before = map.items[index - 1];
        if (map.flow || !isScalar(key) || key.commentBefore) continue;

        if (!before) [key.commentBefore, map.commentBefore] = [map.commentBefore, null];
        else if (isScalar(before.key) && isScalar(before.value) && before.value.comment) {
          if (!/^:[ \t]*\r?\n/.test(text.slice(before.key.range?.[1]))) continue;
          Object.assign(key, {
            commentBefore: before.value.comment,
            spaceBefore: before.value.spaceBefore,
          });
          Object.assign(before.value, { comment: null, spaceBefore: false });
        }
      }
    },
  });
}

/** YAML reads a key such as `1` or `true` as no string, though the catalogue takes it for one. */
const entryOf = (map: YAMLMap, key: string): Pair | undefined =>
  map.items.find((pair) => String(isScalar(pair.key) ? pair.key.value : pair.key) === key);

/** The section at this path, made if it is absent or empty. */
export function sectionAt(document: Document, path: string[]): YAMLMap {
  return path.reduce((parent, key) => {
    const present = entryOf(parent, key)?.value;
    if (isMap(present)) return present;

    const section = document.createNode({});
    place(document, parent, key, section);
    return section as YAMLMap;
  }, document.contents as YAMLMap);
}

export function setValue(document: Document, section: string[], key: string, value: unknown): void {
  const node = document.createNode(value, { flow: Array.isArray(value) });
  const map = sectionAt(document, section);

  const present = entryOf(map, key)?.value;
  if (isSeq(present) && isSeq(node)) {
    // Items that stay keep their comments.
    const kept = (item: unknown): unknown =>
      present.items.find((old) => String(old) === String(item)) ?? item;
    present.items = node.items.map(kept);
  } else place(document, map, key, node);
}

function place(document: Document, map: YAMLMap, key: string, node: unknown): void {
  const entry = entryOf(map, key);
  if (isNode(entry?.value) && isNode(node)) {
    const { comment, commentBefore } = entry.value;
    Object.assign(node, { comment, commentBefore });
  }

  if (entry) entry.value = node;
  else map.add(document.createPair(key, node));
}

/** Returns the entry, with its comments, so that it can be put elsewhere. */
export function removeValue(document: Document, section: string[], key: string): Pair | undefined {
  const map = document.getIn(section, true);
  if (!isMap(map)) return undefined;

  const entry = entryOf(map, key);
  map.items = map.items.filter((pair) => pair !== entry);
  return entry;
}
