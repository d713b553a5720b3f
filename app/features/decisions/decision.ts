import { z } from "zod";
import type { Answer } from "#app/core/entitlements/answer.ts";
import { REASONS, SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";
import { instantInput } from "#app/platform/lib/instants.ts";
import { accountIdentifier, identifier, MAX_ID_LENGTH } from "#app/platform/lib/text.ts";

/** `product` marks what one of the product's own gates answered, reported in shadow mode. */
const DECIDERS = ["inspector", "product"] as const;

export type Decider = (typeof DECIDERS)[number];

const quantity = z.number().min(0).nullish();

// A label never decides an answer, so an overlong one is cut when logged and not refused.
const label = z.union([z.string(), z.number()], "Expected a string or a number").nullish();

export const checkInput = z.object({
  account: accountIdentifier,
  feature: identifier,
  usage: quantity,
  amount: quantity,
  gate: label,
  user: label,
});

/** A question, and who asks it from where. */
export type Asked = Omit<z.output<typeof checkInput>, "account">;

export const labelText = (value: Asked["gate"]): string | null =>
  String(value ?? "")
    .trim()
    .slice(0, MAX_ID_LENGTH) || null;

/** A decision on its way to the log. */
export interface Entry {
  id: string;
  decidedBy: Decider;
  asked: Asked;
  verdict: Answer & { account: string; version: number; catalogVersion: number; at: Date };
}

export const decisionSchema = z.object({
  id: z.string(),
  at: z.iso.datetime(),
  decidedBy: z.enum(DECIDERS),
  account: z.string(),
  user: z.string().nullable(),
  feature: z.string(),
  gate: z.string().nullable(),
  usage: z.number().nullable(),
  amount: z.number().nullable(),
  allowed: z.boolean(),
  reason: z.enum(REASONS).describe("The entitlement's reason, even where the product decided"),
  message: z.string(),
  source: z.enum(SOURCE_KINDS).nullable(),
  plan: z.string().nullable(),
  limit: z.number().nullable(),
  until: z.iso.datetime().nullable(),
  version: z.int(),
  catalogVersion: z.int(),
});

export type Decision = z.output<typeof decisionSchema>;

export const decisionFilters = z.object({
  account: identifier.optional(),
  feature: identifier.optional(),
  gate: identifier.optional(),
  allowed: z.stringbool({ error: "Expected true or false" }).optional(),
  reason: z.enum(REASONS).optional(),
  decidedBy: z.enum(DECIDERS).optional(),
  since: instantInput.optional(),
  until: instantInput.optional(),
});

export type DecisionFilters = z.output<typeof decisionFilters>;
