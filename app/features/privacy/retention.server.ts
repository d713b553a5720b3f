import { and, inArray, isNotNull, lt, sql } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { events } from "#db/schema/events.ts";

const BATCH = 1000;

/** An event's row and attempts stay. One that is pending or failed keeps its payload too. */
export const prunePayloads: Job<object> = defineJob({
  name: "prune_payloads",
  payload: z.object({}),
  schedule: "41 * * * *",
  priority: "background",

  async run(inspector) {
    const { db } = inspector;
    const days = (await catalogInForce(inspector)).retention.payloads_days;

    const expired = db
      .select({ id: events.id })
      .from(events)
      .where(
        and(
          isNotNull(events.payload),
          sql`${events.status} in ('processed', 'ignored')`,
          lt(events.receivedAt, later(inspector.now(), -days * DAY)),
        ),
      )
      .limit(BATCH)
      .for("update", { skipLocked: true });
    const pruned = await db
      .update(events)
      .set({ payload: null })
      .where(inArray(events.id, expired))
      .returning({ id: events.id });

    if (pruned.length >= BATCH) await prunePayloads.enqueue(inspector, {}, { key: "next" });
  },
});
