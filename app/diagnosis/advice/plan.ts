import { planInWords } from "#app/catalog/catalog.ts";
import { denialMessage, limitMessage } from "#app/entitlements/messages.ts";
import { formatDay, latest } from "#app/values/instants.ts";
import type { CaseFile } from "../case-file.ts";
import { describeAccess } from "../evidence.ts";
import { exhaustedLimit, featuresDeniedFor } from "../find-cause.ts";
import { type Adviser, namesOf } from "./advice.ts";

const whatItNeeds = ({ catalog, feature, actual }: CaseFile): string =>
  feature
    ? denialMessage(catalog, feature, "not_in_plan", actual.plan)
    : `Your account has ${planInWords(catalog, actual)}.`;

/** Causes for which everything works as it was meant to. */
export const PLAN_CAUSES = {
  has_access: ({ catalog, actual, feature, productProblem }) => {
    const overdue =
      actual.source === "grace" && actual.until
        ? ` Your latest payment did not go through, though: please pay it by ${formatDay(actual.until)}.`
        : "";
    const what = feature ? `${feature.name} is available` : "Nothing is locked";
    return {
      summary: `${what}${productProblem ? ", as far as could be checked" : ""}. The account has ${describeAccess(catalog, actual)}.`,
      fix: "Ask which account they are signed in to, and what exactly they see.",
      action: null,
      reply:
        `Your account has ${feature?.name ?? planInWords(catalog, actual)}.${overdue} Please sign out and ` +
        "in again. If something is still locked, tell us which page it is and which address you sign in with.",
    };
  },

  blocked: (file) => {
    const blocked = featuresDeniedFor(file, "blocked");
    const isWhole = file.sources.blocks.some(({ feature }) => feature === "all");
    const what = isWhole ? "the account" : namesOf(blocked);
    const until = latest(blocked.map(({ key }) => file.actual.features[key]?.until ?? null));
    return {
      summary: `Staff have blocked ${what}${until ? ` until ${formatDay(until)}` : ""}. A block beats any payment.`,
      fix: "Read the reason on the block, and revoke it only if that no longer holds.",
      action: { type: "review_overrides" },
      reply: `Access to ${isWhole ? "your account" : what} is turned off at the moment. We are reviewing this, and will write to you again.`,
    };
  },

  override_expired: ({ sources }) => {
    const expiries = sources.lapses.filter(({ reason }) => reason === "override_expired");
    const expiry = latest(expiries.map(({ from }) => from));
    const when = expiry ? ` on ${formatDay(expiry)}` : "";
    return {
      summary: `A temporary unlock expired${when}, and no subscription has taken its place.`,
      fix: "They need to subscribe, or be granted a new unlock.",
      action: { type: "grant" },
      reply: `Your temporary access ended${when}. Subscribe at any time to carry on.`,
    };
  },

  not_in_plan: (file) => ({
    summary: `The account has ${planInWords(file.catalog, file.actual)}${
      file.feature
        ? `, which does not include ${file.feature.name}`
        : ", and its subscription gives no more"
    }.`,
    fix: "They need to upgrade. Grant an unlock if they should try it first.",
    action: { type: "grant" },
    reply: `${whatItNeeds(file)} We would be glad to help you upgrade.`,
  }),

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
