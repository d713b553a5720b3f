import { accessDifferences } from "#app/core/entitlements/difference.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import type { Case } from "#app/features/diagnosis/case.ts";
import {
  denyingGates,
  isDeniedGrace,
  isWithheldByProduct,
  missingUnits,
} from "#app/features/diagnosis/complaint.ts";
import type { RowAccess } from "#app/features/drift/product/row-access.ts";

/** By feature, what the product gives where that is less than is due: "No", or a limit. */
export function withheldFeatures(c: Case, row: RowAccess | undefined): Record<string, string> {
  const gated = denyingGates(c).map(({ feature }) => [feature, "No"]);
  const isShort = isWithheldByProduct(c) || isDeniedGrace(c) || missingUnits(c);
  return Object.fromEntries([...(isShort && !c.productProblem ? lostWith(c, row) : []), ...gated]);
}

/** The row names only a plan, so it is taken to give what that plan gives in the catalogue. */
function lostWith(c: Case, row: RowAccess | undefined): string[][] {
  const { catalog, actual, productAccess, now } = c;
  const plan = productAccess?.isUnlocked ? productAccess.plan : null;
  if (productAccess?.isUnlocked && !plan) return [];

  const quantity = row?.row.quantity ?? c.sold[0]?.quantity ?? 1;
  const grant = { kind: "external", plan, quantity, reason: null, until: null } as const;
  const { timeline } = resolve(catalog, { ...NOTHING_BOUGHT, productGrants: [grant] }, now);

  // An add-on, or an unlock of one feature, may reach the product in some other way.
  return accessDifferences(catalog, actual, periodAt(timeline, now))
    .filter(({ direction }) => direction === "lost")
    .filter(({ feature }) => actual.features[feature]?.source === actual.source)
    .map(({ feature, after }) => [feature, after]);
}
