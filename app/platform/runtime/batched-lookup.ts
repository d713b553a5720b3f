import { setImmediate as nextTurn } from "node:timers/promises";
import { withDatabaseDeadline } from "./database-deadline.ts";
import type { Inspector } from "./inspector.ts";

const MAX_TURNS = 4;

/** A full batch goes at once, so that Postgres works on it while the next is being gathered. */
const FULL = 16;

interface Batch<Value> {
  keys: Set<string>;
  found: Promise<Map<string, Value>>;
  send(): void;
}

/**
 * Merges lookups that arrive together into one query. Nothing is cached and no caller joins a
 * query already sent, so each answer is at least as fresh as its question.
 */
export function batchedLookup<Value>(
  inspector: Inspector,
  readMany: (keys: string[]) => Promise<Map<string, Value>>,
): (key: string) => Promise<Value | undefined> {
  let open: Batch<Value> | undefined;

  function openBatch(): Batch<Value> {
    const keys = new Set<string>();
    let send = (): void => {};

    const found = new Promise<Map<string, Value>>((resolve) => {
      send = () => {
        if (open?.keys !== keys) return;
        open = undefined;
        resolve(withDatabaseDeadline(inspector, readMany([...keys])));
      };
    });
    void whileGrowing(keys).then(send);
    return { keys, found, send };
  }

  return (key) => {
    open ??= openBatch();
    const { keys, found, send } = open;

    keys.add(key);
    if (keys.size >= FULL) send();
    return found.then((values) => values.get(key));
  };
}

/** For as long as each turn of the event loop brings more keys, but only for a few turns. */
async function whileGrowing(keys: Set<string>): Promise<void> {
  for (let turn = 0, seen = -1; turn < MAX_TURNS && seen < keys.size; turn += 1) {
    seen = keys.size;
    await nextTurn();
  }
}
