import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import {
  type Allowance,
  type Block,
  type Grant,
  holdsAt,
  type Lapse,
  type Sources,
} from "./entitlement.ts";
import { sizeOf, sourcesAt, winningGrants } from "./resolve/combine.ts";

export type Verdict = "won" | "added" | "outranked" | "blocked" | "not_started" | "ended";

/** Every source that bears on one feature at one moment, won or lost. */
export interface Trace {
  grants: (Omit<Grant, "gives"> & { gives: Allowance; verdict: Verdict })[];
  blocks: Block[];
  lapses: Lapse[];
}

export function traceFeature(sources: Sources, feature: CatalogFeature, moment: Date): Trace {
  const at = moment.toISOString();
  const holding = sourcesAt(sources, at);
  const blocks = holding.blocks.filter((block) => ["all", feature.key].includes(block.feature));
  const winners = winningGrants(holding.grants, feature);

  const verdictOf = (grant: Grant): Verdict => {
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
    lapses: holding.lapses.filter(({ features }) => features?.includes(feature.key) ?? true),
  };
}
