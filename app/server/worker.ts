import { EventEmitter } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  Logger,
  parseCronItems,
  type RunnerOptions,
  run,
  type WorkerEvents,
} from "graphile-worker";
import { describeError } from "#app/runtime/errors.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import type { AnyJob } from "#app/runtime/jobs.server.ts";
import { isOutage } from "#db/failures.ts";
import { jobQueueConnection } from "#db/migrate.ts";
import { startHeartbeat } from "./worker-heartbeat.ts";

export interface Worker {
  /** Finishes the jobs in hand and takes no more. */
  stop(): Promise<void>;
}

/**
 * The query that ends the last job is still waiting for a connection when the pool is closed, and
 * would be dropped. One more turn of the event loop lets it have one.
 */
const endLastJob: GraphileConfig.Plugin = {
  name: "end-last-job",
  version: "1",
  worker: {
    middleware: {
      async poolGracefulShutdown(next) {
        await next();
        await nextTurn();
      },
    },
  },
};

const jobsOf = (inspector: Inspector): AnyJob[] =>
  inspector.features.flatMap((feature) => feature.jobs ?? []);

export async function startWorker(
  inspector: Inspector,
  { schedules = true }: { schedules?: boolean } = {},
): Promise<Worker> {
  const events = new EventEmitter() as WorkerEvents;
  const heartbeat = startHeartbeat(inspector, events);

  // graphile-worker does not await the query that ends a job, so an outage would end the process.
  // The job stays locked until the heartbeat frees it.
  const outliveOutage = (error: unknown): void => {
    if (!isOutage(error)) throw error;
    inspector.log.warn({ err: error }, "Could not end a job, which will run again");
  };
  process.on("unhandledRejection", outliveOutage);

  const cronItems = jobsOf(inspector).flatMap(({ name, schedule, priority }) =>
    schedules && schedule
      ? [{ task: name, match: schedule, options: { priority, jobKey: `${name}:scheduled` } }]
      : [],
  );
  const runner = await run({
    ...runnerOptions(inspector),
    events,
    preset: { plugins: [endLastJob] },
    parsedCronItems: parseCronItems(cronItems),
  });

  return {
    async stop() {
      await runner.stop();
      await heartbeat.stop();
      process.off("unhandledRejection", outliveOutage);
    },
  };
}

export function runnerOptions(inspector: Inspector): RunnerOptions {
  const { settings, log } = inspector;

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
    ...jobQueueConnection(settings.DATABASE_URL),
    concurrency: settings.WORKER_CONCURRENCY,
    maxPoolSize: settings.WORKER_CONCURRENCY,
    pollInterval: 1000,
    noHandleSignals: true,
    logger: new Logger(() => (_level, message) => log.debug(message)),
    taskList: Object.fromEntries(jobsOf(inspector).map((job) => [job.name, task(job)])),
  };
}
