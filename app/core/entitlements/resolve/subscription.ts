import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Bill, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isForgiven, isOwed, isPayment, paymentOf } from "#app/core/stripe/payment.ts";
import { periodEndOf, unappliedPayment } from "#app/core/stripe/subscription-state.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { earliest, type IsoTime, later, MINUTE } from "#app/platform/lib/instants.ts";
import type {
  DenialCause,
  DenialDetail,
  DenialReason,
  SoldGrant,
  SoldSources,
  SourceKind,
} from "../entitlement.ts";
import { arrearsOf } from "./arrears.ts";
import { paidTimeLeft } from "./paid-time.ts";
import {
  allowancesOf,
  hasUnmappedPrice,
  invoicesFor,
  lowerOf,
  type PurchasedItem,
  paidItems,
} from "./purchased-items.ts";
import { outside, revocationsOf } from "./revocations.ts";

type Shortfall = Pick<DenialCause, "reason" | "detail"> & { from?: IsoTime };

/** What one item gives, and why whatever it does not give is missing. */
interface ItemAccess {
  held: { kind: SourceKind; holding: PurchasedItem; until: IsoTime | null }[];
  shortfall?: Shortfall;
}

interface Subject {
  catalog: Catalog;
  subscription: SubscriptionFacts;
  present: PurchasedItem[];
  item: PurchasedItem;
}

/** The grants and lapses of one subscription that holds `present`. */
export function subscriptionSources(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): SoldSources {
  const { id: origin } = subscription;
  const items = present.map((item) => ({
    ...accessOf({ catalog, subscription, present, item }),
    features: Object.keys(allowancesOf(item)),
    withheld: revocationsOf(catalog, subscription, item),
  }));
  const cancelAt = items.some(({ held }) => held.length > 0) ? subscription.cancelAt : null;

  const grants = items.flatMap(({ held, withheld }) =>
    held.flatMap(({ kind, holding, until }) =>
      outside({ from: null, until: earliest([until, cancelAt]) }, withheld).map(
        (span): SoldGrant => ({ ...grantOf(catalog, kind, holding), origin, ...span }),
      ),
    ),
  );
  if (catalog.policy.paid_time === "keep") {
    for (const { from, until, ...paid } of paidTimeLeft(catalog, subscription)) {
      grants.push({ ...grantOf(catalog, "plan", paid), origin, from, until });
    }
  }

  const lapses = items.flatMap(({ withheld, shortfall, features }) =>
    [
      ...withheld,
      ...(shortfall ? [{ from: null, ...shortfall, until: cancelAt }] : []),
      ...(cancelAt ? [{ reason: "canceled" as const, from: cancelAt, until: null }] : []),
    ].map((cause): DenialCause => ({ ...cause, origin, features })),
  );
  if (hasUnmappedPrice(catalog, subscription) && isOwedAccess(subscription)) {
    const until = subscription.cancelAt;
    lapses.push({ reason: "unmapped_price", origin, features: null, from: null, until });
  }
  return { grants, lapses: joined(lapses) };
}

export function grantOf(
  catalog: Catalog,
  kind: SourceKind,
  item: PurchasedItem,
): Pick<SoldGrant, "kind" | "offer" | "gives" | "quantity"> {
  const { type, key } = item.offer;
  const keep = kind === "grace" ? catalog.policy.grace.keep : undefined;
  const allowances = Object.entries(allowancesOf(item)).filter(
    ([feature]) => !keep || keep.includes(feature),
  );
  return {
    kind: kind === "plan" ? type : kind,
    offer: { type, key },
    gives: Object.fromEntries(allowances),
    quantity: item.quantity,
  };
}

/** Items that lapse alike make one lapse. */
function joined(lapses: DenialCause[]): DenialCause[] {
  const alike = groupBy(lapses, ({ reason, detail, from, until }) =>
    [reason, detail, from, until].join(),
  );
  return [...alike.values()].flatMap((group) =>
    group.slice(0, 1).map((first) => ({
      ...first,
      features: first.features && distinct(group.flatMap(({ features }) => features ?? [])),
    })),
  );
}

function accessOf(subject: Subject): ItemAccess {
  const { subscription } = subject;
  const nothing = (reason: DenialReason): ItemAccess => ({ held: [], shortfall: { reason } });
  const unpaid = (): ItemAccess => ({ held: [], shortfall: whyUnpaid(subscription) });

  switch (subscription.status) {
    case "active":
      return active(subject);
    case "trialing":
      return trialing(subject);
    case "past_due":
      return inArrears(subject) ?? paidUp(subject);
    case "paused":
      if (subscription.pauseReason?.endsWith("_payment_failure"))
        return inArrears(subject) ?? unpaid();
      return nothing(
        subscription.pauseReason === "trial_end_without_payment_method" ? "trial_ended" : "paused",
      );
    case "incomplete": {
      const { detail } = whyUnpaid(subscription);
      if (!detail || detail === "unpaid") return nothing("payment_pending");
      return { held: [], shortfall: { reason: "payment_pending", detail } };
    }
    case "incomplete_expired":
    case "unpaid":
      return unpaid();
    case "canceled":
      return subscription.cancellationReason === "payment_failed"
        ? unpaid()
        : nothing(whyCanceled(subscription));
    default:
      return nothing("not_in_plan");
  }
}

/** No end is set at the period's end: our own staleness must never lock a payer out. */
const inFull = (holding: PurchasedItem): ItemAccess => ({
  held: [{ kind: "plan", holding, until: null }],
});

function active(subject: Subject): ItemAccess {
  const { catalog, subscription, present, item } = subject;

  // Stripe applies an upgrade before it is paid, and the status may not show the failure yet.
  const [invoice, ...earlier] = invoicesFor(catalog, subscription, item);
  const isUnpaidUpgrade =
    invoice?.reason === "subscription_update" &&
    invoice.status === "open" &&
    (invoice.attempts > 0 || invoice.lastAttempt !== undefined) &&
    !subscription.hasPendingUpdate;
  if (!isUnpaidUpgrade) return inFull(item);

  // On a free price or a full discount nothing was ever paid, and what was settled stands in.
  let kept = arrearsOf(catalog, subscription, item, present)?.earned ?? settledFor(subject);
  if (present.every((one) => !settledFor({ ...subject, item: one }))) {
    // Its first invoice is unpaid too, and it is active all the same: it keeps what it began with.
    if (subscription.invoices.length === 1) return inFull(item);
    const begunWith = earlier.filter(({ reason }) => reason !== "subscription_update");
    kept = lowerOf(item, present, paidItems(catalog, begunWith));
    if (!kept && begunWith.length > 0) return inFull(item);
  }
  return {
    held: kept ? inFull(kept).held : [],
    shortfall: { detail: "unpaid", ...shortfallOf(invoice) },
  };
}

function settledFor({ catalog, subscription, present, item }: Subject): PurchasedItem | undefined {
  const settled = invoicesFor(catalog, subscription, item).filter(
    (invoice) => invoice.status === "paid" || isForgiven(invoice),
  );
  return lowerOf(item, present, paidItems(catalog, settled));
}

function trialing({ catalog, subscription, item }: Subject): ItemAccess {
  const trialEnd = subscription.trialEnd ?? periodEndOf(subscription);
  if (!trialEnd) return { held: [], shortfall: { reason: "trial_ended" } };

  const until = later(trialEnd, catalog.policy.trial_leeway_minutes * MINUTE).toISOString();
  return {
    held: [{ kind: "trial", holding: item, until }],
    shortfall: { reason: "trial_ended", from: until },
  };
}

function inArrears({ catalog, subscription, present, item }: Subject): ItemAccess | undefined {
  const arrears = arrearsOf(catalog, subscription, item, present);
  if (!arrears) return undefined;

  const { unpaid, earned, isFailedUpgrade, graceEndsAt } = arrears;
  const held: ItemAccess["held"] = [];
  if (earned && isFailedUpgrade && earned.paidUntil)
    held.push({ kind: "plan", holding: earned, until: earned.paidUntil });

  // Once Stripe has paused it, there are no retries for grace to last through.
  const hasGrace = catalog.policy.grace.days !== "retries" || subscription.status === "past_due";
  if (earned && hasGrace) held.push({ kind: "grace", holding: earned, until: graceEndsAt });
  return { held, shortfall: shortfallOf(unpaid[0]) };
}

/** An item of an overdue subscription, for which nothing is left to pay. */
function paidUp(subject: Subject): ItemAccess {
  const { subscription, item } = subject;
  const isAllPaid = subscription.invoices.length > 0 && !subscription.invoices.some(isOwed);
  if (isAllPaid) return inFull(item);

  const kept = settledFor(subject);
  const isWhole = kept?.offer === item.offer && kept.quantity === item.quantity;
  return isWhole
    ? inFull(item)
    : { held: kept ? inFull(kept).held : [], shortfall: whyUnpaid(subscription) };
}

function whyUnpaid(subscription: SubscriptionFacts): Shortfall {
  if (unappliedPayment(subscription))
    return { reason: "payment_failed", detail: "paid_not_applied" };

  const owed = subscription.invoices.filter(isOwed);
  // Stripe tries no invoice that it issues after it has given up.
  return shortfallOf(owed.find(({ attempts }) => attempts > 0) ?? owed[0]);
}

/** Why a bill that should have been paid gives nothing. */
export function shortfallOf(bill: Bill | undefined): Shortfall {
  if (!bill) return { reason: "payment_failed" };

  const { state, declineCode } = paymentOf(bill, bill.dueAt ?? new Date(0));
  if (state === "unpaid" && bill.attempts > 0) return { reason: "payment_failed" };

  const isExpiredCard = state === "declined" && declineCode === "expired_card";
  const detail: DenialDetail = isExpiredCard ? "expired_card" : state;
  return { reason: state === "in_flight" ? "payment_pending" : "payment_failed", detail };
}

function whyCanceled(subscription: SubscriptionFacts): DenialReason {
  const { cancellationReason, trialEnd, endedAt, invoices } = subscription;
  if (cancellationReason === "payment_disputed") return "disputed";

  const ranOutItsTrial = trialEnd !== null && endedAt !== null && endedAt >= trialEnd;
  const isUnasked = cancellationReason !== "cancellation_requested";
  return ranOutItsTrial && isUnasked && !invoices.some(isPayment) ? "trial_ended" : "canceled";
}

const isOwedAccess = ({ status }: SubscriptionFacts): boolean =>
  status === "active" || status === "trialing";
