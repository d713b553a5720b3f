import { isDeepStrictEqual } from "node:util";
import { planInWords } from "#app/core/catalog/catalog.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { overrideOutcomes } from "#db/schema/product.ts";
import { incoming } from "#db/upsert.ts";
import type { Assessment } from "../product/assessment.ts";
import type { RowOverride } from "../product/expected-access.ts";
import type { OverrideOutcome } from "../product/stored-state.server.ts";
import { defies } from "../product/wrong-access.ts";
import { type Decision, MAX_REWRITES, recentRewrites } from "./write-rules.ts";

export const GAVE_UP = `The product has overwritten it ${MAX_REWRITES} times in a day, so it is no longer written again.`;

export const ABOUT_TO_BE_WRITTEN = {
  state: "pending",
  reason: "It is about to be written to your app's database.",
} as const;

/** The account as it now is, and what was last decided for it. */
export interface Settled {
  seen: Assessment;
  decision: Decision;
  /** The leading override has just been written over what the product had put in its place. */
  isRewrite?: boolean;
}

/** Stores whether each override in force has reached the product's row. */
export async function recordOutcomes({ db }: Inspector, settled: Settled[]): Promise<void> {
  const changed = settled.flatMap(({ seen, decision, isRewrite }) =>
    seen.expected.overrides.flatMap((override, position) => {
      const stored = seen.history.outcomes.find(({ overrideId }) => overrideId === override.id);
      const rewrites =
        isRewrite && position === 0
          ? [...recentRewrites(seen), seen.now.toISOString()]
          : (stored?.rewrites ?? []);
      const outcome = { overrideId: override.id, ...outcomeOf(seen, override, decision), rewrites };
      return isDeepStrictEqual(outcome, stored) ? [] : [outcome];
    }),
  );
  if (changed.length === 0) return;

  await db
    .insert(overrideOutcomes)
    .values(changed)
    .onConflictDoUpdate({
      target: overrideOutcomes.overrideId,
      set: incoming("state", "reason", "rewrites"),
    });
}

function outcomeOf(
  seen: Assessment,
  override: RowOverride,
  decision: Decision,
): Pick<OverrideOutcome, "state" | "reason"> {
  const [row] = seen.rows;
  const none = (reason: string): Pick<OverrideOutcome, "state" | "reason"> => ({
    state: "none",
    reason,
  });

  if (!row) return none("Your app's database does not have this account.");
  if (row.rank === "unknown") return none("The product query does not say who has access.");
  if (override.plan && seen.expected.isBlocked) return none("A block on this account comes first.");
  if (override.plan && row.unreadablePlan) {
    return none(
      `The product's plan is "${row.unreadablePlan}", which is no plan in the catalogue, so it was left as it is.`,
    );
  }

  if (!defies(seen, row, override)) {
    const given = override.plan
      ? (row.plan?.name ?? planInWords(seen.catalog, override))
      : "no paid access";
    return { state: "applied", reason: `Your app's database gives ${given}.` };
  }

  switch (decision.action) {
    case "refuse":
      return none(`It was not written to your app's database. ${decision.reason}`);
    case "give_up":
      return none(GAVE_UP);
    case "none":
      return none(
        "Overrides are written to your app only when someone confirms it. Use Repair on the account to apply it.",
      );
    case "hold":
      return { state: "pending", reason: "It waits for the hourly limit on taking access away." };
    default:
      return ABOUT_TO_BE_WRITTEN;
  }
}
