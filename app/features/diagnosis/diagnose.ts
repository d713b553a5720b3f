import type { Adviser } from "./advice/advice.ts";
import { BILLING_CAUSES } from "./advice/billing.ts";
import { OUR_SIDE } from "./advice/our-side.ts";
import { OUTSIDE_CAUSES } from "./advice/outside.ts";
import { PLAN_CAUSES } from "./advice/plan.ts";
import type { CaseFile } from "./case-file.ts";
import type { DiagnosedCause, Diagnosis } from "./diagnosis.ts";
import { evidenceIn } from "./evidence.ts";
import { findCause } from "./find-cause.ts";

const ADVISERS: Record<DiagnosedCause, Adviser> = {
  ...OUR_SIDE,
  ...BILLING_CAUSES,
  ...OUTSIDE_CAUSES,
  ...PLAN_CAUSES,
};

export function diagnose(file: CaseFile): Diagnosis {
  const cause = findCause(file);
  const advice = ADVISERS[cause](file);
  const { stripeProblem, productProblem } = file;

  return {
    account: file.accountId,
    feature: file.feature?.key ?? null,
    cause,
    ...advice,
    evidence: evidenceIn(file).filter((line) => !advice.summary.includes(line)),
    unchecked: [
      ...(stripeProblem ? [`Stripe was not checked. ${stripeProblem}`] : []),
      ...(productProblem ? [`The product's database was not checked. ${productProblem}`] : []),
    ],
  };
}
