// Money that was paid and has gone back.
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import { invoicesFor } from "#app/core/entitlements/resolve/purchased-items.ts";
import type { Bill, InvoiceFacts, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import {
  isChargeback,
  isGivenBack,
  isOpenChargeback,
  isReturned,
} from "#app/core/stripe/payment.ts";
import { areRefunded, paymentsSince, timeFor } from "#app/core/stripe/subscription-state.ts";
import { oneTimeStake, totalOf } from "#app/features/findings/stake.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import { andList } from "#app/platform/lib/text.ts";
import { type Detection, type Detector, eachSubscription, type Review } from "./detector.ts";
import { isCurrent } from "./paying.ts";

/** Each item's name, and the payments for its present period. */
const paymentsByItem = (
  catalog: Catalog,
  subscription: SubscriptionFacts,
): { name: string; payments: InvoiceFacts[] }[] =>
  subscription.items.map(({ price, periodStart }) => {
    const offer = planOrAddonForPrice(catalog, price);
    const invoices = invoicesFor(catalog, subscription, { offer, priceId: price.id });
    return { name: offer?.name ?? price.id, payments: paymentsSince(invoices, periodStart) };
  });

const effectOf = (policy: string): string =>
  policy === "revoke" ? "Access is withheld." : "Access goes on.";

/** Only a refund that leaves access open costs more than was meant. */
const stakeInRefund = ({ policy }: Catalog, bills: Bill[]): Detection["stake"] =>
  policy.refund === "revoke" ? undefined : oneTimeStake("given_away", totalOf(bills));

const refundedPeriods = eachSubscription((subscription, { catalog }) => {
  const items = paymentsByItem(catalog, subscription).filter(({ payments }) =>
    areRefunded(payments),
  );
  if (items.length === 0) return null;

  const invoices = distinct(items.flatMap(({ payments }) => payments)).filter(isGivenBack);
  const names = andList(distinct(items.map(({ name }) => name)));
  return {
    summary: `The present period of ${names} was refunded in full, and the subscription still runs. ${effectOf(catalog.policy.refund)}`,
    stripe: { invoice: invoices[0]?.id ?? null, refund: "full" },
    stake: stakeInRefund(catalog, invoices),
  };
});

function describeChargeback(bill: Bill, what: string): string {
  if (isReturned(bill)) return `The bank returned the debit for ${what}`;
  return `A chargeback on ${what} ${bill.dispute === "lost" ? "was lost" : "is open"}`;
}

const disputedPeriods = eachSubscription((subscription, { catalog }) => {
  const invoices = distinct([
    ...paymentsByItem(catalog, subscription)
      .flatMap(({ payments }) => payments)
      .filter(({ dispute }) => isChargeback(dispute)),
    ...subscription.invoices.filter(({ dispute }) => isOpenChargeback(dispute)),
  ]);
  const [invoice] = invoices;
  if (!invoice) return null;

  return {
    summary: `${describeChargeback(invoice, `invoice ${invoice.number ?? invoice.id}`)}, and the subscription still runs.`,
    stripe: { invoice: invoice.id, dispute: invoice.dispute },
    stake: oneTimeStake("at_risk", totalOf(invoices)),
  };
});

/** A purchase never ends as a subscription does, so once policy has taken it, it is news only this long. */
const STILL_NEWS = 30 * DAY;

const newsUntil = ({ paidAt, createdAt }: Purchase): IsoTime =>
  later(paidAt ?? createdAt ?? new Date(0), STILL_NEWS).toISOString();

const stillMatters = ({ catalog, now }: Review, purchase: Purchase, policy: string): boolean =>
  isCurrent(catalog, purchase, now) &&
  (policy !== "revoke" || newsUntil(purchase) > timeFor(purchase, now).toISOString());

const nameOf = (catalog: Catalog, purchase: Purchase): string =>
  andList(distinct(itemsBought(catalog, purchase).map(({ offer }) => offer.name)));

const namedPurchases = ({ catalog, account }: Review): Purchase[] =>
  account.purchases.filter((one) => !one.subscriptionId && itemsBought(catalog, one).length > 0);

export const refunded: Detector = (review) => {
  const { catalog } = review;
  const purchases = namedPurchases(review)
    .filter((one) => isGivenBack(one) && stillMatters(review, one, catalog.policy.refund))
    .map((one) => ({
      subject: one.id,
      summary: `The purchase of ${nameOf(catalog, one)} was refunded in full. ${effectOf(catalog.policy.refund)}`,
      stripe: { purchase: one.id, refund: "full" },
      stake: stakeInRefund(catalog, [one]),
    }));
  return [...refundedPeriods(review), ...purchases];
};

export const disputed: Detector = (review) => {
  const { catalog } = review;
  const policy = catalog.policy.dispute;
  const purchases = namedPurchases(review)
    .filter(({ dispute }) => isChargeback(dispute))
    .filter((one) => isOpenChargeback(one.dispute) || stillMatters(review, one, policy))
    .map((one) => ({
      subject: one.id,
      summary: `${describeChargeback(one, `the purchase of ${nameOf(catalog, one)}`)}. ${effectOf(policy)}`,
      stripe: { purchase: one.id, dispute: one.dispute },
      stake: oneTimeStake("at_risk", totalOf([one])),
    }));
  return [...disputedPeriods(review), ...purchases];
};

/** The times at which a finding about this purchase may end with no event. */
export const purchaseDeadlines = (catalog: Catalog, purchase: Purchase): (IsoTime | null)[] =>
  isGivenBack(purchase) || isChargeback(purchase.dispute)
    ? itemsBought(catalog, purchase).flatMap(({ until }) => [until, newsUntil(purchase)])
    : [];
