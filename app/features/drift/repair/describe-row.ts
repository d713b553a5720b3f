// What a reconciliation came to, in words for staff. Pure.
import type { Assessment } from "../product/assessment.ts";
import { type Field, type FieldChange, takes } from "../product/field-changes.ts";
import type { PlannedWrite } from "../product/planned-write.ts";
import { repairable } from "../product/planner.ts";
import { givesAccess, type RowRank } from "../product/ranks.ts";
import type { Reconciled } from "./reconcile.server.ts";
import type { RowOutcome } from "./row-outcome.ts";

/** `objection` is why a write that was decided on is not made. Without one, it counts as made. */
export function outcomeOf(result: Reconciled, objection: string | null): RowOutcome {
  const { seen, decision, written } = result;
  const row = { account: seen.account.accountId, has: accessIn(seen) };
  if (decision.action !== "write") return { ...row, ...whyUnwritten(result) };

  if (objection && !written) {
    return { ...row, state: "refused", summary: `${whatIsWrong(seen)} ${objection}`.trim() };
  }
  const summary = `${describeChanges(decision.write)} ${written ? whatIsWrong(seen) : ""}`.trim();
  return { ...row, state: "repaired", summary };
}

export const whatIsWrong = (seen: Assessment): string =>
  repairable(seen)
    .map(({ summary }) => summary)
    .join(" ");

function whyUnwritten(result: Reconciled): Pick<RowOutcome, "state" | "summary"> {
  const { seen, decision, stripeError } = result;

  if (decision.action === "wait") {
    const summary = "Stripe has only just changed, and your app gets time to apply that itself.";
    return { state: "waiting", summary };
  }
  if (stripeError) return { state: "unknown", summary: stripeError.message };
  if (decision.action === "refuse" || decision.action === "release") {
    return { state: "refused", summary: decision.reason };
  }
  if (!seen.account.product) {
    return { state: "refused", summary: "Your app's database does not have this account." };
  }

  const [other] = seen.observations;
  return other
    ? { state: "refused", summary: `A repair would not fix this. ${other.summary}` }
    : { state: "right", summary: "Your app already has it right." };
}

/** What the product gives the account: "Pro", "Free", "no access". */
export const accessIn = (seen: Assessment): string | null =>
  seen.rows[0] ? nameOf(seen, seen.rows[0].rank) : null;

function nameOf({ catalog }: Assessment, rank: RowRank): string | null {
  if (rank === "unknown") return null;
  if (!givesAccess(rank)) return catalog.defaultPlan?.name ?? "no access";
  return catalog.plans.find((plan) => plan.rank === rank)?.name ?? "paid access";
}

const FIELD_WORDS: Partial<Record<Field, string>> = {
  plan: "plan",
  status: "status",
  quantity: "seats",
  period_end: "paid until",
};

function describeChange({ column, from, to }: FieldChange): string | null {
  if (column === "has_access") return to ? "access switched on" : "access switched off";
  if (!FIELD_WORDS[column]) return null;

  const shown = (value: FieldChange["to"]): string =>
    column === "period_end" && value ? String(value).slice(0, 10) : String(value ?? "none");
  return `${FIELD_WORDS[column]} ${from === null ? "" : `${shown(from)} → `}${shown(to)}`;
}

/** "Nothing is taken away: plan free → pro, status active." */
export function describeChanges({ changes }: PlannedWrite): string {
  const listed = changes.flatMap((change) => describeChange(change) ?? []);
  const heading = changes.some(takes) ? "Access is reduced" : "Nothing is taken away";
  return `${heading}: ${listed.join(", ") || "its Stripe ids are corrected"}.`;
}
