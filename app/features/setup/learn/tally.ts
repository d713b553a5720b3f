import { groupBy } from "#app/platform/lib/groups.ts";

export const countOf = <Item>(items: Item[], test: (item: Item) => unknown): number =>
  items.reduce((count, item) => count + (test(item) ? 1 : 0), 0);

/** 0 of nothing. */
export const shareOf = <Item>(items: Item[], test: (item: Item) => unknown): number =>
  items.length === 0 ? 0 : countOf(items, test) / items.length;

export const only = <Item>(items: Item[] | undefined): Item | undefined =>
  items?.length === 1 ? items[0] : undefined;

type Criterion<Item> = (item: Item) => number | boolean;

/** Highest first, by the first criterion on which two differ. Ties keep their order. */
export function ranked<Item>(items: Item[], ...criteria: Criterion<Item>[]): Item[] {
  const compare = (a: number[], b: number[]): number =>
    a.map((score, at) => (b[at] ?? 0) - score).find(Boolean) ?? 0;

  return items
    .map((item) => ({ item, scores: criteria.map((criterion) => Number(criterion(item))) }))
    .sort((a, b) => compare(a.scores, b.scores))
    .map(({ item }) => item);
}

export const best = <Item>(items: Item[], ...criteria: Criterion<Item>[]): Item | undefined =>
  ranked(items, ...criteria)[0];

export function commonest<Value>(values: Value[]): { value: Value; count: number } | undefined {
  const counts = [...groupBy(values, (value) => value)].map(([value, { length }]) => ({
    value,
    count: length,
  }));
  return best(counts, ({ count }) => count);
}
