import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { formatInputValue } from "#app/platform/ui/time-format.ts";

const MONDAY = 1;
const START_OF_WORK = 9 * HOUR;

/** What a clock in that zone shows, as if it were a time in UTC. */
const wallClock = (at: number, timeZone: string): number =>
  Date.parse(`${formatInputValue(at, timeZone)}Z`);

const offsetAt = (at: number, timeZone: string): number =>
  wallClock(at, timeZone) - Math.floor(at / MINUTE) * MINUTE;

/** The first Monday at 09:00 in that zone that is later than `from`. */
export function mondayMorning(from: number, timeZone: string): Date {
  const wall = wallClock(from, timeZone);
  const daysAhead = (MONDAY - new Date(wall).getUTCDay() + 7) % 7;
  const monday = Math.floor(wall / DAY) * DAY + daysAhead * DAY + START_OF_WORK;
  const target = monday > wall ? monday : monday + 7 * DAY;

  // Clocks change at weekends, so the offset that counts is Monday's.
  const roughly = target - offsetAt(from, timeZone);
  return new Date(target - offsetAt(roughly, timeZone));
}

export const isAtWeekend = (at: number, timeZone: string): boolean =>
  [0, 6].includes(new Date(wallClock(at, timeZone)).getUTCDay());
