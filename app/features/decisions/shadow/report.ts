import { z } from "zod";
import type { Answer, Question } from "#app/core/entitlements/answer.ts";
import { instantInput } from "#app/platform/lib/instants.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { checkInput } from "../decision.ts";

const MAX_REPORTS = 1000;

const report = checkInput.extend({
  allowed: z.boolean(),
  gate: identifier,
  at: instantInput.nullish(),
});

export const reportsInput = z.object({
  decisions: z.array(report).max(MAX_REPORTS, `Send at most ${MAX_REPORTS} in one request`),
});

/** What one of the product's own gates answered. */
export type Report = z.output<typeof report>;

export type GateAnswer = Question & { allowed: boolean };

/** A gate that denies a limit, and does not say how much is used, may simply be at the limit. */
export function disagrees(gate: GateAnswer, ours: Pick<Answer, "allowed" | "limit">): boolean {
  const mayBeAtLimit = !gate.allowed && ours.limit !== null && gate.usage == null;
  return gate.allowed !== ours.allowed && !mayBeAtLimit;
}
