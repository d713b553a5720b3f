import { type Instant, toMillis } from "./time-format.ts";

export interface Period {
  from: Instant;
  /** Null when it has no end. */
  to: Instant | null;
}

export interface TimeRange {
  from: number;
  to: number;
}

const DAY = 86_400_000;
const LEAST_EACH_SIDE = 3 * DAY;

// One old or distant span must not squeeze this week into a sliver.
const MAX_EACH_SIDE = 90 * DAY;

/** A range around now that shows the periods' ends, with room for those that run on. */
export function rangeAround(periods: readonly Period[], now: number): TimeRange {
  const offsets = periods
    .flatMap(({ from, to }) => [from, to ?? now])
    .map((at) => toMillis(at) - now);
  const past = Math.min(MAX_EACH_SIDE, Math.max(LEAST_EACH_SIDE, ...offsets.map((ms) => -ms)));
  const coming = Math.min(MAX_EACH_SIDE, Math.max(LEAST_EACH_SIDE, past / 4, ...offsets));

  return { from: now - past, to: now + coming * 1.15 };
}

export function percentOf(at: Instant, { from, to }: TimeRange): number {
  return Math.min(100, Math.max(0, ((toMillis(at) - from) / (to - from)) * 100));
}

/** Puts the periods that fall in the range into rows, so that none hides another. */
export function packRows<P extends Period>(periods: readonly P[], range: TimeRange): P[][] {
  const endOf = ({ to }: Period): number => (to === null ? Infinity : toMillis(to));
  const visible = periods
    .filter((period) => endOf(period) > range.from && toMillis(period.from) < range.to)
    .sort((a, b) => toMillis(a.from) - toMillis(b.from));
  const rows: P[][] = [];

  for (const period of visible) {
    const free = rows.find((row) => row.every((other) => endOf(other) <= toMillis(period.from)));

    if (free) free.push(period);
    else rows.push([period]);
  }

  return rows;
}
