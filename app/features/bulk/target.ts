import { z } from "zod";
import { accountIdentifier, identifier } from "#app/platform/lib/text.ts";

export const MAX_IDS = 1000;

/** Refused by its length first, so that a huge list costs nothing to turn away. */
const ids = (id: z.ZodType<string>): z.ZodOptional<z.ZodType<string[]>> =>
  z
    .preprocess((list, context) => {
      if (!Array.isArray(list) || list.length <= MAX_IDS) return list;
      context.addIssue(`Give ${MAX_IDS} ids at most, or use a filter`);
      return z.NEVER;
    }, z.array(id).min(1))
    .optional();

export const LIST_NAMES = ["findings", "accounts", "overrides", "events"] as const;

export type ListName = (typeof LIST_NAMES)[number];

/** What a run is for: exactly one list of ids, a filter, an incident or an earlier run. */
export const targetInput = z.strictObject({
  findings: ids(identifier),
  accounts: ids(accountIdentifier),
  overrides: ids(identifier),
  events: ids(identifier),
  incident: identifier.optional(),
  retry: z
    .int()
    .min(1)
    .optional()
    .describe("A run that has ended: its accounts that failed or were not reached"),
  filter: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .describe("The query parameters of the list that the action works on. `{}` is all of it."),
  list: z.enum(LIST_NAMES).optional().describe("`findings`, if `filter` is for that list instead"),
  asOf: z.iso.datetime().optional().describe("From a preview: leaves out whatever has come since"),
});

export type Target = z.output<typeof targetInput>;
