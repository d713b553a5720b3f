import { sql } from "drizzle-orm";
import type { Inspector } from "#app/runtime/inspector.ts";
import { SECOND } from "#app/values/instants.ts";
import { JOB_SCHEMA } from "#db/migrate.ts";
import { workers } from "#db/schema/runtime.ts";

const BEAT_EVERY = 3 * SECOND;
const DEAD_AFTER = sql`interval '15 seconds'`;

export interface Heartbeat {
  register(workerId: string): void;
  stop(): Promise<void>;
}

/** graphile-worker leaves a killed worker's jobs locked for four hours; this frees them. */
export function startHeartbeat({ db, log }: Inspector): Heartbeat {
  let id: string | undefined;
  let lastBeat = Promise.resolve();

  const beat = async (): Promise<void> => {
    if (!id) return;
    try {
      await db
        .insert(workers)
        .values({ id })
        .onConflictDoUpdate({ target: workers.id, set: { seenAt: sql`now()` } });
      await db.execute(sql`
        with dead as (delete from ${workers} where seen_at < now() - ${DEAD_AFTER} returning id)
        select ${sql.identifier(JOB_SCHEMA)}.force_unlock_workers(array_agg(id))
        from dead having count(*) > 0`);
    } catch (error) {
      log.warn({ err: error }, "Worker heartbeat failed");
    }
  };
  const timer = setInterval(() => {
    lastBeat = beat();
  }, BEAT_EVERY);

  return {
    register(workerId) {
      id = workerId;
      lastBeat = beat();
    },

    // The row is left to lapse, so that a job which could not be released is freed like any other.
    async stop() {
      clearInterval(timer);
      await lastBeat;
    },
  };
}
