import type { LinkConflict } from "#app/core/accounts/link/conflicts.ts";
import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import type { Access, Reason } from "#app/core/entitlements/entitlement.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import type { CaseFile, OtherCustomer } from "./case-file.ts";
import type { DiagnosedCause } from "./diagnosis.ts";

/** A problem with a subscription that lives on. It matters even to an account that still has a plan. */
const LIVE_CONDITION = [
  "disputed",
  "payment_pending",
  "payment_failed",
  "refunded",
  "paused",
  "unmapped_price",
] as const;

const ENDINGS = ["grant_ended", "trial_ended", "canceled", "override_expired"] as const;

export const LOCKING_DRIFT: FindingKind[] = ["paid_but_locked", "override_not_applied"];

/** The one cause to act on first. The earlier questions are those that would void the later. */
export function findCause(file: CaseFile): DiagnosedCause {
  if (deniedFor(file, "blocked")) return "blocked";

  const hasFailedEvent = file.waitingEvents.some(({ hasFailed }) => hasFailed);
  if (isBehindStripe(file)) {
    return hasFailedEvent ? "event_failed" : "event_missed";
  }

  if (hasWhatItAsksFor(file)) {
    if (file.isStranded) return "paid_under_other_customer";
    // A repair would give the plan to an account whose right to it is in question.
    if (isWithheldByProduct(file) && file.linkConflicts.length > 0) return "link_conflict";
    if (isWithheldByProduct(file)) return "product_out_of_date";
    if (denyingGates(file).length > 0) return "gate_disagrees";
  }
  if (file.stripeProblem) return hasFailedEvent ? "event_failed" : "stripe_unreachable";

  if (!hasWhatItAsksFor(file)) return whyNotEntitled(file);
  if (!file.feature && lostConflict(file)) return "link_conflict";
  if (exhaustedLimit(file)) {
    if (payingElsewhere(file)) return "paid_under_other_customer";
    return beyondOurRecord(file) ?? "limit_reached";
  }
  return (
    liveCondition(file) ?? (file.actual.source === "external" ? "granted_elsewhere" : "has_access")
  );
}

const liveCondition = (file: CaseFile): DiagnosedCause | undefined =>
  LIVE_CONDITION.find((reason) => deniedFor(file, reason));

/** The product may rightly give more than our record does, so our denial proves nothing. */
function beyondOurRecord({ outsideAccess, questions }: CaseFile): DiagnosedCause | undefined {
  if (outsideAccess) return outsideAccess.plan ? undefined : "granted_elsewhere";
  return questions.length > 0 ? "unconfirmed_access" : undefined;
}

function whyNotEntitled(file: CaseFile): DiagnosedCause {
  if (deniedFor(file, "unmapped_price")) return "unmapped_price";
  if (lostConflict(file)) return "link_conflict";
  if (payingElsewhere(file)) return "paid_under_other_customer";

  // An old failure says nothing about access that came from elsewhere, but a running one matters.
  const isRunning = file.subscriptions.some((one) => !hasEnded(one));
  const cause =
    (isRunning ? liveCondition(file) : undefined) ??
    beyondOurRecord(file) ??
    liveCondition(file) ??
    ENDINGS.find((reason) => deniedFor(file, reason));
  if (cause) return cause;
  if (!file.feature && exhaustedLimit(file) && file.subscriptions.length > 0) {
    return "limit_reached";
  }
  return file.subscriptions.length === 0 && !file.outsideAccess && !isAboveDefault(file.actual)
    ? "never_paid"
    : "not_in_plan";
}

const featuresInQuestion = ({ feature, catalog }: CaseFile): CatalogFeature[] =>
  feature ? [feature] : catalog.features;

export const featuresDeniedFor = (file: CaseFile, reason: Reason): CatalogFeature[] =>
  featuresInQuestion(file).filter(({ key }) => file.actual.features[key]?.reason === reason);

/** With no feature named, a limit that fell back to the default plan's counts as a denial too. */
function deniedFor(file: CaseFile, reason: Reason): boolean {
  if (featuresDeniedFor(file, reason).length > 0) return true;
  if (file.feature || isAboveDefault(file.actual)) return false;
  return file.sources.lapses.some((cause) => cause.reason === reason);
}

const isAboveDefault = ({ features }: Access): boolean =>
  Object.values(features).some(({ source }) => source !== null && source !== "default");

const hasWhatItAsksFor = ({ feature, actual }: CaseFile): boolean =>
  feature ? actual.features[feature.key]?.allowed === true : isAboveDefault(actual);

const gainedFeatures = (file: CaseFile, before: Access, after: Access): string[] =>
  accessDifferences(file.catalog, before, after)
    .filter(
      ({ feature, direction }) =>
        direction === "gained" && (file.feature?.key ?? feature) === feature,
    )
    .map(({ feature }) => feature);

/** Our copy of the product's own grant may be behind too, and no webhook is to blame for that. */
const isBehindStripe = (file: CaseFile): boolean =>
  gainedFeatures(file, file.recorded, file.actual).some(
    (feature) => file.actual.features[feature]?.source !== file.outsideAccess?.kind,
  );

export const lostConflict = (file: CaseFile): LinkConflict | undefined =>
  file.linkConflicts.find(({ loser }) => loser.accountId === file.accountId);

export const payingElsewhere = (file: CaseFile): OtherCustomer | undefined =>
  file.otherCustomers.find(
    ({ access }) => isAboveDefault(access) && gainedFeatures(file, file.actual, access).length > 0,
  );

/** The product cannot be withholding what everyone has. */
function isWithheldByProduct(file: CaseFile): boolean {
  const { feature, catalog, productDifferences } = file;
  if (feature && catalog.defaultPlan?.features.includes(feature.key)) return false;
  return (productDifferences ?? []).some(({ kind }) => LOCKING_DRIFT.includes(kind));
}

export const denyingGates = (file: CaseFile): CaseFile["denyingGates"] =>
  file.denyingGates.filter(
    ({ feature }) =>
      (file.feature?.key ?? feature) === feature && file.actual.features[feature]?.allowed,
  );

export function exhaustedLimit(
  file: CaseFile,
): { feature: CatalogFeature; usage: number; limit: number } | undefined {
  for (const feature of featuresInQuestion(file)) {
    const limit = file.actual.features[feature.key]?.limit;
    const usage = file.usage[feature.key];
    // Having filled every seat is the normal state, and no complaint unless it is the one made.
    const isComplaint = (used: number, most: number): boolean =>
      used > most || (used === most && feature === file.feature);
    if (limit && usage !== undefined && isComplaint(usage, limit)) return { feature, usage, limit };
  }
  return undefined;
}
