import type { ReactNode } from "react";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import type { AttemptOutcome, EventStatus } from "../event.ts";

export const EVENT_WORDING: Record<EventStatus | AttemptOutcome, Wording> = {
  pending: { label: "Pending", tone: "info", description: "Stored, and waiting for a worker." },
  processed: {
    label: "Processed",
    tone: "success",
    description: "The customer was read from Stripe, and their access brought up to date.",
  },
  ignored: { label: "Ignored", tone: "neutral", description: "It cannot change access." },
  failed: { label: "Failed", tone: "danger", description: "The customer could not be read." },
  duplicate: { label: "Duplicate", tone: "neutral", description: "Stripe sent it again." },
};

export function EventStatusBadge({ status }: { status: EventStatus | AttemptOutcome }): ReactNode {
  return <WordingBadge {...EVENT_WORDING[status]} />;
}
