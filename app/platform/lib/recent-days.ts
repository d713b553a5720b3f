import { DAY, later } from "./instants.ts";

/** The last `count` UTC days, as "2030-01-31", oldest first and ending today. */
export const recentDays = (now: Date, count: number): string[] =>
  Array.from({ length: count }, (_, index) =>
    later(now, (index + 1 - count) * DAY)
      .toISOString()
      .slice(0, 10),
  );
