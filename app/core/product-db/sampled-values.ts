import type { ColumnType } from "./tables.ts";

const LONGEST_TEXT = 200;

/** A driver fetches one character more, to show that a value is longer. */
export const LONGEST_JSON = 20_000;

/** JSON is kept whole or not at all, since a part of it cannot be parsed. */
export function shortened(text: string | null, type: ColumnType): string | null {
  if (text === null || text.length <= LONGEST_TEXT) return text;
  if (type !== "json" && !/^\s*(\{\s*"|\[\s*["[{\d])/.test(text)) {
    return text.slice(0, LONGEST_TEXT);
  }
  return text.length > LONGEST_JSON ? null : text;
}
