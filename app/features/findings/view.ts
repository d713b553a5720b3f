import { z } from "zod";
import { identifier } from "#app/platform/lib/text.ts";
import { FINDING_STATUSES, KINDS_BY_HARM, SEVERITIES } from "./finding.ts";

export const findingFilters = z.object({
  account: identifier.optional(),
  kind: z.enum(KINDS_BY_HARM).optional(),
  severity: z.enum(SEVERITIES).optional(),
  status: z
    .enum([...FINDING_STATUSES, "unresolved", "all"])
    .optional()
    .describe("`unresolved` is open and acknowledged together"),
  sort: z.enum(["firstSeenAt", "harm"]).optional(),
});

export type FindingFilters = z.output<typeof findingFilters>;

const side = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));

export const findingView = z.object({
  id: z.string(),
  account: z.string(),
  accountName: z.string().nullable(),
  kind: z.enum(KINDS_BY_HARM),
  severity: z.enum(SEVERITIES),
  status: z.enum(FINDING_STATUSES),
  subject: z.string().describe("The subscription, customer or gate concerned, if any"),
  summary: z.string(),
  values: z.object({ stripe: side.optional(), record: side.optional(), product: side.optional() }),
  revenue: z
    .record(z.string(), z.number())
    .describe("Monthly revenue at stake, in minor units by currency"),
  note: z.string().nullable(),
  acknowledgedBy: z.string().nullable(),
  snoozedUntil: z.iso.datetime().nullable(),
  firstSeenAt: z.iso.datetime(),
  lastSeenAt: z.iso.datetime(),
  resolvedAt: z.iso.datetime().nullable(),
});

export type FindingView = z.output<typeof findingView>;
