import type { OverrideRow } from "#db/schema/overrides.ts";

/** How an override can end before its expiry. */
const ENDINGS = ["revoked", "rejected", "superseded", "finding_resolved"] as const;

export type Ending = (typeof ENDINGS)[number];

/** Those of an override that gives access, or still may. */
const OPEN_STATUSES = ["active", "scheduled", "pending_approval"] as const;

/** `lapsed` is a request that reached its expiry with no answer. */
export const OVERRIDE_STATUSES = [...OPEN_STATUSES, "expired", "lapsed", ...ENDINGS] as const;

export type OverrideStatus = (typeof OVERRIDE_STATUSES)[number];

export const isOpen = (status: OverrideStatus): boolean =>
  OPEN_STATUSES.some((open) => open === status);

/** Never stored, so it is right with no job running. */
export function statusOf(row: OverrideRow, now: Date): OverrideStatus {
  if (row.endedAt) return row.ending ?? "revoked";
  if (row.expiresAt <= now) return row.approvedAt ? "expired" : "lapsed";
  if (!row.approvedAt) return "pending_approval";
  return row.startsAt > now && row.startsAt > row.createdAt ? "scheduled" : "active";
}
