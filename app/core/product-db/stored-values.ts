import { DAY, type IsoTime, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import type { Value } from "./database.ts";

/** Each reader gives undefined for text that it cannot read. */
export type Reader<Value> = (text: string) => Value | undefined;

export interface StoredTime {
  at: IsoTime;
  /** How far from Stripe's time it may be and still mean the same, in milliseconds. */
  slack: number;
}

export const isSameTime = (own: StoredTime | null | undefined, other: IsoTime | null): boolean =>
  Boolean(own && other && Math.abs(Date.parse(own.at) - Date.parse(other)) <= own.slack);

export const readFlag: Reader<boolean> = (text) => {
  if (/^(t|true|y|yes|on|1)$/i.test(text)) return true;
  return /^(f|false|n|no|off|0)$/i.test(text) ? false : undefined;
};

export const readAmount: Reader<number> = (text) =>
  /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;

export const readStripeId =
  (...prefixes: string[]): Reader<string> =>
  (text) =>
    prefixes.some((prefix) => text.startsWith(prefix)) && /^[\w-]{5,255}$/.test(text)
      ? text
      : undefined;

/** As seconds this is the year 5138, and as milliseconds 1973. */
export const FIRST_EPOCH_IN_MILLISECONDS = 1e11;

const WRITTEN_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** How MySQL stores no date in a column that takes no null. */
export const isZeroDate = (text: string): boolean => text.startsWith("0000-00-00");

export const readTime: Reader<StoredTime> = (text) => {
  const epoch = readAmount(text);
  if (epoch !== undefined) {
    return storedTime(epoch < FIRST_EPOCH_IN_MILLISECONDS ? epoch * SECOND : epoch, MINUTE);
  }

  const [, day, time, zone] = WRITTEN_TIME.exec(text) ?? [];
  if (!day) return undefined;
  // With no zone it may be the server's local time, wherever that is.
  if (!time) return storedTime(Date.parse(`${day}T12:00Z`), DAY + 2 * 60 * MINUTE);
  if (!zone) return storedTime(Date.parse(`${day}T${time}Z`), 14 * 60 * MINUTE + MINUTE);

  const offset = /^[+-]/.test(zone) ? zone.replace(":", "").padEnd(5, "0") : "Z";
  return storedTime(Date.parse(`${day}T${time}${offset}`), MINUTE);
};

function storedTime(milliseconds: number, slack: number): StoredTime | undefined {
  const time = new Date(milliseconds);
  return Number.isNaN(time.getTime()) ? undefined : { at: time.toISOString(), slack };
}

/** A value in the form that a column's present text shows: a time as a number, a flag as a digit. */
export function writtenLike(present: string | null | undefined, value: Value): Value {
  const number = readAmount(present ?? "");
  if (number === undefined) return value;
  if (typeof value === "boolean") return Number(value);
  if (typeof value !== "string" || !WRITTEN_TIME.test(value)) return value;

  const milliseconds = Date.parse(value);
  return number < FIRST_EPOCH_IN_MILLISECONDS ? Math.ceil(milliseconds / SECOND) : milliseconds;
}
