import { and, isNull, lt } from "drizzle-orm";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { DAY, later, startOf } from "#app/platform/lib/instants.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import {
  decisionCounts,
  decisionDrops,
  decisionSeries,
  gateAnswers,
} from "#db/schema/decisions.ts";
import { addPartitions, dropPartitionsBefore } from "./partitions.server.ts";

const DAYS_AHEAD = [0, 1, 2];

/** The start of the oldest day that the log keeps. */
export const keptSince = ({ retention }: Catalog, now: Date): Date =>
  startOf(DAY, later(now, -retention.decisions_days * DAY));

const tendDecisionLog = defineJob({
  name: "tend_decision_log",
  payload: z.object({}),
  priority: "background",
  schedule: "7 * * * *",

  async run(inspector) {
    const { db } = inspector;
    const now = inspector.now();
    await addPartitions(
      inspector,
      DAYS_AHEAD.map((days) => later(now, days * DAY)),
    );

    const cutoff = keptSince(await catalogInForce(inspector), now);
    await dropPartitionsBefore(inspector, cutoff);
    await db.delete(decisionCounts).where(lt(decisionCounts.hour, cutoff));
    await db.delete(decisionSeries).where(lt(decisionSeries.lastSeenAt, cutoff));
    await db.delete(decisionDrops).where(lt(decisionDrops.hour, cutoff));
    await db
      .delete(gateAnswers)
      .where(and(lt(gateAnswers.at, cutoff), isNull(gateAnswers.disagreement)));
  },
});

export const decisionLogModule: Module = {
  jobs: [tendDecisionLog],
  onWorkerStart: (inspector) => tendDecisionLog.enqueue(inspector, {}, { key: "start" }),
};
