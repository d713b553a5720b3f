export const EVENT_STATUSES = ["pending", "processed", "ignored", "failed"] as const;

export type EventStatus = (typeof EVENT_STATUSES)[number];

export type AttemptOutcome = "processed" | "ignored" | "failed" | "duplicate";

/** An account's entitlement version on either side of an attempt; equal if nothing changed. */
export interface AccountVersions {
  account: string;
  before: number;
  after: number;
}
