import { COMPARED_KINDS } from "#app/core/catalog/product-section.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";

/** The product gives less or more than it should. An account has at most one of these. */
export const ACCESS_KINDS: readonly FindingKind[] = [
  "paid_but_locked",
  "access_without_payment",
  "override_not_applied",
];

/** The kinds that writing the expected values to the row puts right. */
export const REPAIRABLE_KINDS: readonly FindingKind[] = [
  ...ACCESS_KINDS,
  "plan_mismatch",
  "status_mismatch",
  "quantity_mismatch",
  "period_mismatch",
];

export const PRODUCT_KINDS: readonly FindingKind[] = COMPARED_KINDS;
