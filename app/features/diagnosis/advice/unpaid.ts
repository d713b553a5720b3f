import type { PaymentState } from "#app/core/stripe/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { Case } from "../case.ts";
import { hasWhatItAsksFor, isDeniedGrace, isRetryRuleUnknown, unlocksInUse } from "../complaint.ts";
import { describeBill } from "../evidence/stripe.ts";
import { explainingLapse, troubledBill } from "../lapse.ts";
import { type Billed, isClearing, isOverdue } from "../money/bills.ts";
import { isLockedNow } from "../reply/access.ts";
import { whatHappenedTo } from "../reply/payments.ts";
import { dated, describeAccess, namesOf, paragraph, type Sentence } from "../words.ts";
import { type Advice, type Adviser, GRANT } from "./advice.ts";

const TITLES: Partial<Record<PaymentState, string>> = {
  in_flight: "Payment is clearing",
  needs_authentication: "Payment needs confirming",
  declined: "Payment failed",
  returned: "Payment returned by the bank",
  not_yet_due: "Invoice not paid yet",
  partly_paid: "Invoice partly paid",
  unpaid: "Invoice not paid yet",
};

const lockedMeanwhile = (c: Case): Sentence =>
  c.feature && isLockedNow(c) && `${c.feature.name} is waiting on a payment.`;

function standing(c: Case): string {
  if (isRetryRuleUnknown(c)) {
    const state = c.productAccess?.isUnlocked ? "open" : "locked";
    return paragraph(
      c.productAccess && `The account is ${state} in your app now.`,
      "We do not know what your app does while Stripe retries a payment.",
    );
  }
  return isDeniedGrace(c)
    ? "Your app locks a late payer by a rule of its own."
    : `The account has ${describeAccess(c, c.actual)}.`;
}

/** Stripe goes by a subscription's latest invoice, so a newer draft would keep it unpaid. */
function unlocksOnceSettled(c: Case, billed: Billed): Sentence {
  const { offers, subscription } = billed;
  const isHeldByDraft =
    subscription?.status === "unpaid" && subscription.invoices[0]?.status === "draft";
  const isMissing = isLockedNow(c) || (explainingLapse(c) !== undefined && !isRetryRuleUnknown(c));
  const startsLater = billed.bill.lines.some(({ periodStart }) => (periodStart ?? "") > billed.now);
  const isOver = subscription !== undefined && hasEnded(subscription);
  if (offers.length === 0 || isOver || isHeldByDraft || startsLater || !isMissing) return null;

  const { debts, clearing } = c.money;
  const alone = isClearing(billed) ? "the payment clears" : "it is paid";
  return `You get ${namesOf(offers)} as soon as ${debts.length + clearing.length > 1 ? "these are paid" : alone}.`;
}

function howToCollect(c: Case, billed: Billed): string {
  const debt = c.money.debts.find(({ bill }) => bill === billed.bill);
  if (!debt) return "Do not ask them to pay again.";
  return debt.link
    ? "Send them the reply, which has the link to pay."
    : "There is no link that is safe to send. Check the invoice in Stripe, and send it again from there.";
}

/** The three causes share their advice, which goes by what became of the money and not by their name. */
function unpaid(c: Case): Advice {
  const lapse = explainingLapse(c);
  const billed = troubledBill(c, lapse) ?? (lapse ? undefined : c.money.clearing[0]);
  const isOpen = [...c.money.debts, ...c.money.clearing].some(({ bill }) => bill === billed?.bill);
  const isUnlocked =
    unlocksInUse(c).length > 0 || (hasWhatItAsksFor(c) && !lapse && !isDeniedGrace(c));
  const title = billed && (isOverdue(billed) ? "Invoice overdue" : TITLES[billed.state]);

  if (billed && isOpen) {
    return {
      title: isClearing(billed) ? TITLES.in_flight : title,
      summary: `${describeBill(c, billed)} ${standing(c)}`,
      fix: paragraph(
        howToCollect(c, billed),
        !isUnlocked && "Grant an unlock if they cannot wait.",
      ),
      action: isUnlocked ? null : GRANT,
      happened: [lockedMeanwhile(c)],
      next: [unlocksOnceSettled(c, billed)],
    };
  }
  if (lapse?.origin === null) return CHECKOUT_BEGUN;

  const { subscription } = lapse ?? {};
  const neverBegan = subscription?.status === "incomplete_expired";
  const isOver = !lapse?.isRunning;
  const outcome =
    subscription &&
    hasEnded(subscription) &&
    (neverBegan
      ? "subscription never started, because its first payment was not completed."
      : `subscription ended${dated(c, " on", subscription.endedAt)}, because it had not been paid.`);
  const again = subscription ? "subscribe" : "buy it";

  return {
    title,
    summary: paragraph(billed && describeBill(c, billed), outcome && `The ${outcome}`, standing(c)),
    fix: isOver
      ? `Paying the old bill would bring nothing back, so they need to ${again} again. Grant an unlock if they need time.`
      : "There is no open invoice to pay. Look at the subscription in Stripe, and grant an unlock if they need time.",
    action: GRANT,
    happened: [
      (billed && whatHappenedTo(c, billed)) ?? (!outcome && "Your plan is waiting on a payment."),
      outcome && `Your ${outcome}`,
    ],
    next: [
      isOver
        ? `You can ${again} again at any time.`
        : "Please reply, so that we can arrange the payment with you.",
    ],
  };
}

const CHECKOUT_BEGUN: Advice = {
  title: "Checkout started",
  summary: "A checkout was started in the last hour, and Stripe has no order from it yet.",
  fix: "Ask whether they finished it. Access starts by itself once they have paid.",
  action: GRANT,
  happened: ["You started a checkout a short while ago, and it has not been confirmed to us yet."],
  next: ["If you finished it, please do not pay again: your plan starts once it is confirmed."],
};

/** Causes for which money is owed, or is on its way. */
export const UNPAID_CAUSES = {
  payment_pending: unpaid,
  payment_failed: unpaid,
  invoice_overdue: unpaid,
} satisfies Record<string, Adviser>;
