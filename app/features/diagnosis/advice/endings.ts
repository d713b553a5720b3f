import { PRODUCT_ORIGIN } from "#app/core/entitlements/entitlement.ts";
import { isGivenBack, isOpenChargeback } from "#app/core/stripe/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { Case } from "../case.ts";
import { describeBill } from "../evidence/stripe.ts";
import { chargedBack, explainingLapse } from "../lapse.ts";
import { paidDaysInWords } from "../reply/access.ts";
import { dated, namesOf, paragraph, paymentName } from "../words.ts";
import { type Advice, type Adviser, GRANT } from "./advice.ts";

function canceled(c: Case): Advice {
  const ended = `subscription ended${dated(c, " on", explainingLapse(c)?.endedAt)}.`;
  const [left] = c.money.paidDays;

  return {
    summary: paragraph(`The ${ended}`, left && `They have paid for ${paidDaysInWords(c, left)}.`),
    fix: left
      ? `Grant an unlock${dated(c, " until", left.until)}, or refund those days in Stripe.`
      : "They need to subscribe again. Grant an unlock if they need time.",
    action: GRANT,
    happened: [`Your ${ended}`],
    next: [
      left
        ? "If you would like to use those days, please tell us."
        : "You can subscribe again at any time.",
    ],
  };
}

function trialEnded(c: Case): Advice {
  const lapse = explainingLapse(c);
  const when = dated(c, " on", lapse?.subscription?.trialEnd ?? lapse?.from);
  // Of a trial that Stripe never saw, we cannot say that nothing was charged.
  const isProducts = lapse?.origin === PRODUCT_ORIGIN;
  const isUncharged = !isProducts && c.money.hasNoPayment;

  return {
    summary: isProducts
      ? `The trial that your app keeps ended${when}, and no subscription followed in Stripe.`
      : `The trial ended${when}, and no paid period followed.`,
    fix: "They need to subscribe. Grant an unlock to extend the trial.",
    action: GRANT,
    happened: [`Your trial ended${when}${isUncharged ? ", and we have not charged you" : ""}.`],
    next: ["You can subscribe at any time to carry on."],
  };
}

function paused(c: Case): Advice {
  const resumes = dated(c, " until", explainingLapse(c)?.subscription?.pausedCollection?.resumesAt);
  return {
    summary: `The subscription is paused${resumes}.`,
    fix: "Resume it in Stripe, or grant an unlock.",
    action: GRANT,
    happened: [`Your subscription is paused${resumes}.`],
    next: ["Your plan returns when it is resumed. Please tell us if you would like that now."],
  };
}

function refunded(c: Case): Advice {
  const lapse = explainingLapse(c);
  const billed = lapse?.bills.find(({ bill }) => isGivenBack(bill));
  const how = billed?.state === "refunded" ? "refunded" : "credited back";
  const payment = billed
    ? `${paymentName(billed)}${dated(c, ", made on", billed.bill.paidAt)},`
    : "payment";

  return {
    summary: paragraph(
      billed && describeBill(c, billed),
      "Policy takes access away after a refund.",
    ),
    fix: "If the refund was goodwill, grant an unlock.",
    action: GRANT,
    happened: [
      `Your ${payment} was ${how} in full, so what it paid for is switched off.`,
      lapse?.subscription &&
        lapse.until &&
        `That lasts for the rest of this period, which ends${dated(c, " on", lapse.until)}.`,
    ],
    next: ["If you did not expect that, please tell us."],
  };
}

function disputed(c: Case): Advice {
  const lapse = explainingLapse(c);
  const billed = chargedBack(lapse);
  const isOpen = isOpenChargeback(billed?.bill.dispute ?? null);
  const subscription = lapse?.subscription;
  const ended =
    subscription &&
    hasEnded(subscription) &&
    `subscription ended${dated(c, " on", subscription.endedAt)} after a dispute.`;
  const payment = billed && `${paymentName(billed)}${dated(c, ", made on", billed.bill.paidAt)},`;
  const canReturn = isOpen && !ended;

  return {
    summary: paragraph(
      billed && describeBill(c, billed),
      ended ? `The ${ended}` : "Policy takes access away.",
    ),
    fix: canReturn
      ? "Access returns by itself if the dispute is withdrawn or won."
      : "Access returns only with a new payment.",
    action: null,
    happened: [
      payment &&
        `Your ${payment} ${isOpen ? "is disputed with your bank" : "was taken back by your bank after a dispute"}.`,
      ended ? `Your ${ended}` : `What it paid for is ${canReturn ? "on hold" : "switched off"}.`,
    ],
    next: [
      canReturn
        ? "If you did not mean to dispute it, please ask your bank to withdraw the dispute. Access returns once the bank has closed it that way."
        : "Please tell us if you would like to carry on with your plan.",
    ],
  };
}

function grantEnded(c: Case): Advice {
  const lapse = explainingLapse(c);
  const when = dated(c, " on", lapse?.from);
  if (!lapse?.purchase) {
    return {
      summary: `By your app's own date, the plan that they had from outside Stripe ended${when}.`,
      fix: "If they have renewed it elsewhere, your app has not recorded that: tell engineering, and grant an unlock meanwhile.",
      action: GRANT,
      happened: [`Our records show that your plan ended${when}.`],
      next: ["If you have renewed it since, please tell us where."],
    };
  }

  const { paidAt } = lapse.purchase;
  const bought = `${namesOf(lapse.bills[0]?.offers ?? []) || "access"}${dated(c, " on", paidAt)}`;
  return {
    title: "Purchase has run out",
    summary: `They bought ${bought} for a fixed time, which ended${when}.`,
    fix: "They need to buy again. Grant an unlock if they need time.",
    action: GRANT,
    happened: [`You bought ${bought} for a fixed time, which ended${when}.`],
    next: ["You can buy again at any time to carry on."],
  };
}

function overrideExpired(c: Case): Advice {
  const when = dated(c, " on", explainingLapse(c)?.from);
  return {
    summary: `A temporary unlock expired${when}, and nothing has taken its place.`,
    fix: "They need a plan that includes it, or a new unlock.",
    action: GRANT,
    happened: [`Your temporary access ended${when}.`],
    next: ["To carry on, you can choose a plan that includes it at any time."],
  };
}

/** Causes for which the account had access, and that is over or on hold. */
export const ENDINGS = {
  canceled,
  trial_ended: trialEnded,
  paused,
  refunded,
  disputed,
  grant_ended: grantEnded,
  override_expired: overrideExpired,
} satisfies Record<string, Adviser>;
