import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import { andList, plural } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { type Billed, isKept, isLate, isUnpaid } from "../money/bills.ts";
import { paidDaysInWords, paidDaysLost } from "../reply/access.ts";
import { describeBill } from "./stripe.ts";

/** Something that is wrong although it locks nothing, and so keeps a diagnosis from being green. */
export interface Concern {
  /** To follow "Has access, but". */
  title: string;
  summary: string;
  fix: string;
}

/** The most pressing first. */
export function concernsIn(c: Case): Concern[] {
  const { money, sources, linkConflicts, missingCustomers } = c;
  const about = (billed: Billed | undefined, title: string, fix: string): Concern[] =>
    billed ? [{ title, fix, summary: describeBill(c, billed) }] : [];
  const when = (holds: boolean, concern: Concern): Concern[] => (holds ? [concern] : []);

  const billsNothing = ({ status, items }: SubscriptionFacts): boolean =>
    status === "active" &&
    items.some(
      ({ price, quantity }) =>
        quantity === 0 &&
        !price.isMetered &&
        planOrAddonForPrice(c.catalog, price)?.type === "plan",
    );

  const running = money.bills.filter(({ subscription, orderId }) =>
    subscription
      ? !hasEnded(subscription)
      : sources.grants.some(({ origin }) => origin === orderId),
  );
  const isSinceLastPayment = (billed: Billed): boolean =>
    !running
      .slice(0, running.indexOf(billed))
      .some((one) => one.orderId === billed.orderId && isKept(one));
  const recent = running.filter(isSinceLastPayment);
  // Stripe voids the invoice of an upgrade that was dropped unpaid. The period itself is paid for.
  const voided = recent.filter(
    ({ state, bill }) => state === "void" && !bill.lines.some(({ isProration }) => isProration),
  );

  return [
    ...about(
      money.debts.find(isLate),
      "a payment is late",
      "Send them the reply, so that they can pay.",
    ),
    ...about(
      running.find((one) => isUnpaid(one) && money.replaced.includes(one.orderId)),
      "an old subscription is unpaid",
      "Do not ask them to pay it. In Stripe, cancel the old subscription and void its invoice.",
    ),
    ...about(
      money.bills.find((one) => one.purchase?.via === "invoice" && isUnpaid(one) && isLate(one)),
      "an invoice is unpaid",
      "It does not bear on their access. Follow it up from Stripe.",
    ),
    ...about(
      recent.find(({ state }) => state === "disputed" || state === "returned"),
      "a payment was taken back",
      "Look at the dispute in Stripe.",
    ),
    ...about(
      recent.find(({ state }) => state === "never_finalized"),
      "is not being billed",
      "In Stripe, correct what keeps the invoice from being finalised.",
    ),
    ...when(voided.length > 0, {
      title: "has not paid for it",
      summary: `The subscription runs, though ${plural(voided.length, "invoice")} went void since it was last paid.`,
      fix: "Look in Stripe at why it is not being collected.",
    }),
    ...when(c.facts.subscriptions.some(billsNothing), {
      title: "is not being billed",
      summary: "The subscription's plan has a quantity of 0.",
      fix: "Set its quantity in Stripe.",
    }),
    ...about(
      running.find((one) => money.unapplied.includes(one)),
      "a payment was not applied",
      "In Stripe, open the subscription and settle its latest invoice.",
    ),
    ...when(money.duplicates.length > 0, {
      title: "is billed twice",
      summary: `It pays for ${andList(money.duplicates.map(({ plan }) => plan.name))} at once.`,
      fix: "Ask which they want to keep. Then cancel the other in Stripe, and refund it there.",
    }),
    ...paidDaysLost(c).map((left) => ({
      title: "has paid for more",
      summary: `They have paid for ${paidDaysInWords(c, left)}.`,
      fix: "If they miss it, grant an unlock until then, or credit those days in Stripe.",
    })),
    ...when(linkConflicts.length > 0, {
      title: "another account claims its payment",
      summary: "Two sources name different accounts for one of its orders.",
      fix: "Find out which account the payment is for. Then remove the other one's link.",
    }),
    ...when(missingCustomers.length > 0, {
      title: "names a customer that Stripe lacks",
      summary: `This Stripe account does not have ${andList(missingCustomers)}.`,
      fix: "Ask engineering where that id came from.",
    }),
  ];
}
