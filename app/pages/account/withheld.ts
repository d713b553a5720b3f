import {
  accessDifferences,
  describeAllowance,
  type FeatureDifference,
} from "#app/core/entitlements/difference.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import type { Case } from "#app/features/diagnosis/case.ts";
import {
  denyingGates,
  gains,
  isBehindStripe,
  isDeniedGrace,
  isWithheldByProduct,
  missingUnits,
} from "#app/features/diagnosis/complaint.ts";
import type { RowAccess } from "#app/features/drift/product/row-access.ts";

/** A feature of which they get less than is due. */
export interface Withheld {
  by: "app" | "record";
  /** "No", or a limit. */
  given: string;
  /** Of use only for a limit. */
  due: string;
}

/** By feature. */
export function withheldFeatures(c: Case, row: RowAccess | undefined): Record<string, Withheld> {
  const isShort = isWithheldByProduct(c) || isDeniedGrace(c) || missingUnits(c);
  const inRow = isShort && !c.productProblem ? lostWith(c, row) : [];
  const inRecord = isBehindStripe(c) ? gains(c, c.recorded, c.actual) : [];

  // What the customer meets in the app comes last, and so wins.
  return Object.fromEntries([
    ...inRecord.map(({ feature, before, after }) => [
      feature,
      { by: "record", given: before, due: after },
    ]),
    ...inRow.map(({ feature, before, after }) => [
      feature,
      { by: "app", given: after, due: before },
    ]),
    ...denyingGates(c).map(({ feature }) => [
      feature,
      { by: "app", given: "No", due: describeAllowance(c.actual.features[feature], true) },
    ]),
  ]);
}

/** The row names only a plan, so it is taken to give what that plan gives in the catalogue. */
function lostWith(c: Case, row: RowAccess | undefined): FeatureDifference[] {
  const { catalog, actual, productAccess, now } = c;
  const plan = productAccess?.isUnlocked ? productAccess.plan : null;
  if (productAccess?.isUnlocked && !plan) return [];

  const quantity = row?.row.quantity ?? c.sold[0]?.quantity ?? 1;
  const grant = { kind: "external", plan, quantity, reason: null, until: null } as const;
  const { timeline } = resolve(catalog, { ...NOTHING_BOUGHT, productGrants: [grant] }, now);

  // An add-on, or an unlock of one feature, may reach the product in some other way.
  return accessDifferences(catalog, actual, periodAt(timeline, now))
    .filter(({ direction }) => direction === "lost")
    .filter(({ feature }) => actual.features[feature]?.source === actual.source);
}
