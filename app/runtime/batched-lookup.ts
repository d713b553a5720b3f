import { withDatabaseDeadline } from "./database-deadline.ts";
import type { Inspector } from "./inspector.ts";

/**
 * Merges the lookups made in one turn of the event loop into one query. Nothing is cached and no
 * caller joins a query already sent, so each answer is at least as fresh as its question.
 */
export function batchedLookup<Value>(
  inspector: Inspector,
  readMany: (keys: string[]) => Promise<Map<string, Value>>,
): (key: string) => Promise<Value | undefined> {
  let open: { keys: Set<string>; found: Promise<Map<string, Value>> } | undefined;

  return async (key) => {
    if (!open) {
      const keys = new Set<string>();
      const found = new Promise((resolve) => setImmediate(resolve)).then(() => {
        open = undefined;
        return withDatabaseDeadline(inspector, readMany([...keys]));
      });
      open = { keys, found };
    }
    open.keys.add(key);
    return (await open.found).get(key);
  };
}
