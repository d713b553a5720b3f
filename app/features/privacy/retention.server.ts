import { and, eq, inArray, isNotNull, isNull, lt, sql } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import { customers } from "#db/schema/accounts.ts";
import { bulkRuns } from "#db/schema/bulk.ts";
import { events } from "#db/schema/events.ts";
import { isAbout } from "./traces.server.ts";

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
    else await dropPayloadsOfErasedGuests(inspector);
  },
});

/** The audit trail keeps what a run did. */
export const pruneBulkRuns: Job<object> = defineJob({
  name: "prune_bulk_runs",
  payload: z.object({}),
  schedule: "43 * * * *",
  priority: "background",

  async run(inspector) {
    const days = (await catalogInForce(inspector)).retention.payloads_days;
    const endedBefore = later(inspector.now(), -days * DAY);
    await inspector.db.delete(bulkRuns).where(lt(bulkRuns.endedAt, endedBefore));
  },
});

/** An ignored event never learns its customer, so it escapes the trigger that drops the others'. */
async function dropPayloadsOfErasedGuests({ db }: Inspector): Promise<void> {
  await db
    .update(events)
    .set({ payload: null })
    .where(
      and(
        isNull(events.customerId),
        eq(events.status, "ignored"),
        isNotNull(events.payload),
        isAbout(isNotNull(customers.erasedAt)),
      ),
    );
}
