import type { ReactNode } from "react";
import { orBlank } from "./blank.tsx";
import {
  formatAge,
  formatDate,
  formatDateTime,
  formatExact,
  type Instant,
  toMillis,
} from "./time-format.ts";
import { useViewerClock } from "./viewer-clock.tsx";

interface TimeProps {
  value: Instant | null | undefined;
  /**
   * "full" is the time and its age on one line, and "stacked" is the same on two, for tables.
   * "date", "datetime" and "age" fit inside a sentence. All show seconds and zone on hover.
   */
  format?: "full" | "stacked" | "date" | "datetime" | "age";
}

export function Time({ value, format = "full" }: TimeProps): ReactNode {
  const { now, timeZone } = useViewerClock();

  if (value === null || value === undefined || Number.isNaN(toMillis(value))) return orBlank(null);

  const age = formatAge(value, now);
  const dateTime = formatDateTime(value, timeZone);
  const content = {
    age,
    date: formatDate(value, timeZone),
    datetime: dateTime,
    full: (
      <>
        <span className="whitespace-nowrap">{dateTime}</span>{" "}
        <span className="whitespace-nowrap text-muted">({age})</span>
      </>
    ),
    stacked: (
      <>
        <span className="block">{age}</span>{" "}
        <span className="block text-muted text-xs max-sm:hidden">{dateTime}</span>
      </>
    ),
  };

  return (
    <time
      dateTime={new Date(value).toISOString()}
      title={formatExact(value, timeZone)}
      className={format === "full" ? undefined : "whitespace-nowrap"}
    >
      {content[format]}
    </time>
  );
}
