import { expect, test } from "vitest";
import { z } from "zod";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import { startApp } from "#test/support/app.ts";

const job = defineJob({ name: "sample", payload: z.object({ n: z.number() }), async run() {} });

test("a job is not lost when a worker takes the one it replaces in the same instant", async () => {
  const { inspector } = await startApp({ worker: false });
  const sql = inspector.postgres;
  await job.enqueue(inspector, { n: 1 }, { key: "same" });

  let replacing: Promise<void>;
  await sql.begin(async (worker) => {
    await worker`update inspector_jobs._private_jobs set locked_at = now(), locked_by = 'worker'`;
    replacing = job.enqueue(inspector, { n: 2 }, { key: "same" });

    const blocked = () => sql`
      select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    await expect.poll(blocked, { timeout: 20_000 }).toHaveLength(1);
  });
  await replacing;

  const waiting = await sql`
    select payload::text from inspector_jobs._private_jobs where key = 'sample:same' and locked_at is null`;
  expect([...waiting]).toEqual([{ payload: '{"n":2}' }]);
});
