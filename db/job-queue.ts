import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { RunnerOptions } from "graphile-worker";
import pg from "pg";

/** Apart from graphile-worker's default, which the product may be using in the same database. */
export const JOB_SCHEMA = "inspector_jobs";

const CLOSE_TIMEOUT_MS = 5000;

export interface QueuePool {
  options: RunnerOptions;
  close(): Promise<void>;
}

/**
 * Connections for graphile-worker. It would close a pool of its own without waiting, and drop its
 * error handlers first, so a connection lost at that moment would end the process.
 */
export function openQueuePool(url: string, size: number): QueuePool {
  const pgPool = new pg.Pool({ connectionString: url, max: size });

  // The pool replaces a lost connection, and the query that was using it fails by itself.
  const ignore = (): void => {};
  pgPool.on("error", ignore).on("connect", (client) => client.on("error", ignore));

  return {
    // This driver would not notice `prepare=false` in the address.
    options: { pgPool, schema: JOB_SCHEMA, noPreparedStatements: /[?&]prepare=false\b/.test(url) },

    async close() {
      // The query that ends the last job may still be waiting for a connection, and would be dropped.
      await nextTurn();
      await Promise.race([pgPool.end(), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
    },
  };
}
