import { planInWords } from "#app/core/catalog/catalog.ts";
import { hasEnded, serviceEndOf } from "#app/core/stripe/subscription-state.ts";
import { andList, capitalised } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { hasWhatItAsksFor, payingBeside } from "../complaint.ts";
import { explainingLapse } from "../lapse.ts";
import { type Billed, isKept } from "../money/bills.ts";
import type { PlanOrder } from "../money/orders.ts";
import { whatItNeeds } from "../reply/access.ts";
import { received, WHAT_TO_SEND } from "../reply/payments.ts";
import { amountOf, dated, describeAccess, invoiceName, paragraph, paymentName } from "../words.ts";
import { type Advice, type Adviser, GRANT } from "./advice.ts";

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
    summary: `${capitalised(invoiceName(billed))} (${amountOf(billed)}) was paid${dated(c, " on", billed.bill.paidAt)}, but ${state}. The account has ${describeAccess(c, c.actual)}.`,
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
  const payment =
    paid &&
    `${amountOf(paid)}${dated(c, " on", paid.bill.paidAt)}${paid.bill.number ? `, ${invoiceName(paid)}` : ""}`;
  if (!status) return `a purchase of ${plan.name}${payment ? ` (${payment})` : ""}`;
  return `a subscription to ${plan.name}${dated(c, " since", createdAt)}${payment ? ` (last paid: ${payment})` : ""}`;
}

function doubleBilled(c: Case): Advice {
  const other = payingBeside(c);
  if (c.money.duplicates.length === 0 && other) {
    return {
      title: "May be billed twice",
      tone: "warning",
      summary: `The account has a plan through Stripe, and ${other.id}, which has the same e-mail address and no account, pays for ${planInWords(c.catalog, other.access)} too.`,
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
    next: [
      new Set(c.money.duplicates.map(({ plan }) => plan)).size > 1
        ? "Unless you meant to have more, please tell us which one you would like to keep."
        : "Please confirm that you meant to have only one, so that we can put this right.",
    ],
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
        ? "If it was meant for a plan, please tell us which one, and do not pay for it again."
        : `If you have paid for a plan, please send us ${WHAT_TO_SEND}.`,
    ],
  };
}

/** Causes for which money came, and did not do what they expected. */
export const PAID_CAUSES = {
  paid_not_applied: paidNotApplied,
  double_billed: doubleBilled,
  unexplained_payment: unexplainedPayment,
} satisfies Record<string, Adviser>;
