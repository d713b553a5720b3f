import { DENIAL_REASONS, type DenialCause } from "#app/core/entitlements/entitlement.ts";
import type { Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback } from "#app/core/stripe/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import { ascending, descending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Case } from "./case.ts";
import { featuresInQuestion, givesWhatIsAsked, isAboveDefault, reachedLimit } from "./complaint.ts";
import { type Billed, hasFailed, isLate, isUnpaid } from "./money/bills.ts";

/** Something that would have given access, with the order that it is about. */
export interface Lapse extends DenialCause {
  subscription?: SubscriptionFacts;
  purchase?: Purchase;
  /** The order's, newest first. */
  bills: Billed[];
  /** The order goes on, or may still be paid. */
  isRunning: boolean;
  endedAt: IsoTime | null;
}

function withOrder({ facts, money }: Case, cause: DenialCause): Lapse {
  const { origin, reason, from } = cause;
  const subscription = facts.subscriptions.find(({ id }) => id === origin);
  const isOwn = ({ orderId, bill }: Billed): boolean => orderId === origin || bill.id === origin;
  const isAwaited = origin === null || [...money.debts, ...money.clearing].some(isOwn);

  return {
    ...cause,
    subscription,
    purchase: facts.purchases.find(({ id }) => id === origin),
    bills: money.bills.filter(isOwn),
    isRunning: subscription ? !hasEnded(subscription) && reason !== "canceled" : isAwaited,
    endedAt: subscription?.endedAt ?? from,
  };
}

/** The most pressing of the lapses that would give what the account lacks, and then the latest. */
export function explainingLapse(c: Case): Lapse | undefined {
  const { actual, feature, money, sources } = c;
  const denied = featuresInQuestion(c).filter(({ key }) => !actual.features[key]?.allowed);
  const full = reachedLimit(c);

  function explains({ features, isRunning }: Lapse): boolean {
    if (!feature && !isAboveDefault(actual)) return true;
    const gives = ({ key }: { key: string }): boolean => features?.includes(key) ?? true;

    // To an account that has a plan, an order that is over matters only if they ask for it.
    if (denied.some(gives)) return isRunning || feature !== null;
    const hasFallenBack = full && actual.features[full.feature.key]?.source === "default";
    return Boolean(hasFallenBack && gives(full.feature) && (isRunning || full.usage > full.limit));
  }

  return sources.lapses
    .filter(
      ({ reason, origin }) => reason !== "not_in_plan" && !money.replaced.includes(origin ?? ""),
    )
    .map((cause) => withOrder(c, cause))
    .filter(explains)
    .sort(descending(({ endedAt }) => endedAt ?? ""))
    .sort(ascending(({ reason }) => DENIAL_REASONS.indexOf(reason)))[0];
}

export const chargedBack = (lapse: Lapse | undefined): Billed | undefined =>
  lapse?.bills.find(({ bill }) => isChargeback(bill.dispute));

/** The bill whose payment is the trouble: the lapse's, or else any that holds back what is asked for. */
export function troubledBill(c: Case, lapse: Lapse | undefined): Billed | undefined {
  const { debts, clearing } = c.money;
  if (!lapse) {
    // A debit for a subscription that has ended pays an old debt, and unlocks nothing.
    const awaited = clearing.filter(({ subscription }) => !subscription || !hasEnded(subscription));
    const open = [...debts.filter(isLate), ...awaited, ...debts];
    return open.find(({ offers }) => !c.feature || offers.some((one) => givesWhatIsAsked(c, one)));
  }
  if (lapse.detail === "returned" || lapse.reason === "disputed") return chargedBack(lapse);

  const inFlight = lapse.bills.find((one) => clearing.includes(one));
  const unpaid = lapse.bills.filter(isUnpaid);
  const [latest] = lapse.bills;
  return (
    (lapse.reason === "payment_pending" ? inFlight : undefined) ??
    // Stripe tries no invoice that it issues after it has given up.
    unpaid.find(({ bill }) => bill.attempts > 0) ??
    unpaid.at(-1) ??
    (latest && hasFailed(latest) ? latest : undefined)
  );
}
