import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { isWriteParameter, type WriteParameter } from "#app/core/catalog/product-section.ts";
import { readTime } from "#app/core/product-db/stored-values.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { numberParameters } from "#app/platform/lib/sql-text.ts";
import type { Comparison } from "../product/compare.ts";
import { ACCESS_KINDS, REPAIRABLE_KINDS } from "../product/kinds.ts";

const value = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const repairPreview = z.object({
  account: z.string(),
  /** What is wrong, a sentence each. Empty if the row is right. */
  differences: z.array(z.string()),
  changes: z.array(z.object({ column: z.string(), from: value, to: value })),
  takesAccessAway: z.boolean(),
  /** Null without `product.write`, when the values must be set by hand. */
  statement: z.object({ sql: z.string(), parameters: z.record(z.string(), value) }).nullable(),
  /** Why it cannot be run; null if it can. */
  obstacle: z.string().nullable(),
  warning: z.string().nullable(),
  /** Send it with the repair, which is refused if the row or the entitlement has changed since. */
  fingerprint: z.string(),
});

export type RepairPreview = z.output<typeof repairPreview>;

export function repairable({ observations, isUncertain }: Comparison): Observation[] {
  // A write sets the plan too, so mending a lesser field could take away one that we cannot name.
  const kinds = isUncertain ? ACCESS_KINDS : REPAIRABLE_KINDS;

  // One with a subject is about a single feature, which no row can hold.
  return observations.filter(({ kind, subject }) => kinds.includes(kind) && !subject);
}

const COMPARED = ["plan", "status", "has_access", "quantity", "period_end"] as const;

/** The columns of the product's query that hold the wrong value, each with the right one. */
export function changesFor({ given, expected }: Comparison): RepairPreview["changes"] {
  if (!given) {
    return (["plan", "status", "stripe_customer_id"] as const).map((column) => ({
      column,
      from: null,
      to: expected[column],
    }));
  }

  const { row, plan } = given;
  const due = readTime(String(expected.period_end));
  const isRight: Record<(typeof COMPARED)[number], boolean> = {
    plan: (plan?.key ?? row.plan) === expected.plan,
    status: row.raw.status === expected.status,
    has_access: Boolean(row.hasAccess) === expected.has_access,
    quantity: !expected.has_access || row.quantity === expected.quantity,
    period_end:
      !due ||
      !expected.has_access ||
      Math.abs(Date.parse(row.periodEnd?.at ?? "") - Date.parse(due.at)) <=
        (row.periodEnd?.slack ?? 0),
  };

  // The plan is named in the way that this row names it.
  const planAs = (["price_id", "product_id"] as const).find((name) =>
    row.plan?.startsWith(name === "price_id" ? "price_" : "prod_"),
  );

  return COMPARED.filter((column) => Object.hasOwn(row.raw, column) && !isRight[column]).map(
    (column) => ({
      column,
      from: row.raw[column] ?? null,
      to: expected[column === "plan" ? (planAs ?? column) : column],
    }),
  );
}

export const parametersOf = (statement: string): WriteParameter[] =>
  numberParameters(statement).names.filter(isWriteParameter);

export function statementFor(
  { product }: Catalog,
  { expected }: Comparison,
): RepairPreview["statement"] {
  if (!product?.write) return null;

  const { sql } = product.write;
  const parameters = distinct(parametersOf(sql)).map((name) => [name, expected[name]]);
  return { sql, parameters: Object.fromEntries(parameters) };
}
