import { EventEmitter } from "node:events";
import { run, type WorkerEvents } from "graphile-worker";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isOutage } from "#db/failures.ts";
import { startHeartbeat } from "./worker-heartbeat.ts";
import { poolsOf } from "./worker-pools.ts";

export interface Worker {
  /** Finishes the jobs in hand and takes no more. */
  stop(): Promise<void>;
}

export async function startWorker(
  inspector: Inspector,
  { schedules = true }: { schedules?: boolean } = {},
): Promise<Worker> {
  const pools = poolsOf(inspector, schedules);
  const events = new EventEmitter() as WorkerEvents;
  const heartbeat = startHeartbeat(inspector, events, pools.length);
  const stopHurrying = hurryNamedQueues(events);

  // graphile-worker does not await the query that ends a job, so an outage would end the process.
  // The job stays locked until the heartbeat frees it.
  const outliveOutage = (error: unknown): void => {
    if (!isOutage(error)) throw error;
    inspector.log.warn({ err: error }, "Could not end a job, which will run again");
  };
  process.on("unhandledRejection", outliveOutage);

  const runners = await Promise.all(pools.map(({ options }) => run({ ...options, events })));

  return {
    async stop() {
      stopHurrying();
      await Promise.all(runners.map((runner) => runner.stop()));
      await Promise.all([heartbeat.stop(), ...pools.map((pool) => pool.close())]);
      process.off("unhandledRejection", outliveOutage);
    },
  };
}

/**
 * A worker asks for its next job before its last has been ended. In a named queue it then finds
 * the queue still locked, and would sleep until the next poll.
 */
function hurryNamedQueues(events: WorkerEvents): () => void {
  let isStopped = false;

  events.on("job:complete", ({ worker, job }) => {
    if (job.job_queue_id === null) return;
    for (const delayMs of [10, 100]) {
      setTimeout(() => isStopped || worker.workerPool.nudge(1), delayMs).unref();
    }
  });
  return () => {
    isStopped = true;
  };
}
