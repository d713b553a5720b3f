import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import { isOutage } from "#db/failures.ts";
import { executePrepared } from "#db/prepared.ts";
import { type Inspector, type InTransaction, transact } from "./inspector.ts";

const MAX_GROUP_SIZE = 50;

/** A group keeps growing while the one before it commits, but waits no longer than this. */
const PATIENCE_MS = 200;

const MAX_WAITS = 3;

interface GroupWork<Item, Result> {
  /** Items with the same key are never in one group. */
  keyOf(item: Item): string;
  /** How long a group waits for one more item, which it does a few times at most. */
  gatherMs: number;
  /** Returns a result for each item, by its key. */
  write(tx: InTransaction, items: Item[]): Promise<Map<string, Result>>;
}

interface Group<Item, Result> {
  items: Map<string, Item>;
  results: Promise<Map<string, Result>>;
}

/**
 * Lets writes that arrive together share a transaction, which costs little more than one would.
 * If it fails or is kept waiting for a lock, each is made alone, so none can hold up the others.
 */
export function groupCommit<Item, Result>(
  inspector: Inspector,
  { keyOf, gatherMs, write }: GroupWork<Item, Result>,
): (item: Item) => Promise<Result> {
  let open: Group<Item, Result> | undefined;
  let lastCommit: Promise<unknown> = Promise.resolve();

  const commit = (items: Item[]): Promise<Map<string, Result>> =>
    transact(inspector, async (tx) => {
      const [, results] = await Promise.all([
        items.length > 1 && executePrepared(tx.db, sql`set local lock_timeout = '250ms'`),
        write(tx, items),
      ]);
      return results;
    });

  function openGroup(): Group<Item, Result> {
    const items = new Map<string, Item>();

    const results = Promise.race([lastCommit, sleep(PATIENCE_MS)]).then(async () => {
      // Those whom the last commit has just answered are about to come back with more.
      for (let waits = 0, seen = 0; waits < MAX_WAITS && seen < items.size; waits += 1) {
        seen = items.size;
        await sleep(gatherMs);
      }
      if (open?.items === items) open = undefined;
      return commit([...items.values()]);
    });
    lastCommit = results.catch(() => {});
    return { items, results };
  }

  return async (item) => {
    const key = keyOf(item);
    if (!open || open.items.has(key) || open.items.size >= MAX_GROUP_SIZE) open = openGroup();

    const group = open;
    group.items.set(key, item);

    const results = await group.results.catch((error: unknown) => {
      if (group.items.size === 1 || isOutage(error)) throw error;
      return commit([item]);
    });
    const result = results.get(key);
    if (result === undefined) throw new Error("A group's write left out one of its items.");
    return result;
  };
}
