import { sql } from "drizzle-orm";
import type { WorkerEvents } from "graphile-worker";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Database } from "#db/client.ts";
import { JOB_SCHEMA } from "#db/job-queue.ts";
import { workers } from "#db/schema/runtime.ts";

const BEAT_EVERY = 3 * SECOND;
export const DEAD_AFTER = sql`interval '15 seconds'`;

const QUEUE = sql.identifier(JOB_SCHEMA);

export interface Heartbeat {
  stop(): Promise<void>;
}

/**
 * graphile-worker leaves a job that nobody is running locked for four hours; this frees it. A
 * process has one row, whose id lists those of its pools.
 */
export function startHeartbeat(
  { db, log }: Inspector,
  events: WorkerEvents,
  poolCount: number,
): Heartbeat {
  const jobsInHand = new Set<string>();
  const poolIds: string[] = [];
  let lastBeat = Promise.resolve();

  const beat = async (): Promise<void> => {
    if (poolIds.length < poolCount) return;
    try {
      await db
        .insert(workers)
        .values({ id: poolIds.join(" ") })
        .onConflictDoUpdate({ target: workers.id, set: { seenAt: sql`now()` } });
      await freeJobsOfDeadWorkers(db);
      await freeMislaidJobs(db, poolIds, [...jobsInHand]);
    } catch (error) {
      log.warn({ err: error }, "Worker heartbeat failed");
    }
  };
  const timer = setInterval(() => {
    lastBeat = beat();
  }, BEAT_EVERY);

  events.on("localQueue:getJobs:complete", ({ jobs }) => {
    for (const { id } of jobs) jobsInHand.add(id);
  });
  events.on("job:start", ({ job }) => jobsInHand.add(job.id));
  events.on("job:complete", ({ job }) => jobsInHand.delete(job.id));
  events.on("pool:create", ({ workerPool }) => {
    poolIds.push(workerPool.id);
    lastBeat = beat();
  });

  return {
    // The row is left to lapse, so that a job which could not be released is freed like any other.
    async stop() {
      clearInterval(timer);
      await lastBeat;
    },
  };
}

async function freeJobsOfDeadWorkers(db: Database): Promise<void> {
  await db.execute(sql`
    with dead as (delete from ${workers} where seen_at < now() - ${DEAD_AFTER} returning id)
    select ${QUEUE}.force_unlock_workers(string_to_array(id, ' ')) from dead`);
}

/**
 * A live worker keeps the lock of a job that it was taking or ending when the database went away.
 * The queue's own function can only free all of a worker's jobs, the running ones too.
 */
async function freeMislaidJobs(db: Database, poolIds: string[], inHand: string[]): Promise<void> {
  const isOurs = sql`locked_by = any(${sql.param(poolIds)}::text[])`;
  await db.execute(sql`
    with freed as (
      update ${QUEUE}._private_jobs set locked_at = null, locked_by = null
      where ${isOurs} and locked_at < now() - ${DEAD_AFTER}
        and id <> all(${sql.param(inHand)}::bigint[])
      returning job_queue_id
    )
    update ${QUEUE}._private_job_queues set locked_at = null, locked_by = null
    where ${isOurs} and id in (select job_queue_id from freed)`);
}
