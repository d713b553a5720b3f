import { describeConflict } from "#app/core/accounts/link/conflicts.ts";
import { findPlan } from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import { hasUnmappedPrice } from "#app/core/entitlements/resolve/purchased-items.ts";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { andList } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { denyingGates, standingDenials, unlocksInUse } from "../complaint.ts";
import { describeAccess, describeOutsideAccess, type Sentence } from "../words.ts";
import { concernsIn } from "./concerns.ts";
import { MAX_OF_A_KIND, stripeEvidence, subscriptionEvidence } from "./stripe.ts";

/** What each of the three truths says, in sentences for staff. */
export function evidenceIn(c: Case): string[] {
  const lines = [
    ...stripeEvidence(c),
    ...concernsIn(c).map(({ summary }) => summary),
    ...c.linkConflicts.slice(0, MAX_OF_A_KIND).map(describeConflict),
    recordEvidence(c),
    ...productEvidence(c),
    ...c.missedEvents,
    ...unlocksInUse(c).map((unlock) => unlock.reach === "pending" && unlock.reachReason),
    ...denyingGates(c).map(({ summary }) => summary),
    denialEvidence(c),
    ...c.waitingEvents
      .slice(0, MAX_OF_A_KIND)
      .map(({ id, type, hasFailed, reason }) =>
        hasFailed
          ? `The webhook ${id} (${type}) failed. ${reason}`
          : `The webhook ${id} (${type}) is waiting to be processed.`,
      ),
  ];
  return distinct(lines.flatMap((line) => line || []));
}

/** The evidence that a table of each side's plan, status, quantity and period says as well. */
export function tabularEvidence(c: Case): Sentence[] {
  const [only, another] = c.facts.subscriptions;
  // A table has one subscription, and no name for a price that the catalogue lacks.
  const isPlain = only && !another && only.items.length === 1 && !hasUnmappedPrice(c.catalog, only);
  const inRow = c.productDifferences.filter(({ kind }) => REPAIRABLE_KINDS.includes(kind));

  return [
    isPlain && subscriptionEvidence(c, only),
    recordEvidence(c),
    rowEvidence(c),
    ...(c.productProblem ? [] : inRow.map(({ summary }) => summary)),
  ];
}

/** What could not be read, and why. */
export function uncheckedIn({ coverage, productProblem }: Case): string[] {
  const { problem, unreadable, isPartial, searchProblem } = coverage;
  const lines = [
    problem && `Stripe was not checked. ${problem}`,
    ...unreadable.map(
      (resource) => `${resource} were not checked. The Stripe key may not read them.`,
    ),
    isPartial &&
      "Some of the account's payments were not checked. There was no time to read them all.",
    searchProblem &&
      `Other payments under this e-mail address were not all checked. ${searchProblem}`,
    productProblem && `Your app's database was not checked. ${productProblem}`,
  ];
  return lines.flatMap((line) => line || []);
}

function recordEvidence(c: Case): string {
  const { catalog, recorded, actual } = c;
  const says = `Our record: ${describeAccess(c, recorded)}.`;
  const isBehind = accessDifferences(catalog, recorded, actual).length > 0;
  return isBehind ? `${says} After a sync: ${describeAccess(c, actual)}.` : says;
}

function productEvidence(c: Case): Sentence[] {
  const { productDifferences, questions, isStranded } = c;
  if (isStranded) return ["Your app's database has no account for this customer."];

  const differences = distinct([...productDifferences, ...questions].map(({ summary }) => summary));
  const outside = describeOutsideAccess(c);
  const remarks = [outside, ...differences.slice(0, MAX_OF_A_KIND)];
  return remarks.some(Boolean) ? remarks : [rowEvidence(c)];
}

function rowEvidence({ catalog, actual, productAccess }: Case): Sentence {
  if (!productAccess) return null;

  // Some differences are allowed and raise nothing, as in grace. The row is then not "the same".
  const { isUnlocked, plan } = productAccess;
  const hasPlan = actual.plan !== null && actual.plan !== catalog.defaultPlan?.key;
  if (isUnlocked ? plan === actual.plan : !hasPlan) {
    return "Your app's database gives the same access.";
  }
  const given = isUnlocked ? (findPlan(catalog, plan)?.name ?? "paid access") : "no paid access";
  return `Your app's database gives ${given}.`;
}

/** What the customer ran into, for when they cannot say what is locked. */
function denialEvidence(c: Case): Sentence {
  if (c.feature && !c.isFeatureGuessed) return null;

  const standing = standingDenials(c).map(
    ({ name, reason }) => `${name} (${describeReason(reason).label.toLowerCase()})`,
  );
  const shown = distinct(standing).slice(0, MAX_OF_A_KIND);
  return shown.length > 0 && `Lately denied: ${andList(shown)}.`;
}
