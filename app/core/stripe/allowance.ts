// Stripe allows an account 500 reads for each transaction over a rolling 30 days, and at least
// 10,000. It reports neither figure, so both are worked out here.
import { descending, groupBy } from "#app/platform/lib/groups.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";

export const WINDOW_DAYS = 30;
export const READS_PER_TRANSACTION = 500;
export const MIN_ALLOWANCE = 10_000;

/** The projection goes by this many whole days, and needs at least `MIN_DAYS`. */
const RECENT_DAYS = 14;
const MIN_DAYS = 2;

/** Their busiest day is a billing day, which comes again. That of the others is an import or the like. */
const MONTHLY_PEAKS: ReadPurpose[] = ["webhook", "recheck"];

/** By the share of the allowance that is used or projected, whichever is more. Highest first. */
const STEPS = [
  { from: 1, level: "over", slowdown: 8 },
  { from: 0.9, level: "near", slowdown: 4 },
  { from: 0.8, level: "near", slowdown: 2 },
  { from: 0.7, level: "near", slowdown: 1 },
] as const;

const AT_EASE = { level: "ok", slowdown: 1 } as const;

export interface DailyReads {
  /** In UTC, such as `2030-01-31`. */
  day: string;
  purpose: ReadPurpose;
  count: number;
}

/** What the adopter has stated, or else the payments of the last 30 days that we know of. */
export type AllowanceBasis = { stated: number } | { transactions: number };

interface Usage {
  /** In the last 30 days. */
  used: number;
  /** For 30 days at the recent pace. Null until there are days enough to go by. */
  projected: number | null;
}

export interface ReadBudget extends Usage {
  allowed: number;
  basis: AllowanceBasis;
  /** The most used first. */
  purposes: (Usage & { purpose: ReadPurpose })[];
  level: "ok" | "near" | "over";
  /** Background work waits this many times as long as usual. */
  slowdown: number;
}

export const dayOf = (time: Date, daysBack = 0): string =>
  later(time, -daysBack * DAY)
    .toISOString()
    .slice(0, 10);

/** The whole policy: what is allowed, what we are on course for, and how far to slow down. */
export function budgetOf(reads: DailyReads[], basis: AllowanceBasis, now: Date): ReadBudget {
  const counted = reads.filter(({ day }) => day > dayOf(now, WINDOW_DAYS));
  const days = wholeDays(counted, now);
  const canProject = days.length >= MIN_DAYS;

  const purposes = [...groupBy(counted, ({ purpose }) => purpose)].map(([purpose, own]) => {
    const daily = days.map((day) => own.find((one) => one.day === day)?.count ?? 0);
    return {
      purpose,
      used: sum(own.map(({ count }) => count)),
      projected: canProject ? project(purpose, daily) : null,
    };
  });
  const used = sum(purposes.map((one) => one.used));
  const projected = canProject ? sum(purposes.map((one) => one.projected ?? 0)) : null;

  const allowed =
    "stated" in basis
      ? basis.stated
      : Math.max(MIN_ALLOWANCE, basis.transactions * READS_PER_TRANSACTION);
  const share = Math.max(used, projected ?? 0) / allowed;
  const { level, slowdown } = STEPS.find(({ from }) => share >= from) ?? AT_EASE;

  purposes.sort(descending((one) => one.used));
  return { used, projected, allowed, basis, purposes, level, slowdown };
}

/** Neither today nor the first day of all, which holds the import, is a whole day. */
function wholeDays(reads: DailyReads[], now: Date): string[] {
  const recent = Array.from({ length: RECENT_DAYS }, (_, index) => dayOf(now, index + 1));
  return recent.filter((day) => reads.some((one) => one.day < day));
}

/** The busiest day is left out of the average, and counted once if it will come again. */
function project(purpose: ReadPurpose, daily: number[]): number {
  const peak = Math.max(...daily);
  const usual = (sum(daily) - peak) / (daily.length - 1);
  return Math.round(usual * (WINDOW_DAYS - 1) + (MONTHLY_PEAKS.includes(purpose) ? peak : usual));
}

const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);

const MAX_SLOWED_PAUSE = 7 * DAY;

/** The pause between two runs of some background work. Slowing never takes it past a week. */
export const slowed = (usualMs: number, { slowdown }: Pick<ReadBudget, "slowdown">): number =>
  Math.max(usualMs, Math.min(usualMs * slowdown, MAX_SLOWED_PAUSE));
