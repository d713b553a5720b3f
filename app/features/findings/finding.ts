import type { Stake } from "./stake.ts";

export const SEVERITIES = ["critical", "high", "medium", "low"] as const;

export type Severity = (typeof SEVERITIES)[number];

/** In order of harm: a locked payer first. */
export const FINDING_KINDS = {
  paid_but_locked: { severity: "critical", label: "Paid but locked" },
  override_not_applied: { severity: "high", label: "Override not applied" },
  paid_not_applied: { severity: "high", label: "Payment not applied" },
  link_conflict: { severity: "high", label: "Links disagree" },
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
  stake?: Stake;
  doubt?: Doubt;
}

interface Judged {
  kind: FindingKind;
  confirmed: boolean;
}

export const severityOf = ({ kind, confirmed }: Judged): Severity =>
  confirmed ? FINDING_KINDS[kind].severity : "low";

/** Worded so that confirming the finding answers "yes". */
const QUESTIONS: Partial<Record<FindingKind, string>> = {
  paid_but_locked: "Is this account locked by mistake?",
  active_but_unpaid: "Is this unpaid access a mistake?",
  access_without_payment: "Is this access a mistake?",
  plan_mismatch: "Is this plan a mistake?",
  missing_customer: "Is this customer id a mistake?",
};

/** An unconfirmed finding is headed by a question, so that nobody takes it for a fact. */
export function titleOfFinding({ kind, confirmed }: Judged): string {
  const { label } = FINDING_KINDS[kind];
  return confirmed ? label : (QUESTIONS[kind] ?? `${label}?`);
}

const HARM_PER_KIND = 1e12;

/** Taken off the harm of an unconfirmed finding, which puts it below every confirmed one. */
export const DOUBT_DISCOUNT = 1000 * HARM_PER_KIND;

/** For ranking only: amounts are compared at face value, and a one-time one as a year's worth. */
export function harmOf({ kind, stake, doubt }: Observation): number {
  const once = Object.values(stake?.oneTime ?? {}).map((amount) => amount / 12);
  const amount = Math.round(Math.max(0, ...Object.values(stake?.monthly ?? {}), ...once));
  const kindsBelow = KINDS_BY_HARM.length - KINDS_BY_HARM.indexOf(kind);
  const harm = kindsBelow * HARM_PER_KIND + Math.min(amount, HARM_PER_KIND - 1);
  return doubt ? harm - DOUBT_DISCOUNT : harm;
}
