import { type Catalog, findPlan } from "#app/core/catalog/catalog.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import { type Period, periodAt } from "#app/core/entitlements/entitlement.ts";
import type { OverrideFacts } from "#app/core/entitlements/resolve/overrides.ts";
import { type AccountFacts, resolve } from "#app/core/entitlements/resolve/resolve.ts";

export interface OverrideImpact {
  planBefore: string | null;
  planAfter: string | null;
  differences: FeatureDifference[];
}

const accessAt = (catalog: Catalog, facts: AccountFacts, at: Date): Period =>
  periodAt(resolve(catalog, facts, at).timeline, at);

/** What the account would gain and lose at `at` if these were its overrides. */
export function overrideImpact(
  catalog: Catalog,
  facts: AccountFacts,
  overrides: OverrideFacts[],
  at: Date,
): OverrideImpact {
  const before = accessAt(catalog, facts, at);
  const after = accessAt(catalog, { ...facts, overrides }, at);

  return {
    planBefore: findPlan(catalog, before.plan)?.name ?? null,
    planAfter: findPlan(catalog, after.plan)?.name ?? null,
    differences: accessDifferences(catalog, before, after),
  };
}
