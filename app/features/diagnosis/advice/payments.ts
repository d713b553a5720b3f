import { planInWords } from "#app/core/catalog/catalog.ts";
import type { PaymentState } from "#app/core/stripe/payment.ts";
import { hasEnded, serviceEndOf } from "#app/core/stripe/subscription-state.ts";
import { andList, capitalised } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { hasWhatItAsksFor, isDeniedGrace, payingBeside, unlocksInUse } from "../complaint.ts";
import { describeBill } from "../evidence/stripe.ts";
import { explainingLapse, troubledBill } from "../lapse.ts";
import { type Billed, isClearing, isKept, isOverdue } from "../money/bills.ts";
import type { PlanOrder } from "../money/orders.ts";
import { isLockedNow, whatItNeeds } from "../reply/access.ts";
import { doNotPayAgain, received, WHAT_TO_SEND, whatHappenedTo } from "../reply/payments.ts";
import {
  amountOf,
  dated,
  describeAccess,
  invoiceName,
  namesOf,
  paragraph,
  paymentName,
  type Sentence,
} from "../words.ts";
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

const standing = (c: Case): string =>
  isDeniedGrace(c)
    ? "The product locks a late payer by a rule of its own."
    : `The account has ${describeAccess(c, c.actual)}.`;

/** Stripe goes by a subscription's latest invoice, so a newer draft would keep it unpaid. */
function unlocksOnceSettled(c: Case, billed: Billed): Sentence {
  const { offers, subscription } = billed;
  const isHeldByDraft =
    subscription?.status === "unpaid" && subscription.invoices[0]?.status === "draft";
  const isMissing = isLockedNow(c) || explainingLapse(c) !== undefined;
  const startsLater = billed.bill.lines.some(({ periodStart }) => (periodStart ?? "") > billed.now);
  if (offers.length === 0 || isHeldByDraft || startsLater || !isMissing) return null;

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

function stepInStripe(c: Case, billed: Billed): string {
  const { subscription, bill, now } = billed;
  if (subscription && hasEnded(subscription)) {
    const end = serviceEndOf(bill);
    return end && end > now
      ? `Stripe cannot restart a cancelled subscription. Create a new one there with a trial${dated(c, " until", end)}, or refund the payment.`
      : "The period that it paid for is over. In Stripe, refund or credit the days that they went without.";
  }
  return subscription?.invoices[0]?.status === "draft"
    ? "Stripe goes by the latest invoice, which is a draft. Finalise it there and collect it, or mark it uncollectible."
    : "In Stripe, open the subscription and settle its latest invoice, or replace the subscription.";
}

function paidNotApplied(c: Case): Advice {
  const { unapplied } = c.money;
  const billed =
    unapplied.find(({ orderId }) => orderId === explainingLapse(c)?.origin) ?? unapplied[0];
  if (!billed?.subscription) throw new Error("There is no unapplied payment to advise on.");

  const { endedAt, status } = billed.subscription;
  const isLocked = !hasWhatItAsksFor(c);
  const state = endedAt
    ? `the subscription had ended${dated(c, " on", endedAt)}`
    : `Stripe still holds the subscription ${status === "past_due" ? "overdue" : "unpaid"}`;

  return {
    tone: "danger",
    summary: `${capitalised(invoiceName(billed))} (${amountOf(billed)}) was paid${dated(c, " on", billed.bill.paidAt)}, but ${state}. ${standing(c)}`,
    fix: paragraph(stepInStripe(c, billed), isLocked && "Grant an unlock until then."),
    action: isLocked ? GRANT : null,
    happened: [
      received(c, billed),
      endedAt
        ? `Your subscription had already ended${dated(c, " on", endedAt)}, and the payment did not restart it.`
        : "Our billing system has not brought your subscription up to date with it.",
      "We are sorry about that.",
    ],
    next: [
      "That is ours to put right, so please do not pay that invoice again or start a new subscription.",
    ],
  };
}

function describeOrder(c: Case, { id, plan, status, createdAt }: PlanOrder): string {
  const paid = c.money.bills.find((one) => one.orderId === id && isKept(one));
  const payment = paid && `${amountOf(paid)}${dated(c, " on", paid.bill.paidAt)}`;
  if (!status) return `a purchase of ${plan.name}${payment ? ` (${payment})` : ""}`;
  return `a subscription to ${plan.name}${dated(c, " since", createdAt)}${payment ? ` (last paid: ${payment})` : ""}`;
}

function doubleBilled(c: Case): Advice {
  const other = payingBeside(c);
  if (c.money.duplicates.length === 0 && other) {
    return {
      title: "May be billed twice",
      tone: "warning",
      summary: `The account is paid for, and ${other.id}, which has the same e-mail address and no account, pays for ${planInWords(c.catalog, other.access)} too.`,
      fix: "Confirm that both are theirs. Then cancel and refund one in Stripe.",
      action: { type: "open_account", account: other.id },
      happened: [`Your account has ${planInWords(c.catalog, c.actual)}.`],
      next: [`If you have been charged twice, please send us ${WHAT_TO_SEND}, for each charge.`],
    };
  }

  const orders = andList(c.money.duplicates.map((order) => describeOrder(c, order)));
  return {
    tone: "danger",
    summary: `The account has ${orders}. It needs only one.`,
    fix: "Ask which they want to keep. Then cancel the other in Stripe, and refund it there.",
    action: null,
    happened: [`Your account has more than one order for a plan: ${orders}. It needs only one.`],
    next: ["Unless you meant to have more, please tell us which one you would like to keep."],
  };
}

function unexplainedPayment(c: Case): Advice {
  const [billed] = c.money.unexplained;
  const other = c.otherCustomers.find(({ hasPaid, accountId }) => hasPaid && !accountId);
  const description = billed?.purchase?.description;
  const found = billed
    ? `They made a ${paymentName(billed)}${dated(c, " on", billed.bill.paidAt)}${description ? ` ("${description}")` : ""}`
    : `${other?.id} has the same e-mail address and no account, and has made a payment`;

  return {
    tone: "info",
    summary: `${found}, which gives no plan or add-on now.`,
    fix: "Look at the payment in Stripe. If it was meant for a plan, grant an unlock and ask engineering to name its price in inspector.yaml.",
    action: GRANT,
    happened: [received(c, billed), billed && "It is not connected to a plan.", whatItNeeds(c)],
    next: [
      billed
        ? "If it was meant for a plan, please tell us which one."
        : `If you have paid for a plan, please send us ${WHAT_TO_SEND}.`,
      doNotPayAgain(c),
    ],
  };
}

/** Causes that lie in what became of a payment. */
export const PAYMENT_CAUSES = {
  payment_pending: unpaid,
  payment_failed: unpaid,
  invoice_overdue: unpaid,
  paid_not_applied: paidNotApplied,
  double_billed: doubleBilled,
  unexplained_payment: unexplainedPayment,
} satisfies Record<string, Adviser>;
