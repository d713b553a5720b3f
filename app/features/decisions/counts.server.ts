import { and, eq, gte, lt, type SQL, sql } from "drizzle-orm";
import { DAY, HOUR, type IsoTime, later, startOf } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { decisionCounts, decisionSeries } from "#db/schema/decisions.ts";
import type { DecisionFilters } from "./decision.ts";
import { ofKind } from "./list.server.ts";
import { decisionLog } from "./log.server.ts";

const CHART_DAYS = 14;
const MAX_BARS = 90;

export interface Bar {
  at: IsoTime;
  allows: number;
  denials: number;
}

export interface Chart {
  unit: "hour" | "day";
  bars: Bar[];
}

const sumWhere = (condition: SQL): SQL<number> =>
  sql`coalesce(sum(${decisionCounts.count}) filter (where ${condition}), 0)`.mapWith(Number);

const ANSWER_COUNTS = {
  allows: sumWhere(sql`${decisionSeries.allowed}`),
  denials: sumWhere(sql`not ${decisionSeries.allowed}`),
};

/** Allows and denials over time, read from the hourly counts and never from the log itself. */
export async function chartDecisions(
  inspector: Inspector,
  filters: Omit<DecisionFilters, "account">,
): Promise<Chart> {
  const now = inspector.now();
  const last = filters.until && filters.until <= now ? later(filters.until, -1) : now;
  const first = filters.since ?? later(last, -(CHART_DAYS - 1) * DAY);
  const unit = last.getTime() - first.getTime() <= 2 * DAY ? HOUR : DAY;
  const length = (startOf(unit, last).getTime() - startOf(unit, first).getTime()) / unit + 1;

  const bars = await readBars(inspector, filters, {
    unit,
    last,
    length: Math.min(length, MAX_BARS),
  });
  return { unit: unit === HOUR ? "hour" : "day", bars };
}

/** One bar for each of the last `days` UTC days, today last. */
export const denialsPerDay = (inspector: Inspector, days = CHART_DAYS): Promise<Bar[]> =>
  readBars(inspector, {}, { unit: DAY, last: inspector.now(), length: days });

async function readBars(
  inspector: Inspector,
  filters: DecisionFilters,
  { unit, last, length }: { unit: number; last: Date; length: number },
): Promise<Bar[]> {
  await decisionLog(inspector).flush();

  const first = later(startOf(unit, last), -(length - 1) * unit);
  const hours = await inspector.db
    .select({ hour: decisionCounts.hour, ...ANSWER_COUNTS })
    .from(decisionCounts)
    .innerJoin(decisionSeries, eq(decisionSeries.id, decisionCounts.seriesId))
    .where(
      and(
        gte(decisionCounts.hour, first),
        filters.since && gte(decisionCounts.hour, startOf(HOUR, filters.since)),
        filters.until && lt(decisionCounts.hour, filters.until),
        ofKind(decisionSeries, filters),
      ),
    )
    .groupBy(decisionCounts.hour);

  const bars = Array.from({ length }, (_, index) => ({
    at: later(first, index * unit).toISOString(),
    allows: 0,
    denials: 0,
  }));
  for (const { hour, allows, denials } of hours) {
    const bar = bars[Math.floor((hour.getTime() - first.getTime()) / unit)];
    if (!bar) continue;
    bar.allows += allows;
    bar.denials += denials;
  }
  return bars;
}
