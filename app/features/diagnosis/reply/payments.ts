// Sentences for the customer about their money. Each gives nothing unless its fact was checked.
import { isDebit } from "#app/core/stripe/payment.ts";
import { capitalised, plural } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { type Billed, hasFailed, isClearing, isKept } from "../money/bills.ts";
import type { Debt } from "../money/money.ts";
import {
  amountOf,
  dated,
  invoiceName,
  methodName,
  paragraph,
  paymentName,
  type Sentence,
  totalOwed,
} from "../words.ts";

/** Only these are told. Any other code may mean fraud, or a card that was lost or stolen. */
const DECLINE_REASONS = new Map([
  ["expired_card", "has expired"],
  ["insufficient_funds", "did not have enough funds"],
  ["card_velocity_exceeded", "has reached its spending limit"],
  ["withdrawal_count_limit_exceeded", "has reached its spending limit"],
  ["incorrect_cvc", "was given with the wrong security code"],
  ["invalid_cvc", "was given with the wrong security code"],
  ["incorrect_zip", "was given with the wrong postal code"],
  ["incorrect_number", "was given with the wrong number"],
  ["card_not_supported", "does not allow this kind of purchase"],
  ["currency_not_supported", "cannot pay in this currency"],
  ["processing_error", "met a processing error"],
  ["issuer_not_available", "could not be checked with its bank"],
  ["account_closed", "has been closed"],
  ["no_account", "could not be found"],
  ["incorrect_account_details", "was given with the wrong details"],
  ["debit_not_authorized", "has not authorised the debit"],
]);

const MAX_TOLD = 3;

function whyRefused({ method }: Billed, code: string | null | undefined): string | null {
  const reason = DECLINE_REASONS.get(code ?? "");
  return reason ? `: your ${methodName(method)} ${reason}` : null;
}

function declined(c: Case, billed: Billed): string {
  const { method, declineCode, bill } = billed;
  // A debit's attempt is dated when it began, which is days before it failed.
  const firstFailure = bill.attempts <= 1 ? bill.failedAt : null;
  const when = dated(c, " on", isDebit(method) ? firstFailure : bill.lastAttempt?.at);
  const unexplained = method ? `: your ${methodName(method)} was declined` : "";
  return `Your ${paymentName(billed)} did not go through${when}${whyRefused(billed, declineCode) ?? unexplained}.`;
}

/** What became of a bill that should have been paid. */
export function whatHappenedTo(c: Case, billed: Billed): Sentence {
  const { state, bill, method, now } = billed;
  const invoice = capitalised(invoiceName(billed));
  const due = dated(c, bill.dueAt && bill.dueAt <= now ? "was due on" : "is due on", bill.dueAt);
  const by = (lead: string): string => (method ? ` ${lead} your ${methodName(method)}` : "");

  if (hasFailed(billed)) return declined(c, billed);
  if (isClearing(billed)) {
    const since = dated(c, ", begun on", bill.lastAttempt?.at);
    return paragraph(
      `Your ${paymentName(billed)}${by("from")}${since && `${since},`} is still clearing.`,
      isDebit(method) && "A bank debit usually takes about a week.",
      "There is no need to pay it again.",
    );
  }

  switch (state) {
    case "needs_authentication":
      return `Your bank needs you to confirm your ${paymentName(billed)}${by("with")}.`;
    case "returned":
      return `Your bank returned your ${paymentName(billed)}${dated(c, ", made on", bill.paidAt)}${whyRefused(billed, bill.disputeReason) ?? ""}.`;
    case "partly_paid":
      return `${invoice} has been paid in part, and the remaining ${amountOf(billed)} ${due || "is still to pay"}.`;
    case "not_yet_due":
      return `${invoice} for ${amountOf(billed)} ${due}.`;
    case "overdue":
      return `${invoice} for ${amountOf(billed)} ${due}, and is still open.`;
    case "unpaid":
      return `${invoice} for ${amountOf(billed)} is still open.`;
    default:
      return null;
  }
}

function howToPay(c: Case, { link, state, bill, now }: Debt): Sentence {
  const isRetried = state === "declined" && (bill.nextAttemptAt ?? "") > now;
  const retry = isRetried && `It is due to be tried again${dated(c, " on", bill.nextAttemptAt)}.`;
  if (!link) {
    return paragraph(retry, "Unless you have paid it already, please reply for a new link to pay.");
  }
  return paragraph(
    retry,
    `You can ${state === "needs_authentication" ? "confirm" : "pay"} it here:\n${link}`,
  );
}

/** A paragraph for each bill that is to be paid or is clearing. */
export function openBills(c: Case): Sentence[] {
  const { debts, clearing } = c.money;
  return [
    debts.length > 1 &&
      `${plural(debts.length, "invoice")} are open, for ${totalOwed(debts)} in all.`,
    ...debts
      .slice(0, MAX_TOLD)
      .map((debt) => paragraph(whatHappenedTo(c, debt), howToPay(c, debt))),
    debts.length > MAX_TOLD && "Please reply if you would like the older ones sent again.",
    ...clearing.slice(0, MAX_TOLD).map((billed) => whatHappenedTo(c, billed)),
  ];
}

export const received = (c: Case, billed: Billed | undefined): Sentence =>
  billed &&
  isKept(billed) &&
  `We received your ${paymentName(billed)}${dated(c, " on", billed.bill.paidAt)}.`;

/** The latest payment for an order that gives access now. */
export function receivedForPlan(c: Case): Sentence {
  const gives = ({ orderId }: Billed): boolean =>
    c.sources.grants.some(({ origin, kind }) => origin === orderId && kind !== "grace");
  return received(c, c.money.bills.find(gives));
}

export const nothingMoreToPay = ({ money }: Case): Sentence =>
  money.isSettled && money.bills.some(isKept) && "There is nothing more to pay.";

export const noPaymentFound = ({ money }: Case): Sentence =>
  money.hasNoPayment && "We could not find a payment for this account.";

export const DO_NOT_PAY_AGAIN = "If you have paid, please do not pay again in the meantime.";

/** Beside a request to pay, this would confuse. */
export const doNotPayAgain = ({ money }: Case): Sentence =>
  money.debts.length === 0 && DO_NOT_PAY_AGAIN;

/** Search finds each of these. It also finds a card's last digits, but many customers share those. */
export const WHAT_TO_SEND =
  "the receipt number, the invoice number, or the e-mail address on the receipt";
