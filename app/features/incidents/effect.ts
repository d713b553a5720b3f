import type { FindingKind } from "#app/features/findings/finding.ts";

/** What an incident does to its accounts, in order of harm. */
export const EFFECTS = ["locked", "unmapped", "leak", "stale"] as const;

export type Effect = (typeof EFFECTS)[number];

/** The kinds of finding that can be part of an incident. */
export const EFFECT_OF = {
  paid_but_locked: "locked",
  unmapped_price: "unmapped",
  access_without_payment: "leak",
  plan_mismatch: "stale",
  status_mismatch: "stale",
  quantity_mismatch: "stale",
  period_mismatch: "stale",
} as const satisfies Partial<Record<FindingKind, Effect>>;

export type IncidentKind = keyof typeof EFFECT_OF;

export const INCIDENT_KINDS = Object.keys(EFFECT_OF) as IncidentKind[];
