import { type SQL, sql } from "drizzle-orm";
import { recentDays } from "#app/platform/lib/recent-days.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import type { EventStatus } from "./event.ts";

/** Counting stops here. Show a count that reaches it as "10,000+". */
export const MAX_COUNTED = 10_000;

/** Events by the UTC day on which they were received, and by their present status. */
type DayOutcomes = { day: string } & Record<EventStatus, number>;

export interface EventsSummary {
  failed: number;
  pending: number;
  /** Oldest first, ending today, with no day left out. */
  days: DayOutcomes[];
}

export async function summariseEvents(inspector: Inspector, days = 14): Promise<EventsSummary> {
  const [failed, pending, outcomes] = await Promise.all([
    countEvents(inspector, "failed"),
    countEvents(inspector, "pending"),
    outcomesPerDay(inspector, days),
  ]);
  return { failed, pending, days: outcomes };
}

export async function countEvents(
  { db }: Inspector,
  status: "failed" | "pending",
): Promise<number> {
  const [row] = await db.execute<{ count: number }>(sql`
    select count(*)::int as count
    from (select from ${events} where status = ${status} limit ${MAX_COUNTED}) as counted`);
  return row?.count ?? 0;
}

/** `processed` is what the others leave, so that every count is answered from an index alone. */
async function outcomesPerDay(inspector: Inspector, days: number): Promise<DayOutcomes[]> {
  const dayList = recentDays(inspector.now(), days);
  const count = (condition: SQL): SQL => sql`(
    select count(*)::int from ${events}
    where received_at >= starts and received_at < starts + interval '24 hours' and ${condition})`;

  const rows = await inspector.db.execute<Omit<DayOutcomes, "processed"> & { total: number }>(sql`
    select day, ${count(sql`true`)} as total, ${count(sql`status = 'failed'`)} as failed,
      ${count(sql`status = 'pending'`)} as pending, ${count(sql`status = 'ignored'`)} as ignored
    from unnest(${sql.param(dayList)}::text[]) as day,
      lateral (select day::timestamp at time zone 'UTC' as starts) as bounds
    order by day`);

  return rows.map(({ total, ...day }) => ({
    ...day,
    processed: total - day.failed - day.pending - day.ignored,
  }));
}
