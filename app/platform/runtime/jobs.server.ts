import { sql } from "drizzle-orm";
import type { z } from "zod";
import { JOB_SCHEMA } from "#db/job-queue.ts";
import { executePrepared } from "#db/prepared.ts";
import type { Inspector } from "./inspector.ts";

/** Lower runs first. `urgent` is for webhooks, and has workers of its own. */
export const PRIORITIES = { urgent: 0, normal: 5, background: 10 } as const;

interface JobDefinition<Schema extends z.ZodType> {
  name: string;
  payload: Schema;
  priority?: keyof typeof PRIORITIES;
  /** A cron pattern in UTC. It runs once across all replicas, with `{}` as its payload. */
  schedule?: string;
  /** Must be safe to run twice. If it throws, it is retried with backoff. */
  run(inspector: Inspector, payload: z.output<Schema>): Promise<unknown>;
}

export interface EnqueueOptions {
  /** A waiting job with the same key is replaced, so that a burst makes one run. */
  key?: string;
  /** Keeps the run time of the job replaced, so that a steady trickle cannot postpone it. */
  keepRunTime?: boolean;
  delayMs?: number;
  /** Jobs in one queue run one at a time. Use few names. */
  queue?: string;
}

export interface AnyJob {
  name: string;
  priority: number;
  schedule: string | undefined;
  run(inspector: Inspector, payload: unknown): Promise<unknown>;
}

export interface Job<Payload> extends AnyJob {
  /** Inside a transaction, the job exists only if that commits. */
  enqueue(inspector: Inspector, payload: Payload, options?: EnqueueOptions): Promise<void>;
  /** In one statement. */
  enqueueEach(
    inspector: Inspector,
    payloadsByKey: Map<string, Payload>,
    options?: Omit<EnqueueOptions, "key">,
  ): Promise<void>;
}

export function defineJob<Schema extends z.ZodType>(
  definition: JobDefinition<Schema>,
): Job<z.input<Schema>> {
  const { name, schedule } = definition;
  const priority = PRIORITIES[definition.priority ?? "normal"];

  return {
    name,
    priority,
    schedule,
    run: (inspector, payload) => definition.run(inspector, definition.payload.parse(payload)),

    enqueue: (inspector, payload, { key, ...options } = {}) =>
      addJobs(inspector, { name, priority, ...options }, [[key, payload]]),

    enqueueEach: (inspector, payloadsByKey, options) =>
      addJobs(inspector, { name, priority, ...options }, [...payloadsByKey]),
  };
}

async function addJobs(
  inspector: Inspector,
  terms: Pick<AnyJob, "name" | "priority"> & EnqueueOptions,
  jobs: [key: string | undefined, payload: unknown][],
): Promise<void> {
  if (jobs.length === 0) return;

  const { name, priority, queue = null, delayMs = 0, keepRunTime = false } = terms;
  const fullKey = (key?: string): string | null => (key === undefined ? null : `${name}:${key}`);
  const schema = sql.identifier(JOB_SCHEMA);

  // Sorted, so that two transactions lock the jobs that they replace in the same order.
  const added = await executePrepared<{ key: string | null }>(
    inspector.db,
    sql`
    select key from ${schema}.add_jobs(
      array(
        select (
          ${name}::text, payload::json, ${queue}::text,
          now() + make_interval(secs => ${delayMs / 1000}::float8),
          null, key, ${priority}::smallint, null
        )::${schema}.job_spec
        from unnest(
          ${sql.param(jobs.map(([key]) => fullKey(key)))}::text[],
          ${sql.param(jobs.map(([, payload]) => JSON.stringify(payload)))}::text[]
        ) as job (key, payload)
        order by key),
      ${keepRunTime}::boolean)`,
  );

  // graphile-worker adds nothing if a worker takes the job to be replaced in that very instant.
  // That worker cannot see what this transaction has written, so the work would never be done.
  const keys = new Set(added.map(({ key }) => key));
  const missed = jobs.filter(([key]) => !keys.has(fullKey(key)));
  await addJobs(inspector, terms, missed);
}
