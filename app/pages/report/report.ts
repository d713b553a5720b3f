import type { ScanView } from "#app/features/drift/scan/scan.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import type { Draft } from "#app/features/setup/draft/draft.server.ts";
import type { Mode } from "#app/platform/runtime/inspector.ts";

export interface Contact {
  email: string | null;
  /** Its customer's page in Stripe's Dashboard. */
  stripeUrl: string | null;
}

/** All that the page of the `report` command shows. */
export interface Report {
  mode: Mode;
  scan: ScanView;
  summary: FindingSummary;
  /** Every open one, the most harmful first. */
  findings: FindingView[];
  contacts: Map<string, Contact>;
  /** What even a complete scan did not look at, a sentence each. */
  blindSpots: string[];
  /** The catalogue does not vouch for what its query says of access. */
  isUnproven: boolean;
  catalogText: string;
  /** Null if the adopter's own `inspector.yaml` was used. */
  draft: Draft | null;
}

export const LOCKED_OUT: FindingKind = "paid_but_locked";
export const RIDING_FREE: FindingKind = "access_without_payment";

export const confirmedOf = ({ findings }: Report, kind: FindingKind): FindingView[] =>
  findings.filter((one) => one.confirmed && one.kind === kind);

/** How far an empty list of findings can be believed. */
export function coverageOf({ scan, isUnproven }: Report): "whole" | "part" | "none" {
  if (!scan.agreement?.compared || scan.mappingInDoubt) return "none";
  return scan.status === "complete" && !isUnproven ? "whole" : "part";
}
