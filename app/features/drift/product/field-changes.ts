import type { Value } from "#app/core/product-db/database.ts";
import type { ProductRow } from "#app/core/product-db/product-account.ts";
import { givesAccess, isBelow } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";

/** The columns of the query that together say what an account has. */
export const ACCESS_FIELDS = ["plan", "status", "has_access"] as const;

export const ID_FIELDS = ["stripe_customer_id", "stripe_subscription_id"] as const;

export const FIELDS = [...ACCESS_FIELDS, "quantity", "period_end", ...ID_FIELDS] as const;

export type Field = (typeof FIELDS)[number];

export interface FieldChange {
  column: Field;
  from: Value;
  to: Value;
  effect: "gives" | "takes";
}

export const isAccessField = (field: Field): boolean => ACCESS_FIELDS.some((one) => one === field);

export const takes = ({ effect }: FieldChange): boolean => effect === "takes";

/** What differs between two states of a row. A new row has no state before. */
export function fieldChanges(before: RowAccess | undefined, after: RowAccess): FieldChange[] {
  const from = (column: Field): Value => before?.row.raw[column] ?? null;

  return FIELDS.filter((column) => from(column) !== (after.row.raw[column] ?? null)).map(
    (column) => ({
      column,
      from: from(column),
      to: typed(after.row, column),
      effect: before && isTaking(column, before, after) ? "takes" : "gives",
    }),
  );
}

function typed(row: ProductRow, column: Field): Value {
  if (column === "quantity") return row.quantity ?? null;
  return (column === "has_access" ? row.hasAccess : row.raw[column]) ?? null;
}

function isTaking(column: Field, before: RowAccess, after: RowAccess): boolean {
  const [was, is] = [before.row, after.row];
  const isLocking = givesAccess(before.rank) && !givesAccess(after.rank);

  switch (column) {
    case "plan":
      // A plan that we cannot read may be worth more than any that we can.
      if (before.unreadablePlan || isLocking) return true;
      return typeof before.rank === "number" && isBelow(after.rank, before.rank);
    case "status":
    case "has_access":
      return isLocking;
    case "quantity":
      return (is.quantity ?? 0) < (was.quantity ?? 0);
    case "period_end":
      return isLocking || (is.periodEnd?.at ?? "") < (was.periodEnd?.at ?? "");
    default:
      return false;
  }
}
