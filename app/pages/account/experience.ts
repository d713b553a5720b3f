// What the customer runs into, where that is not what our record says.
import { findPlan, planInWords } from "#app/core/catalog/catalog.ts";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import type { Case } from "#app/features/diagnosis/case.ts";
import {
  denyingGates,
  gains,
  isAboveDefault,
  isBehindStripe,
  isDeniedGrace,
  lostConflict,
  missingUnits,
  payingElsewhere,
  unlocksInUse,
} from "#app/features/diagnosis/complaint.ts";
import type { Diagnosis } from "#app/features/diagnosis/diagnosis.ts";
import { namesOf } from "#app/features/diagnosis/words.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { LOCKOUT_REASONS, type Lockout } from "#app/features/incidents/locked-out.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { andList } from "#app/platform/lib/text.ts";

export interface Experience {
  tone: "danger" | "warning" | "info";
  text: string;
  /** When the lock-out was first seen. */
  since?: IsoTime;
  incident?: string | null;
}

const danger = (text: string): Experience => ({ tone: "danger", text });
const warning = (text: string): Experience => ({ tone: "warning", text });

/** From what is stored, so that it is on the page before Stripe or the product has answered. */
export function knownExperience({ reason, since, incident }: Lockout): Experience {
  const why = LOCKOUT_REASONS[reason].label.replace(/^./, (first) => first.toLowerCase());
  return { ...danger(`Locked out: ${why}.`), since, incident };
}

/** Null if our record tells the whole story. `c` has no feature named, and `cause` is its own. */
export function liveExperience(
  c: Case,
  cause: Diagnosis["cause"],
  known: Lockout | null,
): Experience | null {
  const locked = lockedByApp(c, known) ?? behindStripe(c);
  if (locked?.tone === "danger")
    return { ...locked, since: known?.since, incident: known?.incident };
  if (known && !isDisproved(c, known)) return knownExperience(known);

  return locked ?? paidInVain(c, cause) ?? moreThanIsDue(c) ?? null;
}

/** Only a read that succeeded can show that a stored lock-out is over. */
function isDisproved({ coverage, productProblem }: Case, { reason }: Lockout): boolean {
  if (coverage.problem) return false;
  return reason === "event_failed" || (reason === "paid_but_locked" && !productProblem);
}

const difference = (c: Case, kind: FindingKind): Case["productDifferences"][number] | undefined =>
  c.productDifferences.find((one) => one.kind === kind);

export const isBlocked = ({ sources }: Case): boolean =>
  sources.blocks.some(({ feature }) => feature === "all");

function lockedByApp(c: Case, known: Lockout | null): Experience | undefined {
  if (isBlocked(c)) return undefined;
  const due = planInWords(c.catalog, c.withoutOverrides);

  const unpaid = difference(c, "paid_but_locked");
  if (unpaid?.doubt && !known) return warning(`May be locked out of ${due} in your app.`);
  if (unpaid) return danger(`Locked out of ${due} in your app.`);
  if (difference(c, "override_not_applied")) {
    return danger("Still locked out: their unlock has not reached your app.");
  }

  const missing = missingUnits(c);
  if (missing) {
    const { given, bought, name } = missing;
    return danger(`Has only ${given} of their ${bought} ${name} in your app.`);
  }

  const denied = denyingGates(c).map(({ feature }) => feature);
  const gated = c.catalog.features.filter(({ key }) => denied.includes(key));
  if (gated.length > 0) return danger(`Locked out of ${namesOf(gated)} in your app.`);

  if (isDeniedGrace(c)) return warning(`Locked out of ${due} in your app while a payment is late.`);
  return unlocksInUse(c).some(({ reach }) => reach === "none")
    ? warning("May still be locked out: nothing shows that their unlock reaches your app.")
    : undefined;
}

function behindStripe(c: Case): Experience | undefined {
  if (isBlocked(c) || !isBehindStripe(c)) return undefined;

  const { catalog, recorded, actual, productAccess, productProblem } = c;
  const plan = planInWords(catalog, actual);
  const lacking = gains(c, recorded, actual).map(({ name }) => name);
  if (lacking.length === 0)
    return warning(`Has paid for ${plan}, and our record lacks the payment.`);

  // An app with a webhook handler of its own may have heard what we missed.
  if (productAccess?.isUnlocked) {
    const given = findPlan(catalog, productAccess.plan)?.name ?? "paid access";
    return warning(`Has ${given} in your app, but our record is behind Stripe.`);
  }
  const lost = recorded.plan === actual.plan ? `what they bought of ${andList(lacking)}` : plan;
  const opening = productProblem ? "May be locked out" : "Locked out";
  return danger(`${opening} of ${lost}: our record is behind Stripe.`);
}

function paidInVain(c: Case, cause: Diagnosis["cause"]): Experience | undefined {
  const hasNothing = !isAboveDefault(c.actual) && !c.productAccess?.isUnlocked;
  if (cause === "unmapped_price" && hasNothing) {
    return danger("May be locked out: their price is not in the catalogue.");
  }
  if (cause === "link_conflict" && lostConflict(c) && hasNothing) {
    return danger("May be locked out: their payment counts for another account.");
  }
  if (cause !== "paid_under_other_customer") return undefined;

  const plan = planInWords(c.catalog, payingElsewhere(c)?.access ?? c.actual);
  return c.isStranded
    ? danger(`Has ordered ${plan}, and no account in your app gets it.`)
    : danger(`May be locked out of ${plan}, which was ordered under the same address.`);
}

function moreThanIsDue(c: Case): Experience | undefined {
  const { catalog, recorded, actual, productAccess, questions } = c;
  const has = `${findPlan(catalog, productAccess?.plan ?? null)?.name ?? "paid access"} in your app`;

  if (productAccess?.isUnlocked && !c.outsideAccess) {
    if (isBlocked(c)) return warning(`Still has ${has}, although staff have blocked them.`);
    if (difference(c, "plan_mismatch")?.doubt) {
      return { tone: "info", text: "Has a plan in your app that the catalogue does not know." };
    }
    if (questions.some(({ kind }) => kind === "access_without_payment")) {
      return { tone: "info", text: `Has ${has}, in a way that Stripe does not explain.` };
    }
    if (difference(c, "access_without_payment")) {
      return warning(`Still has ${has}, although nothing pays for it.`);
    }
    // The app may know a price that our catalogue lacks, or be more patient with a late payment.
    if (!isAboveDefault(actual)) return { tone: "info", text: `Has ${has}.` };
  }

  const isAhead = accessDifferences(catalog, recorded, actual).some(
    ({ feature, direction }) =>
      direction === "lost" && recorded.features[feature]?.source !== "external",
  );
  return isAhead
    ? warning(`Is due ${planInWords(catalog, actual)} by now, and our record still gives more.`)
    : undefined;
}
