import { createHash } from "node:crypto";
import { HOUR, startOf } from "#app/platform/lib/instants.ts";
import { storable } from "#app/platform/lib/text.ts";
import type { decisionSeries } from "#db/schema/decisions.ts";
import { type Entry, labelText } from "./decision.ts";
import { NO_GATE, OTHER_GATES, UNKNOWN_FEATURES } from "./series-names.ts";

type Series = typeof decisionSeries.$inferSelect;

export interface Tally {
  /** Counts the entry, and returns the id of its series. */
  count(entry: Entry): number;
  series(): Series[];
  hours(): { hour: Date; seriesId: number; count: number }[];
}

export const gateOf = ({ asked }: Entry): string => storable(labelText(asked.gate) ?? NO_GATE);

/** A hash, so that replicas agree on a series' id without asking one another. */
const idOf = (key: string): number => createHash("sha256").update(key).digest().readUIntBE(0, 6);

/** Sums up one batch. Callers choose gates and features freely, so untracked ones are pooled. */
export function createTally(tracked: { gates: Set<string>; features: Set<string> }): Tally {
  const seen = new Map<string, { series: Series; byHour: Map<number, number> }>();

  return {
    count(entry) {
      const { decidedBy, asked, verdict } = entry;
      const { allowed, reason, at } = verdict;
      const named = gateOf(entry);
      const gate = named === NO_GATE || tracked.gates.has(named) ? named : OTHER_GATES;
      const feature = tracked.features.has(asked.feature) ? asked.feature : UNKNOWN_FEATURES;

      const key = `${feature} ${decidedBy} ${allowed} ${reason} ${gate}`;
      const found = seen.get(key) ?? {
        series: { id: idOf(key), feature, gate, decidedBy, allowed, reason, lastSeenAt: at },
        byHour: new Map<number, number>(),
      };
      seen.set(key, found);

      const { series, byHour } = found;
      const hour = startOf(HOUR, at).getTime();
      byHour.set(hour, (byHour.get(hour) ?? 0) + 1);
      if (at.getTime() > series.lastSeenAt.getTime()) series.lastSeenAt = at;
      return series.id;
    },

    series: () => [...seen.values()].map(({ series }) => series),

    hours: () =>
      [...seen.values()].flatMap(({ series, byHour }) =>
        [...byHour].map(([hour, count]) => ({ hour: new Date(hour), seriesId: series.id, count })),
      ),
  };
}
