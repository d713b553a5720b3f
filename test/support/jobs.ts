import { setTimeout as sleep } from "node:timers/promises";

export function jobControls(inspector) {
  const sql = inspector.postgres;

  /** Waits until no job is running or due. A job that throws fails the test, unless expected. */
  async function settle({ allowFailures = false } = {}) {
    for (;;) {
      const jobs = await sql`
        select task_identifier as name, last_error, locked_at is not null or run_at <= now() as busy
        from inspector_jobs.jobs where attempts < max_attempts or locked_at is not null`;

      const failed = jobs.find((job) => job.last_error);
      if (failed && !allowFailures) throw new Error(`${failed.name}: ${failed.last_error}`);
      if (!jobs.some((job) => job.busy)) return;
      await sleep(15);
    }
  }

  return {
    settle,

    /** Runs every delayed job now, as if its time had come. */
    async runDelayedJobs(options) {
      await sql`update inspector_jobs._private_jobs set run_at = now() where locked_at is null`;
      await sql`select pg_notify('jobs:insert', '{"count":100}')`;
      await settle(options);
    },

    /** Runs a job as its schedule would, since no schedule fires by itself in a test. */
    async runJob(name, payload = {}) {
      const job = inspector.features
        .flatMap(({ jobs = [] }) => jobs)
        .find((one) => one.name === name);
      await job.run(inspector, payload);
      await settle();
    },
  };
}
