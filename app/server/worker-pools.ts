import { Logger, parseCronItems, type RunnerOptions } from "graphile-worker";
import { DAY, SECOND } from "#app/platform/lib/instants.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type AnyJob, PRIORITIES } from "#app/platform/runtime/jobs.server.ts";
import { openQueuePool, type QueuePool } from "#db/job-queue.ts";

/** Connections for taking and ending webhook jobs. One only listens. */
const WEBHOOK_CONNECTIONS = 3;

/**
 * Webhooks have a pool of their own, so that no scan or replay keeps a payer waiting. It is wide,
 * because its jobs mostly wait for Stripe, and those that finish together share a transaction.
 */
export function poolsOf(inspector: Inspector, schedules: boolean): QueuePool[] {
  const { WORKER_CONCURRENCY, WEBHOOK_CONCURRENCY } = inspector.settings;
  const jobs = inspector.modules.flatMap((module) => module.jobs ?? []);
  const urgent = jobs.filter(({ priority }) => priority === PRIORITIES.urgent);
  const others = jobs.filter((job) => !urgent.includes(job));

  const cronItems = jobs.flatMap(({ name, schedule, priority }) =>
    schedules && schedule
      ? [{ task: name, match: schedule, options: { priority, jobKey: `${name}:scheduled` } }]
      : [],
  );
  // Taken in batches, but never given back or ended in one: graphile-worker shuts the pool down
  // for good when either fails, as it does while the database is away.
  const localQueue = { size: WEBHOOK_CONCURRENCY, ttl: DAY };

  return [
    poolFor(inspector, urgent, WEBHOOK_CONNECTIONS, {
      concurrency: WEBHOOK_CONCURRENCY,
      preset: { worker: { localQueue } },
      parsedCronItems: [],
    }),
    poolFor(inspector, others, WORKER_CONCURRENCY, {
      concurrency: WORKER_CONCURRENCY,
      parsedCronItems: parseCronItems(cronItems),
    }),
  ];
}

function poolFor(
  inspector: Inspector,
  jobs: AnyJob[],
  connections: number,
  own: RunnerOptions,
): QueuePool {
  const { settings, log } = inspector;
  const { options, close } = openQueuePool(settings.DATABASE_URL, connections);

  const task = (job: AnyJob) => async (payload: unknown) => {
    try {
      await job.run(inspector, payload);
    } catch (error) {
      log.error({ err: error, job: job.name }, "Job failed and will be retried");
      // The queue stores what is thrown, and the original may hold query parameters.
      throw new Error(describeError(error));
    }
  };

  return {
    close,
    options: {
      ...options,
      ...own,
      pollInterval: SECOND,
      noHandleSignals: true,
      logger: new Logger(() => (_level, message) => log.debug(message)),
      taskList: Object.fromEntries(jobs.map((job) => [job.name, task(job)])),
    },
  };
}
