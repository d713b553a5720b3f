import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import {
  hasEnded,
  isChargeback,
  isPayment,
  isPresentPeriodRefunded,
  periodEndOf,
  presentPayments,
} from "#app/core/stripe/subscription-state.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { earliest, type IsoTime, later, latest, MINUTE } from "#app/platform/lib/instants.ts";
import type { DenialCause, DenialReason, Grant, SourceKind, Span } from "../entitlement.ts";
import { arrearsOf } from "./arrears.ts";
import {
  allowancesOf,
  hasUnmappedPrice,
  lowerOf,
  type PurchasedItem,
  paidItems,
} from "./purchased-items.ts";

/** What a status gives, and why whatever it does not give is missing. */
interface SubscriptionAccess {
  held: { kind: SourceKind; holding: PurchasedItem; until: IsoTime | null }[];
  shortfall?: { reason: DenialReason; from?: IsoTime };
}

/** The grants and lapses of one subscription that holds `present`. */
export function subscriptionSources(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): { grants: Grant[]; lapses: DenialCause[] } {
  const { id: origin } = subscription;
  const { held, shortfall } = accessOf(catalog, subscription, present);
  const withheld = hasEnded(subscription) ? [] : revocations(catalog, subscription);
  const cancelAt = held.length > 0 ? subscription.cancelAt : null;

  const isWithheldForGood = withheld.some(({ until }) => until === null);
  const grants = (isWithheldForGood ? [] : held)
    .map(({ kind, holding, until }): Grant => {
      const { type, key } = holding.offer;
      return {
        kind: kind === "plan" ? type : kind,
        origin,
        offer: { type, key },
        gives: kind === "grace" ? keptInGrace(catalog, holding) : allowancesOf(holding),
        from: latest(withheld.map((revocation) => revocation.until)),
        until: earliest([until, cancelAt]),
      };
    })
    .filter(({ from, until }) => from === null || until === null || from < until);

  const features = distinct(present.flatMap((holding) => Object.keys(allowancesOf(holding))));
  const lapses: DenialCause[] = withheld.map((revocation) => ({ ...revocation, origin, features }));
  if (shortfall) {
    const { reason, from = null } = shortfall;
    lapses.push({ reason, origin, features, from, until: cancelAt });
  }
  if (cancelAt) lapses.push({ reason: "canceled", origin, features, from: cancelAt, until: null });
  if (hasUnmappedPrice(catalog, subscription) && isOwedAccess(subscription)) {
    const until = subscription.cancelAt;
    lapses.push({ reason: "unmapped_price", origin, features: null, from: null, until });
  }
  return { grants, lapses };
}

function accessOf(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): SubscriptionAccess {
  const nothing = (reason: DenialReason): SubscriptionAccess => ({
    held: [],
    shortfall: { reason },
  });

  switch (subscription.status) {
    case "active":
      return active(catalog, subscription, present);
    case "trialing":
      return trialing(catalog, subscription, present);
    case "past_due":
      return inArrears(catalog, subscription, present);
    case "paused":
      if (subscription.pauseReason?.endsWith("_payment_failure")) {
        return inArrears(catalog, subscription, present);
      }
      return nothing(
        subscription.pauseReason === "trial_end_without_payment_method" ? "trial_ended" : "paused",
      );
    case "incomplete":
      return nothing("payment_pending");
    case "incomplete_expired":
    case "unpaid":
      return nothing("payment_failed");
    case "canceled":
      return nothing(whyCanceled(subscription));
    default:
      return nothing("not_in_plan");
  }
}

/** No end is set at the period's end: our own staleness must never lock a payer out. */
function active(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): SubscriptionAccess {
  const paid = (items: PurchasedItem[]): SubscriptionAccess["held"] =>
    items.map((holding) => ({ kind: "plan", holding, until: null }));

  // Stripe applies an upgrade before it is paid, and the status may not show the failure yet.
  const [invoice] = subscription.invoices;
  const hasUnpaidUpgrade =
    invoice?.reason === "subscription_update" &&
    invoice.status === "open" &&
    invoice.attempts > 0 &&
    !subscription.hasPendingUpdate;
  if (!hasUnpaidUpgrade) return { held: paid(present) };

  // On a free price or a full discount nothing was ever paid, and what was settled stands in.
  const { earned } = arrearsOf(catalog, subscription, present);
  const settled = subscription.invoices.filter(({ status }) => status === "paid");
  const kept = earned.length > 0 ? earned : lowerOf(present, paidItems(catalog, settled));

  if (kept.length === 0) return { held: paid(present) };
  return { held: paid(kept), shortfall: { reason: "payment_failed" } };
}

function trialing(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): SubscriptionAccess {
  const trialEnd = subscription.trialEnd ?? periodEndOf(subscription);
  if (!trialEnd) return { held: [], shortfall: { reason: "trial_ended" } };

  const until = later(trialEnd, catalog.policy.trial_leeway_minutes * MINUTE).toISOString();
  return {
    held: present.map((holding) => ({ kind: "trial", holding, until })),
    shortfall: { reason: "trial_ended", from: until },
  };
}

function inArrears(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): SubscriptionAccess {
  const { earned, isFailedUpgrade, graceEndsAt } = arrearsOf(catalog, subscription, present);

  const held: SubscriptionAccess["held"] = [];
  for (const holding of earned) {
    if (isFailedUpgrade && holding.paidUntil) {
      held.push({ kind: "plan", holding, until: holding.paidUntil });
    }
    if (graceEndsAt) held.push({ kind: "grace", holding, until: graceEndsAt });
  }
  return { held, shortfall: { reason: "payment_failed" } };
}

function keptInGrace(catalog: Catalog, item: PurchasedItem): Grant["gives"] {
  const { keep } = catalog.policy.grace;
  const allowances = Object.entries(allowancesOf(item));
  return Object.fromEntries(allowances.filter(([feature]) => !keep || keep.includes(feature)));
}

function whyCanceled(subscription: SubscriptionFacts): DenialReason {
  const { cancellationReason, trialEnd, endedAt, invoices } = subscription;
  if (cancellationReason === "payment_failed") return "payment_failed";
  if (cancellationReason === "payment_disputed") return "disputed";

  const ranOutItsTrial = trialEnd !== null && endedAt !== null && endedAt >= trialEnd;
  const isUnasked = cancellationReason !== "cancellation_requested";
  return ranOutItsTrial && isUnasked && !invoices.some(isPayment) ? "trial_ended" : "canceled";
}

const isOwedAccess = ({ status }: SubscriptionFacts): boolean =>
  status === "active" || status === "trialing";

/** The spans for which policy takes this subscription's access away. */
function revocations(
  { policy }: Catalog,
  subscription: SubscriptionFacts,
): (Span & { reason: DenialReason })[] {
  const thisPeriod = { from: null, until: periodEndOf(subscription) };
  const found: (Span & { reason: DenialReason })[] = [];

  const isDisputed = presentPayments(subscription).some(({ dispute }) => isChargeback(dispute));
  if (policy.dispute === "revoke" && isDisputed) found.push({ ...thisPeriod, reason: "disputed" });

  if (policy.refund === "revoke" && isPresentPeriodRefunded(subscription)) {
    found.push({ ...thisPeriod, reason: "refunded" });
  }
  if (policy.paused_collection === "revoke" && subscription.pausedCollection) {
    found.push({ from: null, until: subscription.pausedCollection.resumesAt, reason: "paused" });
  }
  return found;
}
