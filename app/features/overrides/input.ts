import { z } from "zod";
import { instantInput } from "#app/platform/lib/instants.ts";
import { accountIdentifier, freeText, identifier } from "#app/platform/lib/text.ts";
import { OVERRIDE_STATUSES } from "./status.ts";

const LIMIT_ERROR = "Expected a whole number from 0 up, or unlimited";

// A form sends every value as text.
const limit = z.preprocess(
  (value) => (typeof value === "string" && /^\s*\d+\s*$/.test(value) ? Number(value) : value),
  z.union([z.int().min(0, LIMIT_ERROR).max(1e15), z.literal("unlimited")], { error: LIMIT_ERROR }),
);

export const reasonInput = z.object({ reason: freeText(1000) });

/** Strict, because a misspelt `startsAt` would otherwise unlock at once. */
export const extensionInput = z.strictObject({
  ...reasonInput.shape,
  expiresAt: instantInput.optional().describe("Required, unless `hours` is given"),
  hours: z.coerce.number().positive().max(1e6).optional().describe("A length in place of a time"),
  ticket: z.preprocess((value) => (value === "" ? null : value), freeText(500).nullish()),
});

export const approvalInput = z.object({
  reason: reasonInput.shape.reason.optional(),
  expiresAt: instantInput.optional().describe("An earlier expiry than was asked for"),
  hours: extensionInput.shape.hours.describe("The same as a length, from when it takes effect"),
});

export const termsInput = extensionInput.extend({
  startsAt: instantInput.nullish(),
  plan: identifier.optional(),
  feature: identifier.optional(),
  limit: limit.optional(),
  block: identifier.optional().describe("A feature, or `all`"),
});

export const grantInput = termsInput.extend({
  account: accountIdentifier,
  finding: identifier.nullish().describe("End the unlock when this finding is resolved"),
});

export const MAX_IN_BULK = 500;

export const bulkInput = termsInput.extend({
  accounts: z.array(accountIdentifier).describe(`Up to ${MAX_IN_BULK} ids or e-mail addresses`),
});

/** `current` is active or scheduled, `expiring` is active for three days at most, `past` is over. */
const GROUPS = ["current", "expiring", "past"] as const;

export const overrideFilters = z.object({
  account: identifier.optional(),
  status: z.enum([...OVERRIDE_STATUSES, ...GROUPS]).optional(),
  batch: identifier.optional(),
  createdBy: identifier.optional(),
});

export type OverrideFilters = z.output<typeof overrideFilters>;
export type ApprovalInput = z.output<typeof approvalInput>;
export type ExtensionInput = z.output<typeof extensionInput>;
export type TermsInput = z.output<typeof termsInput>;
export type GrantInput = z.output<typeof grantInput>;
