import type { Inspector } from "./inspector.ts";
import type { AnyJob } from "./jobs.server.ts";

/** The background work that a part of the system adds. `app/server/modules.ts` lists them. */
export interface Module {
  jobs?: readonly AnyJob[];
  /** Runs when a worker starts, to queue what is due at start. */
  onWorkerStart?(inspector: Inspector): Promise<void>;
}
