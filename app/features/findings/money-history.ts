// Money at stake day by day, from the findings that stood. Pure.
import { descending, groupBy } from "#app/platform/lib/groups.ts";
import { type Money, STAKE_TYPES, type Stake, type StakeType } from "./stake.ts";

/** Amounts that differ in any of these are never added together. */
interface Measure {
  type: StakeType;
  term: keyof Money;
  currency: string;
}

/** One finding's amount, and the UTC days on which it opened and resolved. */
interface Span {
  amount: number;
  from: string;
  until: string | null;
  isRecovered: boolean;
}

/** So many accounts each had just these findings. */
export interface AccountSpans extends Measure {
  spans: Span[];
  accounts: number;
}

export interface MoneySeries extends Measure {
  days: { day: string; atStake: number; recovered: number }[];
}

/** An account counts once a day at its largest amount, and is recovered once, by its last finding. */
export function moneySeries(rows: AccountSpans[], days: string[]): MoneySeries[] {
  const byMeasure = groupBy(rows, ({ type, term, currency }) => `${type} ${term} ${currency}`);

  return [...byMeasure.values()].flatMap((own) =>
    own.slice(0, 1).map(({ type, term, currency }) => {
      const sum = (amountOf: (spans: Span[]) => number): number =>
        own.reduce((total, { spans, accounts }) => total + accounts * amountOf(spans), 0);
      const totalsOn = (day: string): MoneySeries["days"][number] => ({
        day,
        atStake: sum((spans) => atStakeOn(day, spans)),
        recovered: sum((spans) => recoveredOn(day, spans)),
      });
      return { type, term, currency, days: days.map(totalsOn) };
    }),
  );
}

const atStakeOn = (day: string, spans: Span[]): number =>
  Math.max(
    0,
    ...spans.map((one) => (one.from <= day && day <= (one.until ?? day) ? one.amount : 0)),
  );

function recoveredOn(day: string, spans: Span[]): number {
  const [last] = spans.toSorted(
    descending(
      ({ until }) => until ?? "~",
      ({ amount }) => amount,
    ),
  );
  return last?.isRecovered && last.until === day ? last.amount : 0;
}

/** All that was recovered in these days, for each type that has any. */
export function recoveredIn(series: MoneySeries[]): Stake[] {
  const totals = series
    .map(({ days, ...one }) => ({
      ...one,
      total: days.reduce((sum, day) => sum + day.recovered, 0),
    }))
    .filter(({ total }) => total > 0);

  return STAKE_TYPES.flatMap((type) => {
    const own = totals.filter((one) => one.type === type);
    const amountsOf = (term: keyof Money): Money["monthly"] =>
      Object.fromEntries(
        own.flatMap((one) => (one.term === term ? [[one.currency, one.total]] : [])),
      );
    return own.length > 0
      ? { type, monthly: amountsOf("monthly"), oneTime: amountsOf("oneTime") }
      : [];
  });
}
