import { sql } from "drizzle-orm";
import type { z } from "zod";
import { JOB_SCHEMA } from "#db/migrate.ts";
import type { Inspector } from "./inspector.ts";

/** Lower runs first: a waiting customer goes ahead of housekeeping. */
const PRIORITIES = { urgent: 0, normal: 5, background: 10 } as const;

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

    async enqueue({ db }, payload, { key, keepRunTime, delayMs = 0, queue } = {}) {
      await db.execute(sql`
        select from ${sql.identifier(JOB_SCHEMA)}.add_job(
          identifier => ${name}::text,
          payload => ${JSON.stringify(payload)}::json,
          queue_name => ${queue ?? null}::text,
          run_at => now() + make_interval(secs => ${delayMs / 1000}::float8),
          job_key => ${key === undefined ? null : `${name}:${key}`}::text,
          job_key_mode => ${keepRunTime ? "preserve_run_at" : "replace"}::text,
          priority => ${priority}::int
        )`);
    },
  };
}
