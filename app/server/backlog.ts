import { type SQL, sql } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { JOB_SCHEMA } from "#db/job-queue.ts";
import { events } from "#db/schema/events.ts";
import { findings } from "#db/schema/findings.ts";
import { workers } from "#db/schema/runtime.ts";
import { DEAD_AFTER } from "./worker-heartbeat.ts";

/** Counting stops here, so that a scrape stays cheap on the worst day. */
const MAX_COUNTED = 100_000;

export type Backlog = {
  /** Jobs that are due and that no worker has taken, by priority. */
  queue: Record<number, { waiting: number; lagSeconds: number }> | null;
  failingJobs: number;
  workers: number;
  pendingEvents: number;
  failedEvents: number;
  unconfirmedFindings: number;
  openFindings: Record<string, number> | null;
};

const jobs = sql`${sql.identifier(JOB_SCHEMA)}.jobs`;

const countOf = (rows: SQL): SQL =>
  sql`(select count(*)::int from (select from ${rows} limit ${MAX_COUNTED}) counted)`;

/** What waits for a worker or a person. It reads no finished work, however much there is. */
export async function readBacklog({ db }: Inspector): Promise<Backlog | undefined> {
  const [backlog] = await db.execute<Backlog>(sql`
    select
      (select json_object_agg(priority, due) from (
        select priority, count(*) as waiting, extract(epoch from now() - min(run_at)) as "lagSeconds"
        from ${jobs} where run_at <= now() and locked_at is null and attempts < max_attempts
        group by priority
      ) due) as queue,
      ${countOf(sql`${jobs} where last_error is not null`)} as "failingJobs",
      ${countOf(sql`${workers} where seen_at > now() - ${DEAD_AFTER}`)} as workers,
      ${countOf(sql`${events} where status = 'pending'`)} as "pendingEvents",
      ${countOf(sql`${events} where status = 'failed'`)} as "failedEvents",
      ${countOf(sql`${findings} where status = 'open' and not confirmed`)} as "unconfirmedFindings",
      (select json_object_agg(kind, found) from (
        select kind, count(*) as found from (
          select kind from ${findings} where status = 'open' and confirmed
          order by harm desc limit ${MAX_COUNTED}
        ) worst group by kind
      ) kinds) as "openFindings"`);
  return backlog;
}
