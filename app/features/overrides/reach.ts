import { z } from "zod";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import type { ProductRoutes } from "#app/features/reach/routes.server.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import type { overrideOutcomes } from "#db/schema/product.ts";
import { isOpen, type OverrideStatus } from "./status.ts";

export const reachView = z.object({
  reach: z
    .enum(["applied", "pending", "via_checks", "none"])
    .describe("Whether it has reached the product: in its database, or through its checks"),
  reachReason: z.string().describe("The same in a sentence, with what to do if it has not"),
});

export type Reach = z.output<typeof reachView>;

export type WriteOutcome = Pick<typeof overrideOutcomes.$inferSelect, "state" | "reason">;

interface Subject {
  effect: OverrideEffect;
  status: OverrideStatus;
  /** From the last comparison with the product's row, if there has been one. */
  outcome?: WriteOutcome;
}

const ASKS_US = {
  recent_checks: "Your app asks the inspector, so its checks follow this override.",
  app_key: "Your app has a key to ask the inspector, and its checks would follow this override.",
};

const WRITE_AWAITS: Partial<
  Record<ProductRoutes["database"], Partial<Record<OverrideStatus, string>>>
> = {
  automatic_writes: {
    active: "It will be written to your app's database at once.",
    scheduled: "It will be written to your app's database when it starts.",
    pending_approval: "It will be written to your app's database once it is approved.",
  },
  manual_writes: {
    pending_approval:
      "It will be written to your app's database once it is approved in the console.",
  },
};

const NOT_WRITTEN = {
  manual_writes:
    "We see no checks from your app, and its database is changed only when someone confirms it. Use Repair on the account while the override is active.",
  read_only:
    "We see no checks from your app, and we may only read its database. Repair on the account shows the values for an engineer to set.",
  not_connected:
    "We see no checks from your app, and its database is not connected, so the customer may see no change. Ask engineering to connect it.",
};

/** A product's row holds a plan and whether it is locked, and nothing about single features. */
export const fitsInRow = (effect: OverrideEffect): boolean =>
  effect.type === "plan" || (effect.type === "block" && effect.feature === "all");

export function reachOf(routes: ProductRoutes, subject: Subject): Reach {
  const { effect, status, outcome } = subject;
  if (status === "rejected" || status === "lapsed") {
    return { reach: "none", reachReason: "It was never approved, so it never took effect." };
  }
  if (outcome?.state === "applied" || (outcome?.state === "pending" && isOpen(status))) {
    return { reach: outcome.state, reachReason: outcome.reason };
  }

  const awaits = WRITE_AWAITS[routes.database]?.[status];
  if (!outcome && awaits && fitsInRow(effect)) {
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
  if (!isOpen(status)) return "It is over, and nothing shows that it reached your app.";
  if (database === "not_connected") return NOT_WRITTEN[database];
  if (fitsInRow(effect) && database !== "automatic_writes") return NOT_WRITTEN[database];

  const instead = effect.type === "block" ? "Block the whole account" : "Grant a plan";
  return `We see no checks from your app, and its database cannot hold a single feature or limit. ${instead} instead.`;
}

const AS_NOTICE: Record<Reach["reach"], Pick<Notice, "tone" | "title">> = {
  applied: { tone: "success", title: "It is in your app" },
  pending: { tone: "info", title: "Not in your app yet" },
  via_checks: { tone: "success", title: "It reaches your app through its checks" },
  none: { tone: "warning", title: "This will not reach your app by itself" },
};

export const noticeOfReach = ({ reach, reachReason }: Reach): Notice => ({
  ...AS_NOTICE[reach],
  text: reachReason,
});
