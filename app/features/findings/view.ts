import { z } from "zod";
import { identifier, storable } from "#app/platform/lib/text.ts";
import { FINDING_STATUSES, KINDS_BY_HARM, SEVERITIES } from "./finding.ts";
import { stakeView } from "./stake.ts";

/** Not trimmed, since it must equal what the product's row holds. */
export const doubtedValueInput = z.string().overwrite(storable);

export const findingFilters = z.object({
  account: identifier.optional(),
  kind: z.enum(KINDS_BY_HARM).optional(),
  severity: z.enum(SEVERITIES).optional(),
  status: z
    .enum([...FINDING_STATUSES, "unresolved", "all"])
    .optional()
    .describe("`unresolved` is open and acknowledged together"),
  confirmed: z.stringbool().optional(),
  value: doubtedValueInput.optional().describe("The `doubt.value` of one group"),
  incident: identifier.optional().describe("An incident's id, or `none` for findings in none"),
  sort: z.enum(["firstSeenAt", "harm"]).optional(),
});

export type FindingFilters = z.output<typeof findingFilters>;

const side = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));

const doubt = z.object({
  value: z.string().describe("What the product's row holds"),
  edit: z.string().describe("The edit to `inspector.yaml` that would explain it"),
});

export const findingView = z.object({
  id: z.string(),
  account: z.string(),
  accountName: z.string().nullable(),
  kind: z.enum(KINDS_BY_HARM),
  severity: z.enum(SEVERITIES),
  status: z.enum(FINDING_STATUSES),
  confirmed: z.boolean().describe("False for a question: a difference that may be innocent"),
  doubt: doubt.nullable(),
  confirmedBy: z.string().nullable().describe("Who settled the doubt"),
  incident: z.string().nullable().describe("The id of the incident that it is part of"),
  subject: z.string().describe("The subscription, purchase, customer or gate concerned, if any"),
  summary: z.string(),
  values: z.object({ stripe: side.optional(), record: side.optional(), product: side.optional() }),
  revenue: z
    .record(z.string(), z.number())
    .describe("The monthly part of `stake`, in minor units by currency. Empty until confirmed."),
  stake: stakeView
    .nullable()
    .describe("The money concerned. Null if there is none, it is unknown, or this is unconfirmed."),
  note: z.string().nullable(),
  acknowledgedBy: z.string().nullable(),
  snoozedUntil: z.iso.datetime().nullable(),
  firstSeenAt: z.iso.datetime(),
  lastSeenAt: z.iso.datetime(),
  resolvedAt: z.iso.datetime().nullable(),
});

export type FindingView = z.output<typeof findingView>;

export const unconfirmedGroup = doubt.extend({
  kind: z.enum(KINDS_BY_HARM),
  count: z.number().int().describe("How many open findings have this kind and value"),
});

export type UnconfirmedGroup = z.output<typeof unconfirmedGroup>;
