import { type Catalog, findFeature, findPlan } from "#app/core/catalog/catalog.ts";
import type { Answer } from "#app/core/entitlements/answer.ts";
import type { Reason } from "#app/core/entitlements/entitlement.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import type { Report } from "./report.ts";

const WHO_IS_DENIED: Partial<Record<Reason, string>> = {
  blocked: "a blocked account",
  limit_reached: "an account at its limit",
  payment_pending: "an account whose payment is pending",
  payment_failed: "an account whose payment failed",
  grant_ended: "an account whose access from outside Stripe has ended",
  trial_ended: "an account whose trial has ended",
  canceled: "an account whose subscription has ended",
  paused: "a paused account",
  refunded: "a refunded account",
  disputed: "an account that disputed its payment",
  override_expired: "an account whose override has expired",
};

function whoItIs(catalog: Catalog, { source, reason, plan }: Answer): string {
  const planName = findPlan(catalog, plan)?.name;
  const onPlan = planName ? `an account on the ${planName} plan` : "an account with no plan";
  if (source === null) return WHO_IS_DENIED[reason] ?? onPlan;

  return {
    plan: "a paying account",
    external: "an account with access from outside Stripe",
    addon: "an account that pays for it as an add-on",
    trial: "a trialing account",
    grace: "an account in its grace period",
    override: "an account that has it by an override",
    default: onPlan,
  }[source];
}

export function describeDisagreement(
  catalog: Catalog,
  { gate, feature, allowed, usage, decisionId }: Report & { decisionId: string },
  ours: Answer,
): Pick<Observation, "summary" | "values"> {
  const name = findFeature(catalog, feature)?.name ?? feature;
  const did = allowed ? `allowed ${name} for` : `denied ${name} to`;
  const { reason, source, plan, limit } = ours;

  return {
    summary: `The ${gate} gate ${did} ${whoItIs(catalog, ours)}.`,
    values: {
      record: { allowed: ours.allowed, reason, source, plan, ...(limit !== null && { limit }) },
      product: { allowed, gate, feature, ...(usage != null && { usage }), decisionId },
    },
  };
}
