import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import {
  type Allowance,
  type Block,
  type DenialCause,
  type Grant,
  holdsAt,
  type Sources,
} from "./entitlement.ts";
import { sizeOf, sourcesAt, winningGrants } from "./resolve/combine.ts";

export type GrantOutcome = "won" | "added" | "outranked" | "blocked" | "not_started" | "ended";

/** Every source that bears on one feature at one moment, won or lost. */
export interface Trace {
  grants: (Omit<Grant, "gives"> & { gives: Allowance; verdict: GrantOutcome })[];
  blocks: Block[];
  lapses: DenialCause[];
}

export function traceFeature(sources: Sources, feature: CatalogFeature, moment: Date): Trace {
  const at = moment.toISOString();
  const item = sourcesAt(sources, at);
  const blocks = item.blocks.filter((block) => ["all", feature.key].includes(block.feature));
  const winners = winningGrants(item.grants, feature);

  const verdictOf = (grant: Grant): GrantOutcome => {
    if (!holdsAt(grant, at)) return grant.from && at < grant.from ? "not_started" : "ended";
    if (blocks.length > 0) return "blocked";
    if (!winners.includes(grant)) return "outranked";
    return winners[0] === grant ? "won" : "added";
  };

  return {
    grants: sources.grants
      .filter((grant) => sizeOf(grant, feature.key) > 0)
      .map((grant) => ({
        ...grant,
        gives: grant.gives[feature.key] ?? 0,
        verdict: verdictOf(grant),
      })),
    blocks,
    lapses: item.lapses.filter(({ features }) => features?.includes(feature.key) ?? true),
  };
}
