import { z } from "zod";
import type { CheckResult } from "#app/core/entitlements/check.server.ts";
import { checkInput } from "#app/features/decisions/decision.ts";

export const FLAGS_PATH = "/ofrep/v1/evaluate/flags";

const { account, usage, amount, gate, user } = checkInput.shape;

export const evaluationRequest = z.object({
  context: z.object({
    targetingKey: account.describe("The account"),
    usage,
    amount,
    // A context is shared with other providers, for which these names may mean something else.
    gate: gate.catch(undefined),
    user: user.catch(undefined),
  }),
});

export type EvaluationContext = z.output<typeof evaluationRequest>["context"];

export const evaluation = z.object({
  key: z.string(),
  value: z.boolean(),
  reason: z.literal("TARGETING_MATCH"),
  variant: z.string().describe("The source of an allow, or `denied`"),
  metadata: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .describe("The other fields of `POST /api/v1/check`, without those that are null"),
});

type Evaluation = z.output<typeof evaluation>;

export const bulkEvaluation = z.object({ flags: z.array(evaluation) });

export const evaluationFailure = z.object({
  key: z.string().optional(),
  errorCode: z.enum([
    "PARSE_ERROR",
    "TARGETING_KEY_MISSING",
    "INVALID_CONTEXT",
    "FLAG_NOT_FOUND",
    "GENERAL",
  ]),
  errorDetails: z.string(),
});

export type EvaluationFailure = z.output<typeof evaluationFailure>;

/** A denial is a success with `false`: an error would make the caller use its own default. */
export function toEvaluation(key: string, verdict: CheckResult, decisionId?: string): Evaluation {
  const { allowed, reason, message, source, plan, limit, until, version } = verdict;
  const details = { reason, message, source, plan, limit, until, version, decisionId };

  return {
    key,
    value: allowed,
    reason: "TARGETING_MATCH",
    variant: source ?? "denied",
    // The protocol allows no null here.
    metadata: Object.fromEntries(
      Object.entries(details).flatMap(([name, value]) => (value == null ? [] : [[name, value]])),
    ),
  };
}
