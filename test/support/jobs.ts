import { settleJobs } from "#scripts/demo/settle-jobs.ts";

/** Skips a job that a transaction is replacing, since waiting for it while holding others can deadlock. */
export const isWaiting = (sql) => sql`id in (
  select id from inspector_jobs._private_jobs where locked_at is null for update skip locked)`;

export function jobControls(inspector) {
  const sql = inspector.postgres;

  /** Waits until no job is running or due. A job that throws fails the test, unless expected. */
  async function settle({ allowFailures = false } = {}) {
    const [failure] = await settleJobs(inspector);
    if (failure && !allowFailures) throw new Error(failure);
  }

  return {
    settle,

    /** Runs every delayed job now, as if its time had come. */
    async runDelayedJobs(options) {
      await sql`update inspector_jobs._private_jobs set run_at = now() where ${isWaiting(sql)}`;
      await sql`select pg_notify('jobs:insert', '{"count":100}')`;
      await settle(options);
    },

    /** Runs a job as its schedule would, since no schedule fires by itself in a test. */
    async runJob(name, payload = {}) {
      const job = inspector.modules
        .flatMap(({ jobs = [] }) => jobs)
        .find((one) => one.name === name);
      await job.run(inspector, payload);
      await settle();
    },
  };
}
