import { z } from "zod";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import type { overrideOutcomes } from "#db/schema/product.ts";
import { isOpen, type OverrideStatus } from "./status.ts";

export const reachView = z.object({
  reach: z
    .enum(["applied", "pending", "via_checks", "none"])
    .describe("Whether it has reached the product: in its database, or through its checks"),
  reachReason: z.string().describe("The same in a sentence, with what to do if it has not"),
});

export type Reach = z.output<typeof reachView>;

/** The ways in which an override can get to this installation's product. */
export interface ProductRoutes {
  database: "automatic_writes" | "manual_writes" | "read_only" | "not_connected";
  /** Why we believe that the product asks us; null if nothing says so. */
  checks: "recent_checks" | "app_key" | null;
}

export type WriteOutcome = Pick<typeof overrideOutcomes.$inferSelect, "state" | "reason">;

interface Subject {
  effect: OverrideEffect;
  status: OverrideStatus;
  /** From the last comparison with the product's row, if there has been one. */
  outcome?: WriteOutcome;
}

const ASKS_US = {
  recent_checks: "The product asks the inspector, so its checks follow this override.",
  app_key: "The product has a key to ask the inspector, and its checks would follow this override.",
};

const WRITE_AWAITS: Partial<Record<OverrideStatus, string>> = {
  active: "It will be written to the product's database at once.",
  scheduled: "It will be written to the product's database when it starts.",
  pending_approval: "It will be written to the product's database once it is approved.",
};

const NOT_WRITTEN = {
  manual_writes:
    "We see no checks from the product, and its database is changed only by hand. Use Repair on the account while the override is active.",
  read_only:
    "We see no checks from the product, and we may only read its database. Repair on the account shows the values for an engineer to set.",
  not_connected:
    "We see no checks from the product, and its database is not connected, so the customer may see no change. Ask engineering to connect the product.",
};

/** A product's row holds a plan and whether it is locked, and nothing about single features. */
const fitsInRow = (effect: OverrideEffect): boolean =>
  effect.type === "plan" || (effect.type === "block" && effect.feature === "all");

export function reachOf(routes: ProductRoutes, subject: Subject): Reach {
  const { effect, status, outcome } = subject;
  if (status === "rejected" || status === "lapsed") {
    return { reach: "none", reachReason: "It was never approved, so it never took effect." };
  }
  if (outcome?.state === "applied" || (outcome?.state === "pending" && isOpen(status))) {
    return { reach: outcome.state, reachReason: outcome.reason };
  }

  const awaits = WRITE_AWAITS[status];
  if (!outcome && awaits && fitsInRow(effect) && routes.database === "automatic_writes") {
    return { reach: "pending", reachReason: awaits };
  }

  const refusal = outcome?.state === "none" ? outcome.reason : null;
  // A product that has its overrides written goes by its rows, even if some of its code asks us.
  const needsRow = refusal && routes.database === "automatic_writes";
  if (routes.checks && !needsRow) {
    const reachReason = [ASKS_US[routes.checks], refusal].filter(Boolean).join(" ");
    return { reach: "via_checks", reachReason };
  }
  return { reach: "none", reachReason: refusal ?? whyUnreached(routes, subject) };
}

function whyUnreached({ database }: ProductRoutes, { effect, status }: Subject): string {
  if (!isOpen(status)) return "It is over, and nothing shows that it reached the product.";
  if (database === "not_connected") return NOT_WRITTEN[database];
  if (fitsInRow(effect) && database !== "automatic_writes") return NOT_WRITTEN[database];

  const instead = effect.type === "block" ? "Block the whole account" : "Grant a plan";
  return `We see no checks from the product, and its database cannot hold a single feature or limit. ${instead} instead.`;
}
