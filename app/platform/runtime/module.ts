import type { Inspector } from "./inspector.ts";
import type { AnyJob } from "./jobs.server.ts";

/**
 * What a feature adds to the running system. A feature that others need to hear from declares
 * its hooks by augmenting this interface, so that it calls them without importing them.
 */
export interface Module {
  jobs?: readonly AnyJob[];
  /** Runs when a worker starts, to queue what is due at start. */
  onWorkerStart?(inspector: Inspector): Promise<void>;
}
