import { desc, gte, sum } from "drizzle-orm";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { stripeReads } from "#db/schema/billing.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";

export interface ReadsUsed {
  total: number;
  /** The largest first. */
  purposes: { purpose: ReadPurpose; reads: number }[];
}

/** Our requests to Stripe in the last 30 days, the span over which Stripe rations them. */
export async function readsUsed(inspector: Inspector): Promise<ReadsUsed> {
  const firstDay = later(inspector.now(), -29 * DAY)
    .toISOString()
    .slice(0, 10);
  const reads = sum(stripeReads.count).mapWith(Number);

  const purposes = await inspector.db
    .select({ purpose: stripeReads.purpose, reads })
    .from(stripeReads)
    .where(gte(stripeReads.day, firstDay))
    .groupBy(stripeReads.purpose)
    .orderBy(desc(reads));
  return { total: purposes.reduce((total, row) => total + row.reads, 0), purposes };
}
