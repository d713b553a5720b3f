import type { ReactNode } from "react";
import { type Wording, WordingBadge } from "#app/platform/ui/wording-badge.tsx";
import type { Grant, SourceKind } from "../entitlement.ts";

const SOURCES: Record<SourceKind, Wording> = {
  plan: {
    label: "Paid",
    tone: "success",
    description: "Comes with a plan that they subscribe to, or bought once.",
  },
  addon: { label: "Add-on", tone: "success", description: "Bought on top of their plan." },
  external: {
    label: "External",
    tone: "success",
    description: "Given by your app itself, such as a lifetime or complimentary plan.",
  },
  trial: { label: "Trial", tone: "info", description: "Free to try until the trial ends." },
  grace: {
    label: "Grace",
    tone: "warning",
    description: "An invoice is not paid yet, and access stays for a while.",
  },
  override: {
    label: "Override",
    tone: "accent",
    description: "Granted by staff for a limited time, whatever Stripe says.",
  },
  default: {
    label: "Default",
    tone: "neutral",
    description: "What every account has without paying.",
  },
};

const NO_SOURCE: Wording = {
  label: "No access",
  tone: "danger",
  description: "Nothing gives access.",
};

export const describeSource = (source: SourceKind | null): Wording =>
  source ? SOURCES[source] : NO_SOURCE;

/** It comes from a one-time purchase, whose id is a session's, an invoice's or a payment's. */
export const isPurchased = ({ origin }: Pick<Grant, "origin">): boolean =>
  /^(cs|in|pi|ch|py)_/.test(origin ?? "");

export function SourceBadge({ source }: { source: SourceKind | null }): ReactNode {
  return <WordingBadge {...describeSource(source)} />;
}
