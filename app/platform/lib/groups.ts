/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const distinct = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

/** A comparator that puts lower keys first, by the first key that differs. */
export const ascending =
  <Item>(...keys: ((item: Item) => string | number)[]) =>
  (a: Item, b: Item): number => {
    const differing = keys.find((key) => key(a) !== key(b));
    if (!differing) return 0;
    return differing(a) < differing(b) ? -1 : 1;
  };

export const descending =
  <Item>(...keys: ((item: Item) => string | number)[]) =>
  (a: Item, b: Item): number =>
    ascending(...keys)(b, a);
