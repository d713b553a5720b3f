import { asc, isNotNull, lte } from "drizzle-orm";
import { z } from "zod";
import { MINUTE } from "#app/platform/lib/instants.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob, type Job } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { writeEntitlements } from "./writer.server.ts";

const BATCH = 200;

/**
 * No answer waits for this job, since a record already holds its future. It moves records to
 * their next period so that lists stay true and other features hear of the change.
 */
const followClock: Job<object> = defineJob({
  name: "follow_clock",
  payload: z.object({}),
  schedule: "* * * * *",

  async run(inspector) {
    while (await moveDueRecords(inspector));

    const [next] = await inspector.db
      .select({ at: entitlements.periodEndsAt })
      .from(entitlements)
      .where(isNotNull(entitlements.periodEndsAt))
      .orderBy(asc(entitlements.periodEndsAt))
      .limit(1);

    const delayMs = timeUntil(inspector, next?.at);
    if (delayMs < MINUTE) await followClock.enqueue(inspector, {}, { key: "next", delayMs });
  },
});

async function moveDueRecords(inspector: Inspector): Promise<boolean> {
  const due = await inspector.db
    .select({ id: entitlements.accountId })
    .from(entitlements)
    .where(lte(entitlements.periodEndsAt, inspector.now()))
    .limit(BATCH);

  const ids = due.map(({ id }) => id);
  await transact(inspector, (tx) => writeEntitlements(tx, ids, { kind: "clock" }));
  return ids.length === BATCH;
}

const timeUntil = ({ now }: Inspector, at: Date | null | undefined): number =>
  (at?.getTime() ?? Number.POSITIVE_INFINITY) - now().getTime();

export const clockModule: Module = { jobs: [followClock] };

// The schedule looks only a minute ahead, and has not seen a period that was written since.
export const wakeClock: Listener<"onEntitlementsChanged"> = async (tx, changes) => {
  const endsSoon = changes.some(({ record }) => timeUntil(tx, record.periodEndsAt) < MINUTE);
  if (endsSoon) await followClock.enqueue(tx, {});
};
