import { z } from "zod";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** A time inside stored JSON: `Date#toISOString`, whose text order is its time order. */
export type IsoTime = string;

export const later = (from: Date | IsoTime, milliseconds: number): Date =>
  new Date(new Date(from).getTime() + milliseconds);

/** The start of the UTC hour or day that `time` is in. */
export const startOf = (unit: number, time: Date): Date =>
  new Date(Math.floor(time.getTime() / unit) * unit);

export const fromEpochSeconds = (seconds: number): IsoTime =>
  new Date(seconds * SECOND).toISOString();

export const earliest = (times: readonly (IsoTime | null)[]): IsoTime | null =>
  times.filter((time) => time !== null).sort()[0] ?? null;

export const latest = (times: readonly (IsoTime | null)[]): IsoTime | null =>
  times
    .filter((time) => time !== null)
    .sort()
    .at(-1) ?? null;

/** A time sent by a client. A zone is required: guessing one could move an expiry by hours. */
export const instantInput = z.iso
  .datetime({
    offset: true,
    error: ({ input }) =>
      input === undefined ? "Required" : "Expected an ISO 8601 time such as 2030-01-31T09:00:00Z",
  })
  .transform((text) => new Date(text))
  .refine((time) => time.getTime() >= 0 && time.getUTCFullYear() <= 9999, "Out of range");

const dayFormat = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

/** "31 Jan 2030", for sentences written on the server, where the reader's zone is unknown. */
export const formatDay = (time: Date | IsoTime): string => dayFormat.format(new Date(time));
