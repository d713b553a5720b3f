import type { ReactNode } from "react";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";

// A status does not say what became of a payment: `past_due` may be clearing, or even paid.
const SUBSCRIPTION_STATUSES: Record<string, Wording> = {
  active: { label: "Active", tone: "success", description: "The subscription is running." },
  trialing: { label: "On trial", tone: "info", description: "Nothing is charged until it ends." },
  past_due: {
    label: "Past due",
    tone: "warning",
    description: "An invoice was not paid on time.",
  },
  unpaid: {
    label: "Marked unpaid",
    tone: "danger",
    description: "An invoice was not paid in time, and Stripe has stopped collecting.",
  },
  incomplete: {
    label: "Awaiting first payment",
    tone: "warning",
    description: "The first payment has not arrived yet.",
  },
  incomplete_expired: {
    label: "Never started",
    tone: "neutral",
    description: "The first payment did not arrive in time.",
  },
  paused: { label: "Paused", tone: "warning", description: "Nothing is billed until it resumes." },
  canceled: { label: "Ended", tone: "neutral", description: "The subscription is over." },
};

/** Stripe may add a status at any time. */
export function describeSubscriptionStatus(status: string): Wording {
  const wording = Object.hasOwn(SUBSCRIPTION_STATUSES, status) && SUBSCRIPTION_STATUSES[status];
  return wording
    ? { ...wording, description: `${wording.description} Stripe calls this "${status}".` }
    : { label: status, tone: "warning", description: "A Stripe status that we do not know." };
}

export function SubscriptionStatusBadge({ status }: { status: string }): ReactNode {
  return <WordingBadge {...describeSubscriptionStatus(status)} />;
}
