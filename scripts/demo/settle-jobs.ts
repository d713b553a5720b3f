import { setTimeout as sleep } from "node:timers/promises";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { JOB_SCHEMA } from "#db/job-queue.ts";

const LOOK_EVERY_MS = 15;

/** Waits until no job is running or due. Returns the failure of each job that threw meanwhile. */
export async function settleJobs({ postgres: sql }: Inspector): Promise<string[]> {
  const failures = new Set<string>();

  for (;;) {
    const jobs = await sql<{ failure: string | null; isBusy: boolean }[]>`
      select distinct task_identifier || ': ' || last_error as failure,
        locked_at is not null or run_at <= now() as "isBusy"
      from ${sql(JOB_SCHEMA)}.jobs where attempts < max_attempts or locked_at is not null`;

    for (const { failure } of jobs) if (failure) failures.add(failure);
    if (!jobs.some(({ isBusy }) => isBusy)) return [...failures];
    await sleep(LOOK_EVERY_MS);
  }
}
