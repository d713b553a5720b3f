import { and, count, gte, isNull, or, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { DAY, later, startOf } from "#app/platform/lib/instants.ts";
import { recentDays } from "#app/platform/lib/recent-days.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { findings } from "#db/schema/findings.ts";
import { type FindingKind, KINDS_BY_HARM } from "./finding.ts";

type Revenue = Record<string, number>;

export interface FindingSummary {
  /** Open and confirmed. `revenue` and `kinds` are of these too. */
  open: number;
  /** Open, and waiting for a person to say whether they are faults. */
  unconfirmed: number;
  acknowledged: number;
  /** Monthly, of open findings. An account with several counts once, at its largest amount. */
  revenue: Revenue;
  /** Only kinds with open findings, the most harmful first. */
  kinds: { kind: FindingKind; count: number; revenue: Revenue }[];
}

type AtStake = { kind: FindingKind | null; currency: string; amount: number };

export async function summariseFindings({ db }: Inspector): Promise<FindingSummary> {
  const { kind, status, confirmed } = findings;
  const [counts, atStake] = await Promise.all([
    db
      .select({ kind, status, confirmed, count: count() })
      .from(findings)
      .where(isNull(findings.resolvedAt))
      .groupBy(kind, status, confirmed),
    db.execute<AtStake>(sql`
      select kind, currency, sum(amount)::float8 as amount from (
        select kind, key as currency, max(value::float8) as amount
        from ${findings}, jsonb_each_text(revenue) where status = 'open' and confirmed
        group by grouping sets ((account_id, key, kind), (account_id, key))
      ) as per_account group by kind, currency order by currency`),
  ]);

  const revenueOf = (wanted: FindingKind | null): Revenue =>
    Object.fromEntries(
      atStake.filter((row) => row.kind === wanted).map((row) => [row.currency, row.amount]),
    );
  const open = counts.filter((row) => row.status === "open" && row.confirmed);

  return {
    open: total(open),
    unconfirmed: total(counts.filter((row) => row.status === "open" && !row.confirmed)),
    acknowledged: total(counts.filter((row) => row.status === "acknowledged")),
    revenue: revenueOf(null),
    kinds: KINDS_BY_HARM.flatMap((one) => open.filter((row) => row.kind === one)).map((row) => ({
      kind: row.kind,
      count: row.count,
      revenue: revenueOf(row.kind),
    })),
  };
}

/** How many confirmed findings stood at the end of each of the last days, in UTC, oldest first. */
export async function openFindingsPerDay(
  inspector: Inspector,
  days = 30,
): Promise<{ day: string; open: number }[]> {
  const shown = recentDays(inspector.now(), days);
  const since = startOf(DAY, later(inspector.now(), (1 - days) * DAY));
  const dayIn = (column: SQLWrapper): SQL<string | null> =>
    sql`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD')`;

  const [from, until] = [dayIn(findings.firstSeenAt), dayIn(findings.resolvedAt)];
  const spans = await inspector.db
    .select({ from, until, count: count() })
    .from(findings)
    .where(
      and(findings.confirmed, or(isNull(findings.resolvedAt), gte(findings.resolvedAt, since))),
    )
    .groupBy(from, until);

  return shown.map((day) => {
    const standing = spans.filter(
      (span) => (span.from ?? "") <= day && (!span.until || span.until > day),
    );
    return { day, open: total(standing) };
  });
}

const total = (rows: { count: number }[]): number => rows.reduce((sum, row) => sum + row.count, 0);
