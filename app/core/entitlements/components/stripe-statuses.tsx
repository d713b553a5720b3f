import type { ReactNode } from "react";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";

const SUBSCRIPTION_STATUSES: Record<string, Wording> = {
  active: { label: "Active", tone: "success", description: "The subscription is running." },
  trialing: { label: "On trial", tone: "info", description: "Nothing is charged until it ends." },
  past_due: {
    label: "Payment overdue",
    tone: "warning",
    description: "The latest invoice is unpaid, and Stripe is still trying to collect it.",
  },
  unpaid: {
    label: "Left unpaid",
    tone: "danger",
    description: "Stripe has given up on collecting the latest invoice.",
  },
  incomplete: {
    label: "Awaiting first payment",
    tone: "warning",
    description: "The first payment has not gone through yet.",
  },
  incomplete_expired: {
    label: "Never started",
    tone: "neutral",
    description: "The first payment never went through.",
  },
  paused: { label: "Paused", tone: "warning", description: "Nothing is billed until it resumes." },
  canceled: { label: "Ended", tone: "neutral", description: "The subscription is over." },
};

const INVOICE_STATUSES: Record<string, Wording> = {
  draft: { label: "Draft", tone: "neutral", description: "Not yet sent or charged." },
  open: { label: "Unpaid", tone: "warning", description: "Waiting to be paid." },
  paid: { label: "Paid", tone: "success", description: "Paid in full." },
  void: { label: "Cancelled", tone: "neutral", description: "Withdrawn, so nothing is owed." },
  uncollectible: {
    label: "Written off",
    tone: "danger",
    description: "Unpaid, and not expected to be paid.",
  },
};

/** Stripe may add a status at any time. */
function wordingIn(known: Record<string, Wording>, status: string): Wording {
  const wording = Object.hasOwn(known, status) ? known[status] : undefined;
  return wording
    ? { ...wording, description: `${wording.description} Stripe calls this "${status}".` }
    : { label: status, tone: "warning", description: "A Stripe status that we do not know." };
}

export const describeSubscriptionStatus = (status: string): Wording =>
  wordingIn(SUBSCRIPTION_STATUSES, status);

export function SubscriptionStatusBadge({ status }: { status: string }): ReactNode {
  return <WordingBadge {...describeSubscriptionStatus(status)} />;
}

export function InvoiceStatusBadge({ status }: { status: string }): ReactNode {
  return <WordingBadge {...wordingIn(INVOICE_STATUSES, status)} />;
}
