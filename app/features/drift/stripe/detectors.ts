import { describeConflict } from "#app/core/accounts/link/conflicts.ts";
import { isIgnoredPrice } from "#app/core/accounts/link/rules.ts";
import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { monthlyBill } from "#app/features/findings/billed.ts";
import type { FindingKind, Observation } from "#app/features/findings/finding.ts";
import { monthlyStake, stakeIn } from "#app/features/findings/stake.ts";
import { earliest, formatDay, type IsoTime } from "#app/platform/lib/instants.ts";
import { andList } from "#app/platform/lib/text.ts";
import { withMappingDoubt } from "../mapping-doubt.ts";
import { type Detector, eachSubscription, type Review } from "./detector.ts";
import { doubleBilling, isFree, paidOrders } from "./paying.ts";
import { disputed, purchaseDeadlines, refunded } from "./reversals.ts";
import { activeButUnpaid, paidNotApplied, unpaidDeadlines } from "./unpaid.ts";

const idsOf = (orders: { id: string }[]): string => orders.map(({ id }) => id).join(", ");

/** A one-time price that the catalogue lacks is no fault: most are fees and credit packs. */
const unmappedPrice = eachSubscription((subscription, { catalog }) => {
  const items = subscription.items.filter(
    ({ price }) => !planOrAddonForPrice(catalog, price) && !isIgnoredPrice(catalog.accounts, price),
  );
  if (items.length === 0 || catalog.plans.length === 0) return null;

  const prices = items.map(({ price }) => price);
  return {
    summary: `No plan or add-on in the catalogue names ${andList(prices.map(({ id }) => id))}.`,
    stripe: { price: idsOf(prices), product: prices.map(({ product }) => product).join(", ") },
    stake: monthlyStake("at_risk", monthlyBill(subscription, items)),
  };
});

const unknownStatus = eachSubscription((subscription) =>
  KNOWN_STATUSES.includes(subscription.status)
    ? null
    : {
        summary: `The subscription's status, "${subscription.status}", is new to us, so it gives nothing.`,
        stripe: {},
        stake: stakeIn("at_risk", { subscriptions: [subscription] }),
      },
);

const unlinkedCustomer: Detector = ({ catalog, account, now }) => {
  const { unlinked } = account;
  const paid = paidOrders(catalog, account, now);
  const orders = [...paid.subscriptions, ...paid.purchases];
  if (!unlinked || orders.length === 0 || catalog.plans.length === 0) return [];

  const pays = paid.subscriptions.length > 0 ? "pays" : "has paid";
  return [
    {
      subject: "",
      summary: `This customer ${pays}, and nothing links it to an account in the product.`,
      stripe: { customer: unlinked.id, email: unlinked.email, subscriptions: idsOf(orders) },
      stake: stakeIn("at_risk", paid),
    },
  ];
};

const linkConflict: Detector = ({ account }) =>
  account.lost.map(({ conflict, ...orders }) => ({
    subject: `${conflict.customerId} ${conflict.winner.accountId}`,
    summary: describeConflict(conflict),
    stripe: {
      customer: conflict.customerId,
      subscriptions: conflict.subscriptionIds.join(", "),
      other_account: conflict.winner.accountId,
    },
    stake: stakeIn("at_risk", {
      subscriptions: orders.subscriptions,
      purchases: orders.purchases.filter(({ subscriptionId }) => !subscriptionId),
    }),
  }));

const duplicateSubscription: Detector = ({ catalog, account }) => {
  const twice = doubleBilling(catalog, account);
  if (!twice) return [];

  const { billed, needless, owned } = twice;
  const renewing = billed.filter(({ order }) => !("via" in order));
  const plans = (renewing.length > 0 ? renewing : billed).map(({ plan }) => plan.name);

  function summary(): string {
    if (renewing.length === 0) return `${plans[0]} was bought for good ${billed.length} times.`;
    return owned
      ? `The customer is still billed for ${andList(plans)}, and has bought as much for good.`
      : `${billed.length} subscriptions are being billed for a plan: ${andList(plans)}.`;
  }

  return [
    {
      subject: "",
      summary: summary(),
      stripe: {
        ...(renewing.length > 0 && { subscriptions: idsOf(renewing.map(({ order }) => order)) }),
        plans: plans.join(", "),
        ...(owned && { purchase: idsOf([owned, ...needless.purchases]) }),
      },
      stake: stakeIn("over_billed", needless),
    },
  ];
};

const repeatTrial = eachSubscription(({ id, status }, { account }) => {
  const earlier = account.earlierTrials.get(id);
  if (!earlier || status !== "trialing") return null;

  return {
    summary: `The same ${earlier.sharedBy} began another trial on ${formatDay(earlier.startedAt)}.`,
    stripe: { earlier_trial: earlier.subscriptionId, earlier_account: earlier.accountId },
  };
});

const DETECTORS = {
  paid_not_applied: paidNotApplied,
  unmapped_price: unmappedPrice,
  unknown_status: unknownStatus,
  unlinked_customer: unlinkedCustomer,
  link_conflict: linkConflict,
  duplicate_subscription: duplicateSubscription,
  refunded,
  disputed,
  active_but_unpaid: activeButUnpaid,
  repeat_trial: repeatTrial,
} satisfies Partial<Record<FindingKind, Detector>>;

/** The findings that Stripe's facts show with no need of the product's database. */
export const STRIPE_KINDS = Object.keys(DETECTORS) as (keyof typeof DETECTORS)[];

export function detectInStripe(review: Review): Observation[] {
  const { id: accountId, isPlaceholder, record } = review.account;
  const subscriptions = review.account.subscriptions.filter(
    (one) => !(isPlaceholder && isFree(one)),
  );
  const account = { ...review.account, subscriptions };

  return STRIPE_KINDS.flatMap((kind) =>
    DETECTORS[kind]({ ...review, account }).map(({ stripe, ...detection }) =>
      withMappingDoubt(review.catalog, {
        ...detection,
        accountId,
        kind,
        values: { stripe, record },
      }),
    ),
  );
}

/** When time alone may next change what is detected. A test clock sends an event when it moves. */
export function nextDeadline({ catalog, account, now }: Review): IsoTime | null {
  const isInRealTime = ({ clockTime }: { clockTime?: IsoTime }): boolean => !clockTime;
  const times = [
    ...account.subscriptions.filter(isInRealTime).flatMap((one) => unpaidDeadlines(catalog, one)),
    ...account.purchases.filter(isInRealTime).flatMap((one) => purchaseDeadlines(catalog, one)),
  ];
  return earliest(times.filter((time) => time !== null && time > now.toISOString()));
}
