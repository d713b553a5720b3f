import { and, count, eq, gte, isNull, or, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { ascending } from "#app/platform/lib/groups.ts";
import { DAY, later, startOf } from "#app/platform/lib/instants.ts";
import { recentDays } from "#app/platform/lib/recent-days.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { findings } from "#db/schema/findings.ts";
import type { Amounts } from "./billed.ts";
import { type FindingKind, KINDS_BY_HARM } from "./finding.ts";
import { hasMoney, type Money, STAKE_TYPES, type Stake, type StakeType } from "./stake.ts";
import { amountsWhere } from "./stored-stake.server.ts";

interface Totals {
  /** Only the types that have money. An account counts once in each, at its largest amount. */
  stakes: Stake[];
  /** In each currency, the largest monthly amount of `stakes`, which are never added together. */
  revenue: Amounts;
}

export interface FindingSummary extends Totals {
  /** Open and confirmed. The money and `kinds` are of these too. */
  open: number;
  /** Open, and waiting for a person to say whether they are faults. */
  unconfirmed: number;
  acknowledged: number;
  /** Only kinds with open findings, the most harmful first. */
  kinds: ({ kind: FindingKind; count: number } & Totals)[];
}

type Sum = {
  /** Null for all kinds together. */
  kind: FindingKind | null;
  type: StakeType | null;
  term: keyof Money;
  currency: string;
  amount: number;
};

/** Of all findings, or of those `among` which a condition holds. */
export async function summariseFindings({ db }: Inspector, among?: SQL): Promise<FindingSummary> {
  const { kind, status, confirmed } = findings;
  const [counts, sums] = await Promise.all([
    db
      .select({ kind, status, confirmed, count: count() })
      .from(findings)
      .where(and(isNull(findings.resolvedAt), among))
      .groupBy(kind, status, confirmed),
    db.execute<Sum>(sql`
      select kind, type, term, currency, sum(amount)::float8 as amount from (
        select kind, type, term, currency, max(amount) as amount from (${amountsWhere(and(eq(status, "open"), confirmed, among))}) as amounts
        group by account_id, type, term, currency, rollup (kind)
      ) as per_account group by kind, type, term, currency order by currency`),
  ]);

  const totalsFor = (wanted: FindingKind | null): Totals =>
    totalsOf(sums.filter((row) => row.kind === wanted));
  const open = counts.filter((row) => row.status === "open" && row.confirmed);

  return {
    open: total(open),
    unconfirmed: total(counts.filter((row) => row.status === "open" && !row.confirmed)),
    acknowledged: total(counts.filter((row) => row.status === "acknowledged")),
    ...totalsFor(null),
    kinds: KINDS_BY_HARM.flatMap((one) => open.filter((row) => row.kind === one)).map((row) => ({
      kind: row.kind,
      count: row.count,
      ...totalsFor(row.kind),
    })),
  };
}

function totalsOf(sums: Sum[]): Totals {
  const amountsOf = (rows: Sum[], term: keyof Money): Amounts =>
    Object.fromEntries(
      rows.filter((row) => row.term === term).map((row) => [row.currency, row.amount]),
    );

  const stakes = STAKE_TYPES.map((type) => {
    const own = sums.filter((row) => row.type === type);
    return { type, monthly: amountsOf(own, "monthly"), oneTime: amountsOf(own, "oneTime") };
  });
  // Of a currency's rows, the last is kept.
  const revenue = amountsOf(sums.toSorted(ascending(({ amount }) => amount)), "monthly");
  return { stakes: stakes.filter(hasMoney), revenue };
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
