/** Loader data arrives as ISO text, so both forms are accepted wherever a time is shown. */
export type Instant = Date | string | number;

// Spelled out because Node and browsers abbreviate differently, which would break hydration.
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const AGE_UNITS = [
  { name: "year", length: 365 * DAY, from: 730 * DAY },
  { name: "month", length: 30.44 * DAY, from: 60 * DAY },
  { name: "day", length: DAY, from: 47.5 * HOUR },
  { name: "hour", length: HOUR, from: 59.5 * MINUTE },
  { name: "minute", length: MINUTE, from: MINUTE },
];

type Parts = Record<
  "year" | "month" | "day" | "hour" | "minute" | "second" | "timeZoneName",
  string
>;

// Making a formatter costs far more than using one, and a table shows hundreds of times.
const formatters = new Map<string, Intl.DateTimeFormat>();

// One time is usually wanted in several formats, one after the other.
let last: { millis: number; timeZone: string; parts: Parts } | undefined;

function partsOf(at: Instant, timeZone: string): Parts {
  const millis = toMillis(at);
  if (last?.millis !== millis || last.timeZone !== timeZone) {
    last = { millis, timeZone, parts: readParts(millis, timeZone) };
  }
  return last.parts;
}

function readParts(millis: number, timeZone: string): Parts {
  const formatter =
    formatters.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone,
      year: "numeric",
      month: "2-digit",
      day: "2-digit",
      hour: "2-digit",
      minute: "2-digit",
      second: "2-digit",
      hourCycle: "h23",
      timeZoneName: "short",
    });
  formatters.set(timeZone, formatter);

  const parts = formatter.formatToParts(millis);

  return Object.fromEntries(parts.map(({ type, value }) => [type, value])) as Parts;
}

export function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en-US", { timeZone });
    return true;
  } catch {
    return false;
  }
}

export const browserTimeZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

export function toMillis(at: Instant): number {
  return new Date(at).getTime();
}

// Reading the parts is the costly step, so each format reads them once.
const dayOf = ({ day, month }: Parts): string => `${Number(day)} ${MONTHS[Number(month) - 1]}`;
const dateOf = (parts: Parts): string => `${dayOf(parts)} ${parts.year}`;
const clockOf = ({ hour, minute }: Parts): string => `${hour}:${minute}`;
const dateTimeOf = (parts: Parts): string => `${dateOf(parts)}, ${clockOf(parts)}`;

/** "21 Dec" */
export function formatDay(at: Instant, timeZone: string): string {
  return dayOf(partsOf(at, timeZone));
}

/** "21 Dec 2026" */
export function formatDate(at: Instant, timeZone: string): string {
  return dateOf(partsOf(at, timeZone));
}

/** "14:05" */
export function formatClock(at: Instant, timeZone: string): string {
  return clockOf(partsOf(at, timeZone));
}

/** "21 Dec 2026, 14:05" */
export function formatDateTime(at: Instant, timeZone: string): string {
  return dateTimeOf(partsOf(at, timeZone));
}

/** "21 Dec 2026, 14:05:09 EST" */
export function formatExact(at: Instant, timeZone: string): string {
  const parts = partsOf(at, timeZone);

  return `${dateTimeOf(parts)}:${parts.second} ${parts.timeZoneName}`;
}

/** "2026-12-21T14:05", the value of a datetime-local input. */
export function formatInputValue(at: Instant, timeZone: string): string {
  const { year, month, day, hour, minute } = partsOf(at, timeZone);

  return `${year.padStart(4, "0")}-${month}-${day}T${hour}:${minute}`;
}

/** "5 minutes ago" or "in 3 days" */
export function formatAge(at: Instant, now: Instant): string {
  const ahead = toMillis(at) - toMillis(now);
  const unit = AGE_UNITS.find(({ from }) => Math.abs(ahead) >= from);
  if (!unit) return ahead > MINUTE / 2 ? "in under a minute" : "just now";

  const count = Math.round(Math.abs(ahead) / unit.length);
  const span = `${count} ${unit.name}${count === 1 ? "" : "s"}`;

  return ahead > 0 ? `in ${span}` : `${span} ago`;
}
