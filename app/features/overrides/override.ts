import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { OverrideRow } from "#db/schema/overrides.ts";
import { describeEffect } from "./words.ts";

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

const effectView = z.discriminatedUnion("type", [
  z.object({ type: z.literal("plan"), plan: z.string() }),
  z.object({ type: z.literal("feature"), feature: z.string() }),
  z.object({
    type: z.literal("limit"),
    feature: z.string(),
    limit: z.union([z.number(), z.literal("unlimited")]),
  }),
  z.object({ type: z.literal("block"), feature: z.string() }),
]);

export const overrideView = z.object({
  id: z.string(),
  account: z.string(),
  status: z.enum(OVERRIDE_STATUSES),
  effect: effectView,
  description: z.string().describe("The effect, in words"),
  reason: z.string(),
  ticket: z.string().nullable(),
  startsAt: z.date(),
  expiresAt: z.date(),
  finding: z.string().nullable().describe("It ends when this finding is resolved"),
  supersedes: z.string().nullable().describe("The override that this one extends"),
  batch: z.string().nullable().describe("Shared by the overrides of one bulk grant"),
  createdBy: z.string(),
  createdAt: z.date(),
  whyApproval: z.string().nullable().describe("The rule that made it wait for approval"),
  approvedBy: z.string().nullable(),
  approvedAt: z.date().nullable(),
  endedBy: z.string().nullable(),
  endedAt: z.date().nullable(),
  endReason: z.string().nullable(),
});

export type Override = z.output<typeof overrideView>;

export const toOverride = (catalog: Catalog, row: OverrideRow, now: Date): Override => ({
  id: row.id,
  account: row.accountId,
  status: statusOf(row, now),
  effect: row.effect,
  description: describeEffect(catalog, row.effect),
  reason: row.reason,
  ticket: row.ticket,
  startsAt: row.startsAt,
  expiresAt: row.expiresAt,
  finding: row.findingId,
  supersedes: row.supersedesId,
  batch: row.batchId,
  createdBy: row.createdBy,
  createdAt: row.createdAt,
  whyApproval: row.whyApproval,
  approvedBy: row.approvedBy,
  approvedAt: row.approvedAt,
  endedBy: row.endedBy,
  endedAt: row.endedAt,
  endReason: row.endReason,
});
