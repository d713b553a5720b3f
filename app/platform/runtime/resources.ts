import type { Inspector } from "./inspector.ts";

type Cleanup = () => Promise<unknown> | unknown;
type Create<T> = (inspector: Inspector, onClose: (cleanup: Cleanup) => void) => T;

export interface Resources {
  get<T>(name: string, create: Create<T>): T;
  close(): Promise<void>;
}

/**
 * Declares something that a process keeps one of: a pool, a cache, a prepared statement.
 * It is found by name, because the console and the server are bundled apart and would each have
 * their own copy of a module's variable.
 */
export const resource =
  <T>(name: string, create: Create<T>) =>
  (inspector: Inspector): T =>
    inspector.resources.get(name, create);

/** `root` is never a transaction, so nothing created here outlives the connection it uses. */
export function createResources(root: () => Inspector): Resources {
  const created = new Map<string, unknown>();
  const cleanups: Cleanup[] = [];

  return {
    get<T>(name: string, create: Create<T>): T {
      if (!created.has(name)) {
        created.set(
          name,
          create(root(), (cleanup) => cleanups.push(cleanup)),
        );
      }
      return created.get(name) as T;
    },

    async close() {
      for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    },
  };
}
