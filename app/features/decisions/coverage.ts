import type { Catalog, CatalogFeature } from "#app/core/catalog/catalog.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Decider } from "./decision.ts";

export interface GateUse {
  feature: string;
  gate: string;
  decidedBy: Decider;
  allows: number;
  denials: number;
  lastSeenAt: IsoTime;
  /** Accounts for which it has a `gate_disagrees` finding that is not resolved. */
  disagreements: number;
}

export interface FeatureCoverage extends CatalogFeature {
  /** Whether leaving it unchecked gives something away. */
  needsGate: boolean;
  gates: GateUse[];
}

/** Features that nothing checks come first, and those that every account has come last. */
export function coverFeatures(catalog: Catalog, uses: GateUse[]): FeatureCoverage[] {
  const rank = ({ needsGate, gates }: FeatureCoverage): number =>
    needsGate ? Math.min(gates.length, 1) : 2;

  return catalog.features
    .map((feature) => ({
      ...feature,
      needsGate: !isFreeForAll(catalog, feature),
      gates: uses.filter((use) => use.feature === feature.key),
    }))
    .sort((a, b) => rank(a) - rank(b));
}

function isFreeForAll({ defaultPlan }: Catalog, { key, type }: CatalogFeature): boolean {
  if (!defaultPlan) return false;
  return type === "limit"
    ? defaultPlan.limits[key] === "unlimited"
    : defaultPlan.features.includes(key);
}
