import { findFeature } from "#app/core/catalog/catalog.ts";
import type { Adviser } from "./advice/advice.ts";
import { ENDINGS } from "./advice/endings.ts";
import { OUR_SIDE } from "./advice/our-side.ts";
import { OUTSIDE_CAUSES } from "./advice/outside.ts";
import { PAID_CAUSES } from "./advice/paid.ts";
import { PLAN_CAUSES } from "./advice/plan.ts";
import { UNPAID_CAUSES } from "./advice/unpaid.ts";
import { type Case, openCase } from "./case.ts";
import type { CaseFile } from "./case-file.ts";
import {
  hasArrived,
  hasWhatItAsksFor,
  isDeniedGrace,
  standingDenials,
  unlocksInUse,
} from "./complaint.ts";
import { CAUSES, type DiagnosedCause, type Diagnosis } from "./diagnosis.ts";
import { evidenceIn, uncheckedIn } from "./evidence/evidence.ts";
import { findCause } from "./find-cause.ts";
import { writeReply } from "./reply/reply.ts";

const ADVISERS: Record<DiagnosedCause, Adviser> = {
  ...OUR_SIDE,
  ...UNPAID_CAUSES,
  ...PAID_CAUSES,
  ...ENDINGS,
  ...OUTSIDE_CAUSES,
  ...PLAN_CAUSES,
};

/** Causes that find nothing in particular wrong with the account as a whole. */
const UNSPECIFIC: DiagnosedCause[] = [
  "has_access",
  "granted_elsewhere",
  "not_in_plan",
  "never_paid",
];

export function diagnose(file: CaseFile): Diagnosis {
  const asked = openCase(file);
  const c = withLikeliestFeature(asked);
  const cause = findCause(c);
  const advice = ADVISERS[cause](c);
  const { title = CAUSES[cause], tone = toneOf(cause), summary, fix, action } = advice;

  return {
    account: c.accountId,
    feature: file.feature?.key ?? null,
    cause,
    title,
    tone,
    unlocked: cause !== "blocked" && !(cause in OUR_SIDE) && isSeenUnlocked(asked),
    summary,
    evidence: evidenceIn(c).filter((line) => !summary.includes(line)),
    fix,
    action,
    reply: writeReply(c, advice),
    unchecked: uncheckedIn(c),
  };
}

/** With nothing else to go on, the complaint is about what they were last denied. */
function withLikeliestFeature(c: Case): Case {
  const denial = standingDenials(c).find(({ reason }) => reason !== "limit_reached");
  const feature = denial && findFeature(c.catalog, denial.key);
  if (c.feature || !feature || !UNSPECIFIC.includes(findCause(c))) return c;
  return { ...c, feature, isFeatureGuessed: true };
}

function toneOf(cause: DiagnosedCause): Diagnosis["tone"] {
  if (cause in OUR_SIDE) return "danger";
  return cause in OUTSIDE_CAUSES ? "info" : "warning";
}

const isSeenUnlocked = (c: Case): boolean =>
  hasWhatItAsksFor(c) &&
  !c.productProblem &&
  !isDeniedGrace(c) &&
  unlocksInUse(c).every((one) => hasArrived(c, one));
