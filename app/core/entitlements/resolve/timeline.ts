import { isDeepStrictEqual } from "node:util";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Access, FeatureAccess, Period, Sources } from "../entitlement.ts";
import { accessAt } from "./combine.ts";

/** From `now` on, what holds until when. Access can change only where a source starts or ends. */
export function buildTimeline(catalog: Catalog, sources: Sources, now: Date): Period[] {
  const start = now.toISOString();
  const edges = [...sources.grants, ...sources.blocks, ...sources.lapses]
    .flatMap(({ from, until }) => [from, until])
    .filter((edge): edge is IsoTime => edge !== null && edge > start);

  const steps = [start, ...distinct(edges).sort()]
    .map((at) => ({ at, access: accessAt(catalog, sources, at) }))
    .filter((step, index, all) => !isDeepStrictEqual(step.access, all[index - 1]?.access));

  return steps.map(({ access }, index): Period => {
    const coming = steps.slice(index + 1);
    const firstTime = (differs: (next: Access) => boolean): IsoTime | null =>
      coming.find((step) => differs(step.access))?.at ?? null;

    const features = Object.entries(access.features).map(([key, answer]) => [
      key,
      { ...answer, until: firstTime((next) => !isSameAnswer(answer, next.features[key])) },
    ]);
    return {
      ...access,
      until: firstTime((next) => next.plan !== access.plan || next.source !== access.source),
      features: Object.fromEntries(features),
      endsAt: coming[0]?.at ?? null,
    };
  });
}

const isSameAnswer = (a: FeatureAccess, b: FeatureAccess | undefined): boolean =>
  a.allowed === b?.allowed && a.limit === b.limit && a.source === b.source;
