import { setImmediate as nextTurn } from "node:timers/promises";
import { withDatabaseDeadline } from "./database-deadline.ts";
import type { Inspector } from "./inspector.ts";

const MOST_TURNS = 4;

/**
 * Merges lookups that arrive together into one query. Nothing is cached and no caller joins a
 * query already sent, so each answer is at least as fresh as its question.
 */
export function batchedLookup<Value>(
  inspector: Inspector,
  readMany: (keys: string[]) => Promise<Map<string, Value>>,
): (key: string) => Promise<Value | undefined> {
  let open: { keys: Set<string>; found: Promise<Map<string, Value>> } | undefined;
  let callers = 0;

  /** For as long as each turn of the event loop brings more callers, but only for a few turns. */
  async function gather(): Promise<void> {
    for (let turn = 0, seen = -1; turn < MOST_TURNS && seen < callers; turn += 1) {
      seen = callers;
      await nextTurn();
    }
  }

  return (key) => {
    callers += 1;
    if (!open) {
      const keys = new Set<string>();
      const found = gather().then(() => {
        open = undefined;
        return withDatabaseDeadline(inspector, readMany([...keys]));
      });
      open = { keys, found };
    }
    open.keys.add(key);
    return open.found.then((values) => values.get(key));
  };
}
