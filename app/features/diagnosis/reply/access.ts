// Sentences for the customer about what they have. Each gives nothing unless its fact was checked.
import { findPlanOrAddon, planInWords } from "#app/core/catalog/catalog.ts";
import { type Grant, holdsAt } from "#app/core/entitlements/entitlement.ts";
import { denialMessage } from "#app/core/entitlements/messages.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { earliest, type IsoTime } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import {
  hasArrived,
  hasWhatItAsksFor,
  isAboveDefault,
  isDeniedGrace,
  isRetryRuleUnknown,
  isWithheldByProduct,
  unlocksInUse,
} from "../complaint.ts";
import type { PaidDays } from "../money/orders.ts";
import { dated, namesOf, paragraph, type Sentence, untilExactly } from "../words.ts";

export const TELL_US_MORE =
  "If something is locked, please tell us which page it is and which address you sign in with.";

/** The feature that was named, or else the plan. */
export const whatIsAsked = ({ catalog, feature, actual }: Case): string =>
  feature?.name ?? planInWords(catalog, actual);

/** A product may give what our record does not, and the customer would then see that. */
const isOpenInProduct = ({ productAccess, actual }: Case): boolean =>
  productAccess?.isUnlocked === true && !isAboveDefault(actual);

export function isLockedNow(c: Case): boolean {
  if (isRetryRuleUnknown(c) && !c.productAccess) return false;
  return isDeniedGrace(c) || (!hasWhatItAsksFor(c) && !isOpenInProduct(c));
}

export function whatItNeeds(c: Case): Sentence {
  const { catalog, feature, actual } = c;
  if (isOpenInProduct(c)) return null;
  if (feature) return denialMessage(catalog, feature, { reason: "not_in_plan" }, actual.plan);
  return actual.plan ? `Your plan is ${planInWords(catalog, actual)}.` : "You have no plan.";
}

export function grantName({ catalog }: Case, { offer, gives }: Grant): string {
  const named = offer && findPlanOrAddon(catalog, offer);
  if (named) return named.name;

  const features = catalog.features.filter(({ key }) => Object.hasOwn(gives, key));
  const isLimit = features.some(({ type }) => type === "limit");
  return isLimit ? `a higher limit on ${namesOf(features)}` : namesOf(features);
}

export const unlocks = (c: Case): Sentence =>
  paragraph(
    ...unlocksInUse(c).map((unlock) => {
      const what = `${grantName(c, unlock)}${untilExactly(c, unlock.until)}`;
      if (hasArrived(c, unlock)) return `We have given you temporary access to ${what}.`;

      const doubt = isWithheldByProduct(c)
        ? "it has not reached your account yet"
        : "cannot yet confirm that it has reached your account";
      return `We have approved temporary access to ${what}, but ${doubt}.`;
    }),
  );

export function grace(c: Case): Sentence {
  const { catalog, sources, money } = c;
  // After a failed upgrade the old plan is paid for, and the end of grace takes nothing.
  const isOutlasted = ({ offer, until }: Grant): boolean =>
    sources.grants.some(
      (paid) =>
        paid.kind === offer?.type &&
        paid.offer?.key === offer.key &&
        (!paid.until || (until !== null && paid.until >= until)),
    );
  const grants = sources.grants
    .filter(
      ({ kind, origin }) =>
        kind === "grace" && money.debts.some(({ orderId }) => orderId === origin),
    )
    .filter((grant) => !isOutlasted(grant));
  const [first] = grants;
  if (!first || isDeniedGrace(c) || isRetryRuleUnknown(c)) return null;

  const { keep } = catalog.policy.grace;
  const kept = catalog.features.filter(({ key }) =>
    grants.some(({ gives }) => Object.hasOwn(gives, key)),
  );
  if (kept.length === 0) return null;

  const what = keep ? namesOf(kept) : namesOf(grants.map((one) => ({ name: grantName(c, one) })));
  const end = untilExactly(c, earliest(grants.map(({ until }) => until)));
  const verb = isWithheldByProduct(c) ? "are entitled to keep" : "keep";
  return end
    ? `You ${verb} ${what}${end}, so please pay before then.`
    : `You ${verb} ${what} for now.`;
}

export const paidDaysInWords = (c: Case, { offer, days, until }: PaidDays): string =>
  `${offer.name}${dated(c, " until", until)}, which leaves ${plural(days, "paid day")}`;

/** Paid time on something that the account does not have now, even by an unlock. */
export const paidDaysLost = ({ money, sources }: Case): PaidDays[] =>
  money.paidDays.filter(({ offer }) => !sources.grants.some((one) => one.offer?.key === offer.key));

export function paidDays(c: Case): Sentence {
  const isKept = c.catalog.policy.paid_time === "keep";
  // Paid time on a plan that another order gives is no loss that they would notice.
  const isHeld = ({ offer }: PaidDays): boolean =>
    !isKept &&
    c.sources.grants.some((one) => one.kind === offer.type && one.offer?.key === offer.key);

  const left = c.money.paidDays.filter((one) => !isHeld(one));
  return paragraph(...left.map((one) => `You have paid for ${paidDaysInWords(c, one)}.`));
}

export const starts = (c: Case): Sentence =>
  paragraph(
    ...c.money.starts.map(({ offer, at }) => `${offer.name} starts${dated(c, " on", at)}.`),
  );

/**
 * When the order behind the account's plan is set to stop giving it. That is not `actual.until`,
 * which also marks the start of a higher plan, an unlock or a block.
 */
export function planEnd(c: Case): Sentence {
  const { actual, facts, sources, money } = c;
  const [grant] = sources.grants
    .filter(({ kind, offer }) => kind === actual.source && offer?.key === actual.plan)
    .sort(descending(({ until }) => until ?? "~"));
  const subscription = facts.subscriptions.find(({ id }) => id === grant?.origin);

  if (grant?.kind === "trial") {
    // Stripe's own date, since our record adds some leeway to it.
    return (
      grant.until && `Your trial ends${dated(c, " on", subscription?.trialEnd ?? grant.until)}.`
    );
  }
  if (grant?.kind !== "plan" || money.paidDays.length > 0) return null;

  if (!subscription) {
    const end = endOfPurchases(c, grant);
    if (end) return `Your purchase lasts${dated(c, " until", end)}.`;
    return !facts.purchases.some(({ clockTime }) => clockTime) && "Your purchase has no end date.";
  }
  const { cancelAt } = subscription;
  return (
    cancelAt &&
    !hasEnded(subscription) &&
    `Your subscription is set to end${dated(c, " on", cancelAt)}.`
  );
}

/** The next period may have been bought already. */
function endOfPurchases(c: Case, { offer, until }: Grant): IsoTime | null {
  const next = c.sold.find(
    (one) =>
      until &&
      holdsAt(one, until) &&
      one.offer?.key === offer?.key &&
      c.facts.purchases.some(({ id }) => id === one.origin),
  );
  return next ? endOfPurchases(c, next) : until;
}
