// What Stripe says, in sentences for staff.
import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isGivenBack, type PaymentState } from "#app/core/stripe/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import { andList, capitalised, plural } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { type Billed, billsOf, hasFailed, isClearing } from "../money/bills.ts";
import { paidDaysInWords } from "../reply/access.ts";
import {
  amountOf,
  dated,
  invoiceName,
  methodName,
  namesOf,
  type Sentence,
  totalOwed,
} from "../words.ts";

export const MAX_OF_A_KIND = 3;

const STATUS_WORDS = new Map([
  ["active", "is active"],
  ["trialing", "is on trial"],
  ["past_due", "is past due"],
  ["unpaid", "is marked unpaid"],
  ["paused", "is paused"],
  ["incomplete", "awaits its first payment"],
  ["incomplete_expired", "never got its first payment"],
  ["canceled", "has ended"],
]);

const PLAIN_FATES: Partial<Record<PaymentState, string>> = {
  paid_by_credit: "was paid from credit",
  carried_over: "was too little to charge, and is carried over to the next invoice",
  free: "needed no payment",
  needs_authentication: "waits for the customer to confirm it with their bank",
  draft: "has not been issued yet",
  never_finalized: "could not be finalised, so it was never sent or charged",
  forgiven: "was forgiven",
  void: "was voided",
  refunded: "was refunded in full",
  returned: "was returned by the bank",
};

function fateOf(c: Case, billed: Billed): string {
  const { state, bill, method, declineCode } = billed;
  if (hasFailed(billed)) {
    const tries = bill.attempts > 1 ? ` ${plural(bill.attempts, "time")}` : "";
    const details = [method && methodName(method), declineCode?.replaceAll("_", " ")].filter(
      Boolean,
    );
    const then =
      state === "void"
        ? ", and then voided"
        : dated(c, "; the next attempt is on", bill.nextAttemptAt);
    return `was declined${tries}${details.length > 0 ? ` (${details.join(": ")})` : ""}${then}`;
  }
  if (isClearing(billed)) return `is clearing${dated(c, " since", bill.lastAttempt?.at)}`;

  switch (state) {
    case "paid": {
      const back = isGivenBack(bill)
        ? ", and credited back"
        : bill.refund && ", and partly refunded";
      return `was paid${dated(c, " on", bill.paidAt)}${back ?? ""}`;
    }
    case "disputed":
      return bill.dispute === "lost" ? "was charged back" : "is disputed";
    case "partly_paid":
      return `is what remains after a part payment${dated(c, ", due on", bill.dueAt)}`;
    case "overdue":
      return `was due${dated(c, " on", bill.dueAt)}, and is unpaid`;
    case "not_yet_due":
      return `is due${dated(c, " on", bill.dueAt)}`;
    default:
      return PLAIN_FATES[state] ?? "is unpaid";
  }
}

/** It names the bank's own code for a decline, which the customer is not always told. */
export function describeBill(c: Case, billed: Billed): string {
  const { purchase, offers } = billed;
  const what = namesOf(offers) || (purchase?.description && `"${purchase.description}"`);
  const name = purchase && purchase.via !== "invoice" ? "a one-time payment" : invoiceName(billed);
  return `${capitalised(name)}${what ? ` for ${what}` : ""} (${amountOf(billed)}) ${fateOf(c, billed)}.`;
}

const stripeName = ({ coverage }: Case): string =>
  coverage.problem ? "Stripe, when last read" : "Stripe";

export function subscriptionEvidence(c: Case, subscription: SubscriptionFacts): string {
  const { status, items, endedAt, cancelAt } = subscription;
  const bought = items.map(
    ({ price }) => planOrAddonForPrice(c.catalog, price)?.name ?? `the unmapped price ${price.id}`,
  );
  const state = STATUS_WORDS.get(status) ?? `has the unknown status "${status}"`;
  const ending =
    dated(c, "ended on", endedAt) || `${state}${dated(c, ", set to end on", cancelAt)}`;
  return `${stripeName(c)}: the subscription to ${andList(bought)} ${ending}.`;
}

export function stripeEvidence(c: Case): Sentence[] {
  const { facts, customerIds, money } = c;
  const { subscriptions, purchases } = facts;
  if (customerIds.length === 0) return ["No Stripe customer is linked to this account."];

  // From the facts and not from `money`, which is empty when those are only the stored ones.
  const bills = billsOf(c.catalog, facts, c.now);
  const live = subscriptions.filter((one) => !hasEnded(one));
  const clockTime = [...subscriptions, ...purchases].find((one) => one.clockTime)?.clockTime;
  const owed = bills.filter((one) => one.owed > 0 && !isClearing(one));

  return [
    clockTime &&
      `This customer is on a test clock, so today is${dated(c, "", clockTime)} for them.`,
    subscriptions.length === 0 &&
      `${stripeName(c)}: there is no subscription under ${andList(customerIds.slice(0, MAX_OF_A_KIND))}.`,
    // Two subscriptions to one plan read alike, and would pass for one.
    live.length > 1 && `They have ${live.length} subscriptions running.`,
    ...(live.length > 0 ? live : subscriptions).slice(0, MAX_OF_A_KIND).flatMap((one) => {
      const latest = bills.find(({ bill }) => bill === one.invoices[0]);
      return [subscriptionEvidence(c, one), latest && describeBill(c, latest)];
    }),
    ...bills
      .filter(({ purchase }) => purchase)
      .slice(0, MAX_OF_A_KIND)
      .map((one) => describeBill(c, one)),
    owed.length > 1 && `${plural(owed.length, "bill")} are unpaid, for ${totalOwed(owed)} in all.`,
    ...money.paidDays.map((one) => `They have paid for ${paidDaysInWords(c, one)}.`),
    ...money.starts.map(({ offer, at }) => `${offer.name} starts${dated(c, " on", at)}.`),
  ];
}
