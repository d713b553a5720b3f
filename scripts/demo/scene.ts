import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Simulator } from "#scripts/simulator/simulator.ts";
import type { DemoClock } from "./demo-clock.ts";
import type { SampleAccount } from "./population/sample-account.ts";
import { settleJobs } from "./settle-jobs.ts";

/** What each step of staging the demo works with. */
export interface Scene {
  inspector: Inspector;
  stripe: Simulator;
  clock: DemoClock;
  samples: SampleAccount[];
  onProgress(step: string): void;
  signal: AbortSignal | undefined;
}

/** Ends a step of staging: waits for its jobs, and throws if the start has been called off. */
export async function settle({ inspector, signal }: Scene): Promise<void> {
  await settleJobs(inspector);
  signal?.throwIfAborted();
}
