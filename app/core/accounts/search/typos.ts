import { distinct } from "#app/platform/lib/groups.ts";

/** Digits and punctuation are never guessed at: a neighbouring id is another customer. */
const SPELLABLE = /(?<![\p{L}\d])(\p{L}{4,30})(?![\p{L}\d])/u;

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

export const isSpellable = (piece: string): boolean => SPELLABLE.test(piece);

/** Cuts a text into the words that could be misspelt, and whatever lies between them. */
export const piecesOf = (text: string): string[] =>
  text
    .split(" ")
    .flatMap((word) => word.split(SPELLABLE))
    .filter(Boolean);

/** `LIKE` patterns for a word with one letter wrong, missing, extra, or swapped with the next. */
export function nearSpellings(word: string): string[] {
  const letters = [...word];
  const edited = (at: number, removed: number, ...added: string[]): string =>
    letters.toSpliced(at, removed, ...added).join("");

  const patterns = letters.flatMap((letter, at) => [
    edited(at, 1, "_"),
    edited(at, 0, "_"),
    edited(at, 1),
    edited(at, 2, letters[at + 1] ?? "", letter),
  ]);
  return distinct(patterns.flatMap(indexable)).map((pattern) => `%${pattern}%`);
}

/** The index needs three known letters in a row, so a pattern without them is spelled out. */
const indexable = (pattern: string): string[] =>
  /[^_]{3}/.test(pattern) ? [pattern] : LETTERS.map((letter) => pattern.replace("_", letter));
