import { descending, groupBy } from "#app/platform/lib/groups.ts";

export const countOf = <Item>(items: Item[], test: (item: Item) => unknown): number =>
  items.reduce((count, item) => count + (test(item) ? 1 : 0), 0);

/** 0 of nothing. */
export const shareOf = <Item>(items: Item[], test: (item: Item) => unknown): number =>
  items.length === 0 ? 0 : countOf(items, test) / items.length;

/** The first of those that score highest, by the first score that differs. */
export function best<Item>(
  items: Item[],
  ...scores: ((item: Item) => number | boolean)[]
): Item | undefined {
  const scored = items.map((item) => ({ item, by: scores.map((score) => Number(score(item))) }));
  const order = descending<(typeof scored)[number]>(
    ...scores.map(
      (_, at) =>
        ({ by }: { by: number[] }) =>
          by[at] ?? 0,
    ),
  );
  return scored.sort(order)[0]?.item;
}

export function commonest<Value>(values: Value[]): { value: Value; count: number } | undefined {
  const counts = [...groupBy(values, (value) => value)].map(([value, { length }]) => ({
    value,
    count: length,
  }));
  return best(counts, ({ count }) => count);
}
