import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { Severity } from "../finding.ts";
import type { FindingView } from "../view.ts";

export const SEVERITY_STYLES: Record<Severity, { label: string; tone: Tone }> = {
  critical: { label: "Critical", tone: "danger" },
  high: { label: "High", tone: "warning" },
  medium: { label: "Medium", tone: "info" },
  low: { label: "Low", tone: "neutral" },
};

/** How severe an open finding is, or why it is no longer open. */
export function FindingBadge({ finding }: { finding: FindingView }): ReactNode {
  if (finding.status === "resolved") return <Badge tone="success">Resolved</Badge>;
  if (finding.status === "acknowledged") {
    return <Badge>{finding.snoozedUntil ? "Snoozed" : "Acknowledged"}</Badge>;
  }

  const { label, tone } = SEVERITY_STYLES[finding.severity];
  return <Badge tone={tone}>{finding.confirmed ? label : `${label}, unconfirmed`}</Badge>;
}
