// A subscription's status says one thing, and its invoices another.
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { paidThrough } from "#app/core/entitlements/resolve/paid-time.ts";
import { invoicesFor } from "#app/core/entitlements/resolve/purchased-items.ts";
import type { InvoiceFacts, ItemFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback, isOwed, paymentOf } from "#app/core/stripe/payment.ts";
import {
  hasEnded,
  serviceEndOf,
  timeFor,
  unappliedPayment,
} from "#app/core/stripe/subscription-state.ts";
import { amountIn, monthlyBill, sumOf } from "#app/features/findings/billed.ts";
import type { Doubt } from "#app/features/findings/finding.ts";
import {
  formatAmounts,
  monthlyStake,
  oneTimeStake,
  stakeIn,
  totalOf,
} from "#app/features/findings/stake.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { DAY, formatDay, type IsoTime, later, latest } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import { about, type Detector, eachSubscription, type Remark } from "./detector.ts";
import { isPaying } from "./paying.ts";

/** For this long after the time that it bought, a payment that bought nothing is still worth putting right. */
const STILL_OWED = 30 * DAY;

const nameOf = ({ number, id }: InvoiceFacts): string => number ?? id;

const timeToForget = (invoice: InvoiceFacts): IsoTime =>
  later(serviceEndOf(invoice) ?? invoice.paidAt ?? new Date(0), STILL_OWED).toISOString();

export const paidNotApplied: Detector = ({ account: { subscriptions }, now }) =>
  subscriptions.flatMap((one) => {
    const invoice = unappliedPayment(one);
    if (!invoice || isChargeback(invoice.dispute)) return [];

    // Many products move whoever has lapsed to a free subscription, which puts nothing right.
    const isReplaced = subscriptions.some(
      (other) =>
        (isPaying(other) || other.status === "trialing") &&
        (other.createdAt ?? "") > (one.createdAt ?? ""),
    );
    const isLongPast = hasEnded(one) && timeToForget(invoice) <= timeFor(one, now).toISOString();
    if (isReplaced || isLongPast) return [];

    return about(one, {
      summary: describeUnapplied(one, invoice),
      stripe: { invoice: invoice.id, paid: invoice.paidAt },
      stake: hasEnded(one)
        ? oneTimeStake("at_risk", totalOf([invoice]))
        : stakeIn("at_risk", { subscriptions: [one] }),
    });
  });

function describeUnapplied(subscription: SubscriptionFacts, invoice: InvoiceFacts): string {
  if (hasEnded(subscription)) {
    const until = formatDay(serviceEndOf(invoice) ?? timeToForget(invoice));
    return `Invoice ${nameOf(invoice)} was paid after the subscription was cancelled, which does not bring it back. In Stripe, start a new subscription that is free until ${until}, or refund the payment.`;
  }

  const draft = subscription.invoices.find(({ status }) => status === "draft");
  const step = draft
    ? `finalise the draft ${nameOf(draft)}, and then collect it or mark it uncollectible`
    : "have its next invoice paid, or replace it with a new subscription";
  return `Nothing is left to pay, but the subscription is still ${subscription.status}. In Stripe, ${step}.`;
}

export const activeButUnpaid = eachSubscription((subscription, { catalog, now }) => {
  if (subscription.status !== "active") return null;

  const at = timeFor(subscription, now).toISOString();
  // Stripe voids or holds back the invoices of a pause, so those say nothing more.
  if (subscription.pausedCollection)
    return overdue(subscription, at) ?? paused(catalog, subscription, at);
  return (
    overdue(subscription, at) ??
    neverFinalized(subscription, at) ??
    givenUp(catalog, subscription, at) ??
    atQuantityZero(catalog, subscription)
  );
});

function overdue({ invoices }: SubscriptionFacts, at: IsoTime): Remark {
  const newest = invoices.find(({ status }) => status !== "draft");
  const late = invoices.filter((invoice) => {
    const { state, owed } = paymentOf(invoice, at);
    if (owed === 0 || state === "in_flight") return false;
    if (invoice.status === "uncollectible") return true;
    // The status is about to follow the newest charge, or an upgrade is waiting for it.
    return invoice.dueAt ? invoice.dueAt <= at : invoice !== newest && invoice.attempts > 0;
  });
  const oldest = late.at(-1);
  if (!oldest) return null;

  const owed = sumOf(late.map((one) => amountIn(one.currency, paymentOf(one, at).owed)));
  return {
    summary: `The subscription is active, but ${formatAmounts(owed)} is overdue on ${plural(late.length, "invoice")}, starting with ${nameOf(oldest)}.`,
    stripe: { invoice: oldest.id, invoice_status: oldest.status },
    stake: oneTimeStake("at_risk", owed),
  };
}

function neverFinalized(subscription: SubscriptionFacts, at: IsoTime): Remark {
  const drafts = subscription.invoices.filter(
    (one) => paymentOf(one, at).state === "never_finalized",
  );
  const oldest = drafts.at(-1);
  if (!oldest) return null;

  return {
    summary: `The subscription is active, but Stripe could not finalise ${plural(drafts.length, "invoice")}, so nothing was charged. Open ${nameOf(oldest)} in Stripe to see why.`,
    stripe: { invoice: oldest.id, invoice_status: "draft" },
    stake: stakeIn("given_away", { subscriptions: [subscription] }),
  };
}

/** Invoices were voided or forgiven, and none has been paid since. One still on its way changes nothing. */
function givenUp(catalog: Catalog, subscription: SubscriptionFacts, at: IsoTime): Remark {
  const runFor = ({ price }: ItemFacts): InvoiceFacts[] => {
    const offer = planOrAddonForPrice(catalog, price);
    const own = invoicesFor(catalog, subscription, { offer, priceId: price.id });
    // A change of plan can issue a zero invoice, which pays for nothing.
    const lastPaid = own.findIndex(
      ({ status, total, reason }) =>
        status === "paid" && (total > 0 || reason !== "subscription_update"),
    );
    const since = lastPaid === -1 ? own : own.slice(0, lastPaid);
    return since
      .filter((one) => ["void", "forgiven"].includes(paymentOf(one, at).state))
      .filter((one) => !isDroppedUpgrade(subscription, one) && !isReissued(one, since));
  };

  const items = subscription.items.filter((item) => runFor(item).length > 0);
  const [newest, ...older] = distinct(items.flatMap(runFor));
  if (!newest) return null;

  const what =
    older.length > 0
      ? `${older.length + 1} invoices are void or written off`
      : `invoice ${nameOf(newest)} is ${newest.status}`;
  return {
    summary: `The subscription is active, but ${what}, and none has been paid since.`,
    stripe: { invoice: newest.id, invoice_status: newest.status },
    stake: monthlyStake("given_away", monthlyBill(subscription, items)),
  };
}

/** Stripe voids the invoice of an upgrade that it drops unpaid. */
const isDroppedUpgrade = ({ items }: SubscriptionFacts, { reason, lines }: InvoiceFacts): boolean =>
  reason === "subscription_update" &&
  !lines.some(
    (line) =>
      line.amount > 0 &&
      items.some(({ price, quantity }) => price.id === line.price?.id && quantity >= line.quantity),
  );

/** To correct an invoice, one voids it and issues another for the same period. */
const isReissued = (voided: InvoiceFacts, all: InvoiceFacts[]): boolean =>
  all.some((one) => isOwed(one) && serviceEndOf(one) === serviceEndOf(voided));

function atQuantityZero(catalog: Catalog, subscription: SubscriptionFacts): Remark {
  const plans = subscription.items.filter(
    ({ price }) => planOrAddonForPrice(catalog, price)?.type === "plan",
  );
  // Seats at 0 beside a base price are no fault, and a tier's flat fee is billed at any quantity.
  const billsNothing = ({ price, quantity }: ItemFacts): boolean =>
    quantity === 0 &&
    !price.isMetered &&
    price.unitAmount !== 0 &&
    !subscription.invoices[0]?.lines.some(
      (line) => line.price?.id === price.id && line.quantity === 0 && line.amount > 0,
    );
  if (plans.length === 0 || !plans.every(billsNothing)) return null;

  return {
    summary: "The subscription is active, but its plan is at quantity 0, which bills nothing.",
    stripe: { quantity: 0 },
  };
}

export const pauseDoubt: Doubt = {
  value: "Collection paused",
  edit: "If this is how the product pauses a subscription, set `policy.paused_collection: revoke`.",
};

const paidUntil = (catalog: Catalog, subscription: SubscriptionFacts): IsoTime | null =>
  latest(subscription.items.map((item) => paidThrough(catalog, subscription, item)));

/** Collection is paused, and the time that was paid for is over. */
export const isPausedUnpaid = (
  catalog: Catalog,
  subscription: SubscriptionFacts,
  at: IsoTime,
): boolean =>
  subscription.pausedCollection !== null && (paidUntil(catalog, subscription) ?? "") <= at;

function paused(catalog: Catalog, subscription: SubscriptionFacts, at: IsoTime): Remark {
  // Under `revoke` a pause gives nothing, and a row that stays open has a finding of its own.
  const givesAccess = catalog.policy.paused_collection !== "revoke";
  if (!givesAccess || !isPausedUnpaid(catalog, subscription, at)) return null;

  const resumesAt = subscription.pausedCollection?.resumesAt ?? null;
  const until = resumesAt ? `until ${formatDay(resumesAt)}` : "with no end";
  return {
    summary: `The subscription is active, but collection is paused ${until}, and no paid time is left.`,
    stripe: { collection: "paused", resumes: resumesAt },
    stake: stakeIn("given_away", { subscriptions: [subscription] }),
    // The product may lock a paused account by a rule of its own.
    ...(catalog.product && { doubt: pauseDoubt }),
  };
}

/** The times at which these findings may begin or end with no event. */
export function unpaidDeadlines(
  catalog: Catalog,
  subscription: SubscriptionFacts,
): (IsoTime | null)[] {
  const unapplied = hasEnded(subscription) && unappliedPayment(subscription);
  if (unapplied) return [timeToForget(unapplied)];
  if (subscription.status !== "active") return [];

  return [
    ...subscription.invoices.filter(isOwed).map(({ dueAt }) => dueAt),
    subscription.pausedCollection && paidUntil(catalog, subscription),
  ];
}
