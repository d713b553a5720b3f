import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Inspector } from "#app/runtime/inspector.ts";
import { JOB_SCHEMA } from "#db/migrate.ts";
import type { Simulator } from "#scripts/simulator/simulator.ts";
import type { DemoClock } from "./demo-clock.ts";
import type { SampleAccount } from "./population/sample-account.ts";

/** What each step of staging the demo works with. */
export interface Scene {
  inspector: Inspector;
  stripe: Simulator;
  clock: DemoClock;
  samples: SampleAccount[];
  onProgress(step: string): void;
}

/** Waits until no job is running or due. */
export async function settle({ inspector }: Scene): Promise<void> {
  const busy = sql`
    select from ${sql.identifier(JOB_SCHEMA)}.jobs
    where locked_at is not null or (run_at <= now() and attempts < max_attempts) limit 1`;
  while ((await inspector.db.execute(busy)).length > 0) await sleep(25);
}
