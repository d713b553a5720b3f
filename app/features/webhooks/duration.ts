import { DAY, HOUR, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";

/** To the largest unit that fits twice: "340 ms", "90 seconds", "3 days". */
export function formatDuration(milliseconds: number): string {
  const units = { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND };
  const [unit, size] = Object.entries(units).find(([, one]) => milliseconds >= 2 * one) ?? [];
  return unit && size
    ? plural(Math.round(milliseconds / size), unit)
    : `${Math.round(milliseconds)} ms`;
}
