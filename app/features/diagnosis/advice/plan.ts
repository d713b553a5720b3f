import { planInWords } from "#app/core/catalog/catalog.ts";
import { denialMessage, limitMessage } from "#app/core/entitlements/messages.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { latest } from "#app/platform/lib/instants.ts";
import type { CaseFile } from "../case-file.ts";
import { exhaustedLimit, featuresDeniedFor } from "../find-cause.ts";
import { dated, describeAccess, namesOf } from "../words.ts";
import type { Advice, Adviser } from "./advice.ts";
import { LOOKING_INTO_IT } from "./our-side.ts";

const whatItNeeds = ({ catalog, feature, actual }: CaseFile): string =>
  feature
    ? denialMessage(catalog, feature, { reason: "not_in_plan" }, actual.plan)
    : `Your account has ${planInWords(catalog, actual)}.`;

/** Differences in the product's row that lock nothing outright, and yet may be the complaint. */
const NOTICEABLE: FindingKind[] = ["plan_mismatch", "quantity_mismatch", "period_mismatch"];

function hasAccess(file: CaseFile): Advice {
  const { catalog, actual, feature, productProblem, productDifferences } = file;
  const has = describeAccess(file, actual);
  const named = feature?.name ?? planInWords(catalog, actual);

  // A repair writes the whole of Stripe's view, and would take away what came from elsewhere.
  const isStripesAlone = !file.outsideAccess && file.questions.length === 0;
  if (isStripesAlone && productDifferences?.some(({ kind }) => NOTICEABLE.includes(kind))) {
    return {
      summary: `The account has ${has}, but a detail in the product's database differs from Stripe.`,
      fix: "If that is what they see, correct the product's database.",
      action: { type: "repair" },
      reply:
        `Your account has ${named}. One of its details was out of date on our side, and we are ` +
        "correcting it. If something is still locked after that, tell us which page it is.",
    };
  }

  const what = feature ? `${feature.name} is available` : "Nothing in their plan is locked";
  const overdue =
    actual.source === "grace"
      ? ` Your latest payment did not go through, though: please pay it${dated(file, " by", actual.until)}.`
      : "";

  return {
    summary: `${what}${productProblem ? ", as far as could be checked" : ""}. The account has ${has}.`,
    fix: "Ask which account they are signed in to, and what exactly they see.",
    action: null,
    reply:
      `Your account has ${named}.${overdue} Please sign out and in again. If something is still ` +
      "locked, tell us which page it is and which address you sign in with.",
  };
}

function notInPlan(file: CaseFile): Advice {
  const { catalog, actual, feature, subscriptions } = file;
  const has = `The account has ${planInWords(catalog, actual)}`;

  // They may well have paid for it, so they must not be asked to upgrade.
  if (subscriptions.some(({ status }) => !KNOWN_STATUSES.includes(status))) {
    return {
      summary: `${has}. Its subscription has a status that is new to us, and so gives nothing.`,
      fix: "Pass this to engineering. Grant an unlock meanwhile if they have paid.",
      action: { type: "grant" },
      reply: LOOKING_INTO_IT,
    };
  }

  return {
    summary: feature
      ? `${has}, which does not include ${feature.name}.`
      : `${has}, and ${file.outsideAccess ? "nothing gives it" : "its subscription gives no"} more.`,
    fix: "They need to upgrade. Grant an unlock if they should try it first.",
    action: { type: "grant" },
    reply: `${whatItNeeds(file)} We would be glad to help you upgrade.`,
  };
}

/** Causes for which everything works as it was meant to. */
export const PLAN_CAUSES = {
  has_access: hasAccess,
  not_in_plan: notInPlan,

  blocked: (file) => {
    const blocked = featuresDeniedFor(file, "blocked");
    const isWhole = file.sources.blocks.some(({ feature }) => feature === "all");
    const what = isWhole ? "the account" : namesOf(blocked);
    const until = latest(blocked.map(({ key }) => file.actual.features[key]?.until ?? null));
    return {
      summary: `Staff have blocked ${what}${dated(file, " until", until)}. A block beats any payment.`,
      fix: "Read the reason on the block, and revoke it only if that no longer holds.",
      action: { type: "review_overrides" },
      reply: `Access to ${isWhole ? "your account" : what} is turned off at the moment. We are reviewing this, and will write to you again.`,
    };
  },

  override_expired: (file) => {
    const expiries = file.sources.lapses.filter(({ reason }) => reason === "override_expired");
    const when = dated(file, " on", latest(expiries.map(({ from }) => from)));
    return {
      summary: `A temporary unlock expired${when}, and no subscription has taken its place.`,
      fix: "They need to subscribe, or be granted a new unlock.",
      action: { type: "grant" },
      reply: `Your temporary access ended${when}. Subscribe at any time to carry on.`,
    };
  },

  limit_reached: (file) => {
    const { catalog, actual } = file;
    const full = exhaustedLimit(file);
    return {
      summary: `${full?.feature.name} is at its limit: ${full?.usage} used of ${full?.limit}.`,
      fix: "They need to upgrade or free some up. An unlock can raise the limit for a while.",
      action: { type: "grant" },
      reply: full
        ? limitMessage(catalog, full.feature, full.limit, actual.plan)
        : whatItNeeds(file),
    };
  },

  never_paid: (file) => ({
    summary: "Stripe has no subscription for this account, nor one under its e-mail address.",
    fix: "Ask for the receipt, then search for its invoice number or the address on it.",
    action: null,
    reply:
      `${whatItNeeds(file)} We could not find a payment for this account. If you have a receipt, ` +
      "please send us its number and we will trace it.",
  }),
} satisfies Record<string, Adviser>;
