import { type Contest, describeConflict } from "#app/core/accounts/link/conflicts.ts";
import { isIgnoredPrice } from "#app/core/accounts/link/rules.ts";
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { CustomerFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback, isOpenChargeback } from "#app/core/stripe/payment.ts";
import {
  areRefunded,
  hasEnded,
  KNOWN_STATUSES,
  monthlyRevenue,
  presentPayments,
} from "#app/core/stripe/subscription-state.ts";
import type { ComparedValues, FindingKind, Observation } from "#app/features/findings/finding.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import { andList } from "#app/platform/lib/text.ts";

export interface EarlierTrial {
  subscriptionId: string;
  accountId: string | null;
  sharedBy: string;
  startedAt: Date;
}

/** What is stored about one account. */
export interface ReviewedAccount {
  id: string;
  subscriptions: SubscriptionFacts[];
  /** The customer that this account stands in for, once it has had time to be linked. */
  unlinked: CustomerFacts | null;
  /** It is a customer's placeholder, and no account of the product's. */
  isPlaceholder: boolean;
  /** The conflicts that it has lost. */
  lost: Contest[];
  /** By the id of each running trial that has one. */
  earlierTrials: ReadonlyMap<string, EarlierTrial>;
  /** Undefined if no customer is linked to it. */
  record: { plan: string | null; source: string | null } | undefined;
}

interface Detection {
  subject: string;
  summary: string;
  stripe: NonNullable<ComparedValues["stripe"]>;
  atStake: SubscriptionFacts[];
}

/** Sees only subscriptions that have not ended: an ended one gives nothing and bills nothing. */
type Detector = (account: ReviewedAccount, catalog: Catalog) => Detection[];

type Remark = Pick<Detection, "summary" | "stripe"> | null;

const eachSubscription =
  (
    detect: (one: SubscriptionFacts, catalog: Catalog, account: ReviewedAccount) => Remark,
  ): Detector =>
  (account, catalog) =>
    account.subscriptions.flatMap((one) => {
      const found = detect(one, catalog, account);
      if (!found) return [];

      const stripe = { subscription: one.id, status: one.status, ...found.stripe };
      return [{ subject: one.id, summary: found.summary, stripe, atStake: [one] }];
    });

const isBilled = ({ status }: SubscriptionFacts): boolean =>
  status === "active" || status === "past_due";

/** A tiered price has no amount of its own, and is not free. */
export const isFree = ({ items }: SubscriptionFacts): boolean =>
  items.every(({ price }) => price.unitAmount === 0);

export const isPaying = (subscription: SubscriptionFacts): boolean =>
  isBilled(subscription) && !isFree(subscription);

const unmappedPrice = eachSubscription(({ items }, catalog) => {
  const prices = items
    .map(({ price }) => price)
    .filter(
      (price) => !planOrAddonForPrice(catalog, price) && !isIgnoredPrice(catalog.accounts, price),
    );
  if (prices.length === 0 || catalog.plans.length === 0) return null;

  const ids = prices.map(({ id }) => id);
  return {
    summary: `No plan or add-on in the catalogue names ${andList(ids)}.`,
    stripe: { price: ids.join(", "), product: prices.map(({ product }) => product).join(", ") },
  };
});

const unknownStatus = eachSubscription(({ status }) =>
  KNOWN_STATUSES.includes(status)
    ? null
    : {
        summary: `The subscription's status, "${status}", is new to us, so it gives nothing.`,
        stripe: {},
      },
);

const unlinkedCustomer: Detector = ({ unlinked, subscriptions }, catalog) => {
  const atStake = subscriptions.filter(isPaying);
  if (!unlinked || atStake.length === 0 || catalog.plans.length === 0) return [];

  const summary = "This customer pays, and nothing links it to an account in the product.";
  const ids = atStake.map(({ id }) => id).join(", ");
  const stripe = { customer: unlinked.id, email: unlinked.email, subscriptions: ids };
  return [{ subject: "", summary, stripe, atStake }];
};

const linkConflict: Detector = ({ lost }) =>
  lost.map(({ conflict, subscriptions }) => ({
    subject: `${conflict.customerId} ${conflict.winner.accountId}`,
    summary: describeConflict(conflict),
    stripe: {
      customer: conflict.customerId,
      subscriptions: conflict.subscriptionIds.join(", "),
      other_account: conflict.winner.accountId,
    },
    atStake: subscriptions,
  }));

const duplicateSubscription: Detector = ({ subscriptions }, catalog) => {
  // One that is set to end is a change of plan under way, and one of add-ons alone is no second plan.
  const held = subscriptions.flatMap((subscription) => {
    const offers = subscription.items.map(({ price }) => planOrAddonForPrice(catalog, price));
    const plan = offers.find((offer) => offer?.type === "plan");
    return plan && isPaying(subscription) && !subscription.cancelAt ? [{ subscription, plan }] : [];
  });
  if (held.length < 2) return [];

  const plans = held.map(({ plan }) => plan.name);
  const billed = held.map(({ subscription }) => subscription);
  return [
    {
      subject: "",
      summary: `${held.length} subscriptions are being billed for a plan: ${andList(plans)}.`,
      stripe: { subscriptions: billed.map(({ id }) => id).join(", "), plans: plans.join(", ") },
      // All but the oldest.
      atStake: billed.toSorted(ascending(({ createdAt }) => createdAt ?? "")).slice(1),
    },
  ];
};

const refunded = eachSubscription((subscription, { policy }) => {
  if (!areRefunded(presentPayments(subscription))) return null;

  const effect = policy.refund === "revoke" ? "Access is withheld" : "Access goes on";
  return {
    summary: `The present period was refunded in full, and the subscription still runs. ${effect}.`,
    stripe: { invoice: presentPayments(subscription)[0]?.id ?? null, refund: "full" },
  };
});

const disputed = eachSubscription((subscription) => {
  const invoice =
    presentPayments(subscription).find(({ dispute }) => isChargeback(dispute)) ??
    subscription.invoices.find(({ dispute }) => isOpenChargeback(dispute));
  if (!invoice) return null;

  const state = invoice.dispute === "lost" ? "was lost" : "is open";
  return {
    summary: `A chargeback on invoice ${invoice.number ?? invoice.id} ${state}, and the subscription still runs.`,
    stripe: { invoice: invoice.id, dispute: invoice.dispute },
  };
});

const activeButUnpaid = eachSubscription((subscription): Remark => {
  const {
    status,
    pausedCollection,
    invoices: [invoice],
  } = subscription;
  if (status !== "active") return null;

  if (pausedCollection) {
    const { resumesAt } = pausedCollection;
    const until = resumesAt ? `until ${formatDay(resumesAt)}` : "with no end";
    return {
      summary: `The subscription is active, but collection is paused ${until}.`,
      stripe: { collection: "paused", resumes: resumesAt },
    };
  }

  if (invoice?.status !== "void" && invoice?.status !== "uncollectible") return null;
  // Stripe voids the invoice of an upgrade that was dropped unpaid. The period itself is paid for.
  const isDroppedUpgrade = invoice.status === "void" && invoice.reason === "subscription_update";
  if (isDroppedUpgrade && isPaidAsItStands(subscription)) return null;

  return {
    summary: `The subscription is active, but its latest invoice is ${invoice.status}.`,
    stripe: { invoice: invoice.id, invoice_status: invoice.status },
  };
});

function isPaidAsItStands(subscription: SubscriptionFacts): boolean {
  const lines = presentPayments(subscription).flatMap((invoice) => invoice.lines);
  return subscription.items.every(({ price, quantity }) =>
    lines.some((line) => line.price?.id === price.id && line.quantity >= quantity),
  );
}

const repeatTrial = eachSubscription(({ id, status }, _catalog, { earlierTrials }) => {
  const earlier = earlierTrials.get(id);
  if (!earlier || status !== "trialing") return null;

  return {
    summary: `The same ${earlier.sharedBy} began another trial on ${formatDay(earlier.startedAt)}.`,
    stripe: { earlier_trial: earlier.subscriptionId, earlier_account: earlier.accountId },
  };
});

const DETECTORS = {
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

export function detectInStripe(catalog: Catalog, account: ReviewedAccount): Observation[] {
  const matters = (one: SubscriptionFacts): boolean =>
    !hasEnded(one) && !(account.isPlaceholder && isFree(one));
  const live = { ...account, subscriptions: account.subscriptions.filter(matters) };

  return STRIPE_KINDS.flatMap((kind) =>
    DETECTORS[kind](live, catalog).map(({ subject, summary, stripe, atStake }) => ({
      accountId: account.id,
      kind,
      subject,
      summary,
      values: { stripe, record: account.record },
      revenue: monthlyRevenue(atStake),
    })),
  );
}
