import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { SoldSources, Span } from "../entitlement.ts";

/**
 * Sources as they stand on a test clock, which moves only when it is told to. A date that is ahead
 * of both clocks is kept, so that a developer sees when grace or a trial is to end.
 */
export function onTestClock(
  sources: SoldSources,
  clockTime: IsoTime | undefined,
  now: Date,
): SoldSources {
  if (!clockTime) return sources;
  const isAhead = (time: IsoTime): boolean => time > now.toISOString();

  function shifted<Source extends Span>(source: Source): Source | [] {
    const { from, until } = source;
    const hasBegun = from === null || from <= (clockTime ?? "");
    if ((until && until <= (clockTime ?? "")) || (from && !hasBegun && !isAhead(from))) return [];
    return {
      ...source,
      from: hasBegun ? null : from,
      until: until && isAhead(until) ? until : null,
    };
  }
  return { grants: sources.grants.flatMap(shifted), lapses: sources.lapses.flatMap(shifted) };
}
