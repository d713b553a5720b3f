import type { ReactNode } from "react";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import type { Reason } from "../entitlement.ts";

const REASONS: Record<Reason, Wording> = {
  granted: { label: "Allowed", tone: "success", description: "The account has this." },
  unknown_account: {
    label: "Unknown account",
    tone: "danger",
    description: "No account has this id.",
  },
  unknown_feature: {
    label: "Unknown feature",
    tone: "danger",
    description: "The catalogue has no feature of this name.",
  },
  blocked: { label: "Blocked", tone: "danger", description: "Staff have turned access off." },
  limit_reached: {
    label: "Limit reached",
    tone: "warning",
    description: "They have used all that their limit allows.",
  },
  never_paid: {
    label: "No plan",
    tone: "neutral",
    description: "Stripe shows no plan for them.",
  },
  not_in_plan: {
    label: "Not in plan",
    tone: "neutral",
    description: "Their plan does not include it.",
  },
  payment_pending: {
    label: "Payment pending",
    tone: "warning",
    description: "Their payment has not been confirmed yet.",
  },
  payment_failed: {
    label: "Payment failed",
    tone: "danger",
    description: "Their last payment failed.",
  },
  disputed: {
    label: "Disputed",
    tone: "danger",
    description: "They disputed the payment with their bank.",
  },
  refunded: {
    label: "Refunded",
    tone: "warning",
    description: "Their payment for this period was refunded.",
  },
  paused: { label: "Paused", tone: "warning", description: "Their subscription is paused." },
  unmapped_price: {
    label: "Unknown price",
    tone: "danger",
    description: "They pay a price that no plan in the catalogue lists.",
  },
  grant_ended: {
    label: "External access ended",
    tone: "neutral",
    description: "The plan that they had from outside Stripe has reached its end date.",
  },
  trial_ended: {
    label: "Trial ended",
    tone: "neutral",
    description: "Their trial ended without a payment.",
  },
  canceled: {
    label: "Subscription ended",
    tone: "neutral",
    description: "Their subscription has ended.",
  },
  override_expired: {
    label: "Override expired",
    tone: "neutral",
    description: "The access that staff granted has run out.",
  },
};

export const describeReason = (reason: Reason): Wording => REASONS[reason];

export function ReasonBadge({ reason }: { reason: Reason }): ReactNode {
  return <WordingBadge {...describeReason(reason)} />;
}
