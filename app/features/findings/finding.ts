export const SEVERITIES = ["critical", "high", "medium", "low"] as const;

export type Severity = (typeof SEVERITIES)[number];

/** In order of harm: a locked payer first. */
export const FINDING_KINDS = {
  paid_but_locked: { severity: "critical", label: "Paid but locked" },
  override_not_applied: { severity: "high", label: "Override not applied" },
  gate_disagrees: { severity: "high", label: "Gate disagrees" },
  unmapped_price: { severity: "high", label: "Price not in the catalogue" },
  unknown_status: { severity: "high", label: "Unknown status" },
  unlinked_customer: { severity: "high", label: "Customer with no account" },
  access_without_payment: { severity: "high", label: "Access without payment" },
  disputed: { severity: "high", label: "Payment disputed" },
  duplicate_subscription: { severity: "medium", label: "Duplicate subscription" },
  missing_customer: { severity: "medium", label: "Customer not in Stripe" },
  shared_customer: { severity: "medium", label: "Customer shared by accounts" },
  active_but_unpaid: { severity: "medium", label: "Active but unpaid" },
  refunded: { severity: "medium", label: "Refunded" },
  plan_mismatch: { severity: "medium", label: "Plan differs" },
  quantity_mismatch: { severity: "medium", label: "Quantity differs" },
  over_limit: { severity: "medium", label: "Over a limit" },
  missed_event: { severity: "low", label: "Missed event" },
  status_mismatch: { severity: "low", label: "Status differs" },
  period_mismatch: { severity: "low", label: "Period end differs" },
  repeat_trial: { severity: "low", label: "Repeat trial" },
} as const satisfies Record<string, { severity: Severity; label: string }>;

export type FindingKind = keyof typeof FINDING_KINDS;

export const KINDS_BY_HARM = Object.keys(FINDING_KINDS) as [FindingKind, ...FindingKind[]];

export const FINDING_STATUSES = ["open", "acknowledged", "resolved"] as const;

export type FindingStatus = (typeof FINDING_STATUSES)[number];

type Side = Record<string, string | number | boolean | null>;

/** What each of the three truths says, by field. A side that played no part is left out. */
export interface ComparedValues {
  stripe?: Side;
  record?: Side;
  product?: Side;
}

/** Why a difference may be innocent, which makes its finding a question and not an accusation. */
export interface Doubt {
  /** What the row holds. Findings with the same value are shown and confirmed together. */
  value: string;
  /** The edit to `inspector.yaml` that would explain it, in a sentence or two. */
  edit: string;
}

/** A difference seen just now. */
export interface Observation {
  accountId: string;
  kind: FindingKind;
  /** Tells apart two findings of one kind on one account: a subscription, a gate, or "". */
  subject: string;
  summary: string;
  values: ComparedValues;
  /** Monthly revenue at stake, in minor units by currency. */
  revenue: Record<string, number>;
  doubt?: Doubt;
}

const HARM_PER_KIND = 1e12;

/** For ranking only: amounts in different currencies are compared at face value. */
export function harmOf({ kind, revenue }: Pick<Observation, "kind" | "revenue">): number {
  const amount = Math.round(Math.max(0, ...Object.values(revenue)));
  const kindsBelow = KINDS_BY_HARM.length - KINDS_BY_HARM.indexOf(kind);
  return kindsBelow * HARM_PER_KIND + Math.min(amount, HARM_PER_KIND - 1);
}
