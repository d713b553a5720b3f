import { z } from "zod";
import { FAILURE_KINDS } from "#app/core/stripe/failure.ts";
import { instantInput } from "#app/platform/lib/instants.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { accessChange } from "./access-change.ts";

export const EVENT_STATUSES = ["pending", "processed", "ignored", "failed"] as const;

export type EventStatus = (typeof EVENT_STATUSES)[number];

/** Why an attempt can fail, and whether time alone may fix it. */
export const FAILURE_CAUSES = {
  ...FAILURE_KINDS,
  internal: { isTransient: true, label: "A fault in the inspector or its database" },
} as const;

export type FailureCause = keyof typeof FAILURE_CAUSES;

export const failureCause = z.enum(Object.keys(FAILURE_CAUSES) as FailureCause[]);

const origin = z.enum(["webhook", "recovered"]);

/** An account's entitlement version on either side of an attempt; equal if nothing changed. */
export interface AccountVersions {
  account: string;
  before: number;
  after: number;
}

export const eventFilters = z.object({
  status: z.enum(EVENT_STATUSES).optional(),
  type: identifier.optional(),
  account: identifier.optional().describe("An account id or a Stripe customer id"),
  failure: failureCause.optional(),
  origin: origin.optional(),
  from: instantInput.optional().describe("Received at or after this time"),
  to: instantInput.optional().describe("Received before this time"),
});

export type EventFilters = z.output<typeof eventFilters>;

export const eventSummary = z.object({
  id: z.string(),
  type: z.string(),
  customer: z.string().nullable(),
  account: z.string().nullable(),
  object: z.string().nullable().describe("The id of the Stripe object that it is about"),
  status: z.enum(EVENT_STATUSES),
  reason: z.string().nullable().describe("Why it is ignored, or why its last attempt failed"),
  failure: failureCause.nullable(),
  attempts: z.int(),
  deliveries: z.int().describe("How many times Stripe sent it"),
  origin: origin.describe("`recovered` if it was first found in Stripe's event list"),
  createdAt: z.date().nullable(),
  receivedAt: z.date(),
  latenessMs: z.number().nullable().describe("From Stripe making it to our storing it"),
  nextRetryAt: z.date().nullable(),
  processedAt: z.date().nullable(),
});

export type EventSummary = z.output<typeof eventSummary>;

const attemptView = z.object({
  id: z.int(),
  at: z.date(),
  trigger: z.enum(["delivery", "retry", "replay"]),
  actor: z.string().nullable(),
  outcome: z.enum(["processed", "ignored", "failed", "duplicate"]),
  reason: z.string().nullable(),
  durationMs: z.int().nullable(),
  nextRetryAt: z.date().nullable(),
  accounts: z.array(accessChange),
});

export type AttemptView = z.output<typeof attemptView>;
export type AttemptTrigger = AttemptView["trigger"];
export type AttemptOutcome = AttemptView["outcome"];

export const eventDetail = eventSummary.extend({
  livemode: z.boolean().nullable(),
  apiVersion: z.string().nullable(),
  history: z.array(attemptView).describe("Attempts and repeated deliveries, newest first"),
  payload: z.string().nullable().describe("The body as Stripe signed it; null after retention"),
});

export type EventDetail = z.output<typeof eventDetail>;
