import { type Catalog, findFeature } from "#app/core/catalog/catalog.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Access, FeatureAccess } from "./entitlement.ts";

export interface FeatureDifference {
  feature: string;
  name: string;
  direction: "gained" | "lost";
  /** In words: "No", "Yes", "20", "Unlimited". */
  before: string;
  after: string;
}

/** What is given or taken between two moments. A change of source alone is neither. */
export function accessDifferences(
  catalog: Catalog,
  before: Access | null,
  after: Access,
): FeatureDifference[] {
  const keys = [catalog.features.map(({ key }) => key), Object.keys(before?.features ?? {})];

  return distinct(keys.flat()).flatMap((feature) => {
    const [was, is] = [before?.features[feature], after.features[feature]];
    if (sizeOf(was) === sizeOf(is)) return [];

    const known = findFeature(catalog, feature);
    const isLimit = known?.type === "limit";
    return {
      feature,
      name: known?.name ?? feature,
      direction: sizeOf(is) > sizeOf(was) ? "gained" : "lost",
      before: describeAllowance(was, isLimit),
      after: describeAllowance(is, isLimit),
    };
  });
}

const sizeOf = (access: FeatureAccess | undefined): number =>
  access?.allowed ? (access.limit ?? Number.POSITIVE_INFINITY) : 0;

export function describeAllowance(access: FeatureAccess | undefined, isLimit: boolean): string {
  if (!access?.allowed) return "No";
  if (access.limit !== null) return formatCount(access.limit);
  return isLimit ? "Unlimited" : "Yes";
}
