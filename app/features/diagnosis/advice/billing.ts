import { planInWords } from "#app/core/catalog/catalog.ts";
import { type DenialReason, PRODUCT_ORIGIN } from "#app/core/entitlements/entitlement.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import { latest } from "#app/platform/lib/instants.ts";
import type { CaseFile } from "../case-file.ts";
import { dated } from "../words.ts";
import type { Adviser } from "./advice.ts";

/** The subscriptions that give nothing for this reason. */
const lapsed = (
  { sources, subscriptions }: CaseFile,
  reason: DenialReason,
): CaseFile["subscriptions"] =>
  subscriptions.filter(({ id }) =>
    sources.lapses.some((cause) => cause.reason === reason && cause.origin === id),
  );

/** Stripe's page for the unpaid invoice, unless paying it would bring no subscription back. */
function paymentLink(file: CaseFile, reason: DenialReason): string | undefined {
  return (
    lapsed(file, reason)
      .filter((subscription) => !hasEnded(subscription))
      .flatMap(({ invoices }) => invoices)
      .find(({ status, paymentUrl }) => status === "open" && paymentUrl)?.paymentUrl ?? undefined
  );
}

/** Causes that lie in the state of the customer's subscription. */
export const BILLING_CAUSES = {
  payment_pending: (file) => {
    const link = paymentLink(file, "payment_pending");
    return {
      summary: "A purchase has been started, and Stripe has not confirmed its payment.",
      fix: "Access starts by itself when the payment clears. Grant an unlock if they cannot wait.",
      action: { type: "grant" },
      reply:
        "Your payment has been started but has not been confirmed yet. Your plan starts as soon " +
        `as it is.${link ? ` If your bank asked you to approve it, you can do that here: ${link}` : ""}`,
    };
  },

  payment_failed: (file) => {
    const { catalog, actual } = file;
    const link = paymentLink(file, "payment_failed");
    const hasLapsedForGood = lapsed(file, "payment_failed").every(hasEnded);
    const remedy = hasLapsedForGood
      ? "The subscription has ended as a result. You can subscribe again at any time."
      : `Everything returns as soon as it is paid${link ? `, which you can do here: ${link}` : "."}`;
    const graceEnd = actual.source === "grace" ? dated(file, " until", actual.until) : "";

    return {
      summary: graceEnd
        ? `A payment failed. Grace keeps part of ${planInWords(catalog, actual)}${graceEnd}.`
        : `A payment failed, which leaves the account with ${planInWords(catalog, actual)}.`,
      fix: hasLapsedForGood
        ? "They need to subscribe again. Grant an unlock if they need time."
        : "Send them the reply, so that they can pay. Grant an unlock if they need time.",
      action: { type: "grant" },
      reply: `Your latest payment did not go through. ${remedy}`,
    };
  },

  trial_ended: (file) => {
    const inStripe = lapsed(file, "trial_ended").map(({ trialEnd }) => trialEnd);
    const inProduct = file.sources.lapses
      .filter(({ reason, origin }) => reason === "trial_ended" && origin === PRODUCT_ORIGIN)
      .map(({ from }) => from);
    const when = dated(file, " on", latest([...inStripe, ...inProduct]));
    // Of a trial that Stripe never saw, we cannot say that nothing was charged.
    const isStripes = inProduct.length === 0;
    return {
      summary: isStripes
        ? `The trial ended${when}, and no payment followed.`
        : `The trial that the product keeps ended${when}, and no subscription followed in Stripe.`,
      fix: "They need to subscribe. Grant an unlock to extend the trial.",
      action: { type: "grant" },
      reply: `Your trial ended${when}${isStripes ? ", and we have not charged you" : ""}. Subscribe at any time to carry on.`,
    };
  },

  canceled: (file) => {
    const ends = lapsed(file, "canceled").map(({ endedAt, cancelAt }) => endedAt ?? cancelAt);
    const when = dated(file, " on", latest(ends));
    return {
      summary: `The subscription ended${when}.`,
      fix: "They need to subscribe again. Grant an unlock if they need time.",
      action: { type: "grant" },
      reply: `Your subscription ended${when}. You can subscribe again at any time.`,
    };
  },

  paused: () => ({
    summary: "The subscription is paused.",
    fix: "Resume it in Stripe, or grant an unlock.",
    action: { type: "grant" },
    reply:
      "Your subscription is paused. Everything returns when it is resumed; tell us if you would like that now.",
  }),

  refunded: () => ({
    summary: "The payment for this period was refunded in full, and policy takes access away.",
    fix: "If the refund was goodwill, grant an unlock to the end of the period.",
    action: { type: "grant" },
    reply: "Your payment for this period was refunded, so the plan is off until your next payment.",
  }),

  disputed: () => ({
    summary: "The payment is disputed with their bank, which takes access away.",
    fix: "Access returns by itself if the dispute is withdrawn or won while the subscription lasts.",
    action: null,
    reply:
      "Your bank has told us that your payment is disputed, so your plan is on hold. If that was " +
      "not intended, please ask your bank to withdraw the dispute.",
  }),
} satisfies Record<string, Adviser>;
