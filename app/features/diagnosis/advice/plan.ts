import { planInWords } from "#app/core/catalog/catalog.ts";
import { limitMessage } from "#app/core/entitlements/messages.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { latest } from "#app/platform/lib/instants.ts";
import type { Case } from "../case.ts";
import {
  blockedFeatures,
  givesWhatIsAsked,
  hasArrived,
  reachedLimit,
  unlocksInUse,
} from "../complaint.ts";
import { concernsIn } from "../evidence/concerns.ts";
import { planEnd, TELL_US_MORE, whatIsAsked, whatItNeeds } from "../reply/access.ts";
import { noPaymentFound, received, WHAT_TO_SEND } from "../reply/payments.ts";
import { dated, describeAccess, namesOf } from "../words.ts";
import { type Advice, type Adviser, GRANT } from "./advice.ts";
import { cannotTellYet } from "./our-side.ts";

/** Differences in the product's row that lock nothing outright, and yet may be the complaint. */
const NOTICEABLE: FindingKind[] = ["plan_mismatch", "quantity_mismatch", "period_mismatch"];

function hasAccess(c: Case): Advice {
  const { actual, feature, coverage, productProblem, productDifferences } = c;
  const has = describeAccess(c, actual);
  const unlocks = unlocksInUse(c);
  const ours = productProblem ? "By our records, your account" : "Your account";
  // The reply tells of an unlock in a paragraph of its own, which knows whether it has arrived.
  const happened =
    unlocks.length > 0
      ? []
      : [`${ours} ${feature ? "includes" : "has"} ${whatIsAsked(c)}.`, planEnd(c)];

  // A repair writes the whole of Stripe's view, and would take away what came from elsewhere.
  const isStripesAlone = !c.outsideAccess && c.questions.length === 0;
  if (isStripesAlone && productDifferences.some(({ kind }) => NOTICEABLE.includes(kind))) {
    return {
      title: "Has access, but a detail differs",
      summary: `The account has ${has}, but a detail in your app's database differs from Stripe.`,
      fix: "If that is what they see, correct your app's database.",
      action: { type: "repair" },
      happened: [...happened, "One of its details is out of date on our side."],
      next: [TELL_US_MORE],
    };
  }

  const [concern] = concernsIn(c);
  if (concern) {
    return {
      title: `Has access, but ${concern.title}`,
      summary: `The account has ${has}. ${concern.summary}`,
      fix: concern.fix,
      action: null,
      happened,
      next: [TELL_US_MORE],
    };
  }

  const isAllRead =
    !productProblem && !coverage.isPartial && !coverage.unreadable.includes("Charges");
  const isSure = isAllRead && unlocks.every((one) => hasArrived(c, one));
  const what = feature ? `${feature.name} is available` : "Nothing in their plan is locked";
  return {
    tone: isSure ? "success" : "info",
    summary: `${what}${isSure ? "" : ", as far as could be checked"}. The account has ${has}.`,
    fix: "Ask which account they are signed in to, and what exactly they see.",
    action: null,
    happened,
    next: [
      isSure
        ? "If something looks locked, please sign out and in again. If that does not help, tell us which page it is and which address you sign in with."
        : TELL_US_MORE,
    ],
  };
}

function notInPlan(c: Case): Advice {
  const { catalog, actual, feature, facts } = c;
  const has = `The account has ${planInWords(catalog, actual)}`;

  // They may well have paid for it, so they must not be asked to upgrade.
  if (facts.subscriptions.some(({ status }) => !KNOWN_STATUSES.includes(status))) {
    return {
      summary: `${has}. Its subscription has a status that is new to us, and so gives nothing.`,
      fix: "Pass this to engineering. Grant an unlock meanwhile if they have paid.",
      action: GRANT,
      ...cannotTellYet(c),
    };
  }

  const left = c.money.paidDays.find(({ offer }) => givesWhatIsAsked(c, offer));
  return {
    summary: feature
      ? `${has}, which does not include ${feature.name}.`
      : `${has}, and nothing gives it more.`,
    fix: left
      ? `They have paid for it already. Grant an unlock${dated(c, " until", left.until)}, or credit those days in Stripe.`
      : "They need to upgrade. Grant an unlock if they should try it first.",
    action: GRANT,
    happened: [whatItNeeds(c)],
    next: [
      left
        ? "If you would like to use those days, please tell us."
        : "We would be glad to help you upgrade.",
    ],
  };
}

function limitReached(c: Case): Advice {
  const full = reachedLimit(c);
  if (!full) throw new Error("There is no limit that is reached to advise on.");

  const { feature, usage, limit, isFromCheck } = full;
  const used = `${formatCount(usage)} of ${formatCount(limit)}`;
  const state = usage < limit ? "had no room for what they last asked for" : "is at its limit";
  return {
    summary: `${feature.name} ${state}: ${formatCount(usage)} used of ${formatCount(limit)}.`,
    fix: "They need to upgrade or free some up. An unlock can raise the limit for a while.",
    action: GRANT,
    happened: [
      limitMessage(c.catalog, feature, limit, c.actual.plan),
      isFromCheck
        ? `When you last tried to add more, you were using ${used}.`
        : `You are using ${used}.`,
    ],
    next: [
      "You can free some up, or we would be glad to help you get more.",
      !c.feature && "If you meant something else, please tell us which page it is.",
    ],
  };
}

function startsLater(c: Case): Advice {
  const start = c.money.starts.find(({ offer }) => givesWhatIsAsked(c, offer));
  const paid = c.money.bills.find(({ offers }) => start && offers.includes(start.offer));
  return {
    tone: "info",
    summary: `${start?.offer.name} starts${dated(c, " on", start?.at)}. Until then the account has ${planInWords(c.catalog, c.actual)}.`,
    fix: "Move the start in Stripe if it should be sooner, or grant an unlock until then.",
    action: GRANT,
    happened: [
      received(c, paid),
      c.feature
        ? `${c.feature.name} comes with ${start?.offer.name}, which has not started yet.`
        : "Your plan has not started yet.",
    ],
    next: ["If you need it sooner, please tell us."],
  };
}

function neverPaid(c: Case): Advice {
  const where = c.hasEmail
    ? "for this account, nor one under its e-mail address"
    : "for this account, which has no e-mail address to search by";
  return {
    ...(!c.money.hasNoPayment && { title: "No plan found" }),
    summary: c.money.hasNoPayment
      ? `Stripe has no payment ${where}.`
      : "The account has no subscription. A payment cannot be ruled out, so do not say that there was none.",
    fix: "Ask for the receipt, then search for its number, or the address or card on it.",
    action: null,
    happened: [whatItNeeds(c), noPaymentFound(c)],
    next: [`If you have paid, please send us ${WHAT_TO_SEND}, so that we can trace it.`],
  };
}

function blocked(c: Case): Advice {
  const features = blockedFeatures(c);
  const isWhole = c.sources.blocks.some(({ feature }) => feature === "all");
  const what = isWhole ? "the account" : namesOf(features);
  const until = latest(features.map(({ key }) => c.actual.features[key]?.until ?? null));
  return {
    summary: `Staff have blocked ${what}${dated(c, " until", until)}. A block beats any payment.`,
    fix: "Read the reason on the block, and revoke it only if that no longer holds.",
    action: { type: "review_overrides" },
    happened: [
      `We have turned off access to ${isWhole ? "your account" : what} for the time being.`,
    ],
    next: ["If you think that is a mistake, please reply and tell us why."],
    isTerse: true,
  };
}

/** Causes for which everything works as it was meant to. */
export const PLAN_CAUSES = {
  has_access: hasAccess,
  not_in_plan: notInPlan,
  limit_reached: limitReached,
  starts_later: startsLater,
  never_paid: neverPaid,
  blocked,
} satisfies Record<string, Adviser>;
