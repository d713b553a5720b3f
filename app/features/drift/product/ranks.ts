import { type Catalog, findPlan } from "#app/core/catalog/catalog.ts";

/** The rank of the default plan, and of no plan. */
export const UNPAID = -1;

export const rankOf = (catalog: Catalog, plan: string | null | undefined): number =>
  plan === catalog.defaultPlan?.key ? UNPAID : (findPlan(catalog, plan ?? null)?.rank ?? UNPAID);

/** `some` is access on a plan that we cannot name; `unknown`, a row that does not say. */
export type RowRank = number | "some" | "unknown";

export const isBelow = (rank: RowRank, other: number): boolean =>
  typeof rank === "number" && rank < other;

export const givesAccess = (rank: RowRank): boolean => rank !== UNPAID && rank !== "unknown";
