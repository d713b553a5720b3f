import type { Tone } from "#app/platform/ui/tone.ts";
import type { OverrideStatus } from "./status.ts";

export const STATUS_STYLES: Record<OverrideStatus, { label: string; tone: Tone; meaning: string }> =
  {
    active: { label: "Active", tone: "success", meaning: "It is already in force." },
    scheduled: { label: "Scheduled", tone: "info", meaning: "It is approved, and starts later." },
    pending_approval: {
      label: "Awaiting approval",
      tone: "warning",
      meaning: "It does nothing until an admin approves it.",
    },
    expired: { label: "Expired", tone: "neutral", meaning: "It has expired." },
    lapsed: { label: "Never approved", tone: "neutral", meaning: "It expired with no answer." },
    revoked: { label: "Revoked", tone: "neutral", meaning: "It was revoked." },
    rejected: { label: "Rejected", tone: "danger", meaning: "An admin rejected it." },
    superseded: { label: "Extended", tone: "neutral", meaning: "An extension took its place." },
    finding_resolved: {
      label: "Finding resolved",
      tone: "neutral",
      meaning: "It ended when its finding was resolved.",
    },
  };
