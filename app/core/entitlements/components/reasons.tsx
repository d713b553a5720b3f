import type { ReactNode } from "react";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import type { DenialDetail, Reason } from "../entitlement.ts";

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
    description: "We know of no subscription or purchase that gives them a plan.",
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
    label: "Unpaid",
    tone: "danger",
    description: "A payment has failed or is overdue.",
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
    label: "End date reached",
    tone: "neutral",
    description: "The time that they bought, or were given outside Stripe, has run out.",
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

const AWAITED = {
  label: "Invoice unpaid",
  tone: "warning",
  description: "An invoice has not been paid yet.",
} as const;

/** One reason covers a card that was declined and an invoice that is a day late alike. */
const DETAILS: Partial<Record<DenialDetail, Partial<Wording>>> = {
  declined: { label: "Payment failed", description: "Their last payment failed." },
  expired_card: {
    label: "Card expired",
    description: "Their last payment failed, as their card has expired.",
  },
  returned: { label: "Debit returned", description: "Their bank returned their last payment." },
  in_flight: {
    label: "Payment clearing",
    tone: "info",
    description: "Their payment is still clearing with their bank.",
  },
  needs_authentication: {
    label: "Payment to confirm",
    tone: "warning",
    description: "Their bank wants them to confirm their payment.",
  },
  overdue: { label: "Invoice overdue", tone: "warning", description: "An invoice is overdue." },
  partly_paid: { ...AWAITED, description: "An invoice has been paid only in part." },
  not_yet_due: AWAITED,
  unpaid: AWAITED,
  paid_not_applied: {
    label: "Paid, not applied",
    description: "They have paid, but Stripe has not restored their subscription.",
  },
};

const OF_PURCHASE: Partial<Record<Reason, Partial<Wording>>> = {
  refunded: { description: "Their purchase was refunded." },
};

export const describeReason = (reason: Reason, detail?: DenialDetail): Wording => ({
  ...REASONS[reason],
  ...(detail === "one_time" ? OF_PURCHASE[reason] : detail && DETAILS[detail]),
});

export function ReasonBadge({
  reason,
  detail,
}: {
  reason: Reason;
  detail?: DenialDetail;
}): ReactNode {
  return <WordingBadge {...describeReason(reason, detail)} />;
}
