import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { ProductRoutes } from "#app/features/reach/routes.server.ts";
import type { OverrideRow } from "#db/schema/overrides.ts";
import { reachOf, reachView, type WriteOutcome } from "./reach.ts";
import { OVERRIDE_STATUSES, statusOf } from "./status.ts";
import { describeEffect } from "./words.ts";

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
  ...reachView.shape,
  reason: z.string(),
  ticket: z.string().nullable(),
  startsAt: z.date(),
  expiresAt: z.date(),
  requestedExpiresAt: z
    .date()
    .nullable()
    .describe("What was asked for, if the approver shortened it"),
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

/** What is read once for a whole list of overrides. */
export interface ViewContext {
  catalog: Catalog;
  now: Date;
  routes: ProductRoutes;
  /** By the override's id. */
  outcomes: Map<string, WriteOutcome>;
}

export const toOverride = (
  { catalog, now, routes, outcomes }: ViewContext,
  row: OverrideRow,
): Override => ({
  id: row.id,
  account: row.accountId,
  status: statusOf(row, now),
  effect: row.effect,
  description: describeEffect(catalog, row.effect),
  ...reachOf(routes, { ...row, status: statusOf(row, now), outcome: outcomes.get(row.id) }),
  reason: row.reason,
  ticket: row.ticket,
  startsAt: row.startsAt,
  expiresAt: row.expiresAt,
  requestedExpiresAt: row.requestedExpiresAt,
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
