import { closest, distance } from "fastest-levenshtein";
import { z } from "zod";
import { formatCount } from "./count.ts";

/** Postgres holds neither a NUL nor half a surrogate pair; each becomes U+FFFD. */
export const storable = (text: string): string => text.toWellFormed().replaceAll("\0", "\uFFFD");

/** A copy of a JSON value with every string and key made storable. */
export function storableJson<T>(value: T): T {
  if (typeof value === "string") return storable(value) as T;
  if (Array.isArray(value)) return value.map(storableJson) as T;
  if (value === null || typeof value !== "object" || value instanceof Date) return value;

  const entries = Object.entries(value).map(([key, item]) => [storable(key), storableJson(item)]);
  return Object.fromEntries(entries) as T;
}

/** Something a person typed: trimmed, not empty, and safe to store. */
export const freeText = (maxLength: number): z.ZodString =>
  z.string().trim().min(1, "Required").max(maxLength).overwrite(storable);

export const MAX_ID_LENGTH = 255;

const isClean = (text: string): boolean => text.isWellFormed() && !/\p{Cc}/u.test(text);

/** An id is refused rather than cleaned, since cleaning could turn one account into another. */
export const identifier = z
  .string()
  .trim()
  .min(1, "Required")
  .max(MAX_ID_LENGTH)
  .refine(isClean, "Must not contain control characters");

/** Products with serial keys send their ids as JSON numbers. */
export const accountIdentifier = z.preprocess(
  (value) => (Number.isSafeInteger(value) ? String(value) : value),
  identifier,
);

/** Lower case, without accents or repeated spaces: the form in which searches compare. */
export function searchable(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();
}

/** " Did you mean …?" when a candidate is near enough to be a typo, else nothing. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return "";
  const nearest = closest(word.toLowerCase(), candidates);
  const isTypo = distance(word.toLowerCase(), nearest) <= Math.max(2, word.length / 3);
  return isTypo ? ` Did you mean "${nearest}"?` : "";
}

export const plural = (count: number, noun: string, many = `${noun}s`): string =>
  `${formatCount(count)} ${count === 1 ? noun : many}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "A, B and C" */
export const andList = (words: string[]): string => new Intl.ListFormat("en-GB").format(words);
