/** Why a payer is locked out: as a sentence, and as words that follow a count. */
export const LOCKOUT_REASONS = {
  paid_but_locked: { label: "Your app gives less than they pay for", counted: "by your app" },
  gate_disagrees: {
    label: "Your app refuses a feature that they pay for",
    counted: "by a gate in your app",
  },
  event_failed: { label: "Their payment's webhook failed here", counted: "by a failed webhook" },
  paid_not_applied: {
    label: "Their payment did not restore the subscription",
    counted: "by a payment not applied",
  },
  unmapped_price: { label: "Their price is not in the catalogue", counted: "by an unknown price" },
  unknown_status: { label: "Their status in Stripe is new to us", counted: "by an unknown status" },
} as const;

export type LockoutReason = keyof typeof LOCKOUT_REASONS;

export interface LockedPayer {
  account: string;
  name: string | null;
  reason: LockoutReason;
  since: string;
  incident: string | null;
  isAcknowledged: boolean;
}

export type Lockout = Pick<LockedPayer, "reason" | "since" | "incident">;

export interface LockoutCounts {
  payers: number;
  /** The most common first. A payer counts under one. */
  reasons: { reason: LockoutReason; payers: number }[];
}
