// Whether a customer needs a read of its own. Reads are rationed, so one that has not changed must not.
import { isDeepStrictEqual } from "node:util";
import type { Customer } from "#app/core/accounts/relink.server.ts";
import type { BillingFacts, ScheduleFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isOwed } from "#app/core/stripe/payment.ts";
import { hasEnded, holdsLessThanPaid } from "#app/core/stripe/subscription-state.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { billsOf, doubtsAbout, type Held, stateOfInvoice } from "./doubts.ts";
import type { ListedCustomer } from "./listed-customer.ts";
import type { Scan } from "./step.ts";

/** A `quick` read is of the subscriptions, and goes further only if they call for it. */
export type ReadDepth = "none" | "quick" | "full";

/** Nobody asks why a payment failed on a subscription that ended longer ago than this. */
const DEBT_IS_RECENT = 90 * DAY;

export const heldBy = ({ facts, purchases }: Customer): Held => ({
  subscriptions: facts?.subscriptions ?? [],
  purchases,
});

/** For a customer that we have never read. */
export function depthForNew(listed: ListedCustomer, now: Date): ReadDepth {
  const { profile, subscriptions, schedules } = listed;
  const hasDoubts = doubtsAbout(listed, { subscriptions, purchases: [] }).length > 0;
  if (hasDoubts || schedules.length > 0 || profile?.testClockId) return "full";

  const isWhole =
    profile && !listed.hasMoreItems && subscriptions.every((one) => isSelfExplanatory(one, now));
  return isWhole ? "none" : "quick";
}

/** Whether its latest invoice says all that matters, with no need of earlier ones or of charges. */
function isSelfExplanatory(subscription: SubscriptionFacts, now: Date): boolean {
  const { status, items, invoices, endedAt } = subscription;

  if (hasEnded(subscription)) {
    const mayHaveTimeLeft =
      status === "canceled" && items.some(({ periodEnd }) => (periodEnd ?? "") > now.toISOString());
    const isRecent = !endedAt || later(endedAt, DEBT_IS_RECENT) > now;
    return !mayHaveTimeLeft && !(isRecent && invoices.some(isOwed));
  }

  const hasMixedPeriods = distinct(items.map(({ periodEnd }) => periodEnd)).length > 1;
  const [latest] = invoices;
  return (
    ["active", "trialing"].includes(status) &&
    (!latest || (latest.status === "paid" && latest.reason !== "subscription_threshold")) &&
    !hasMixedPeriods &&
    !subscription.scheduleId &&
    !holdsLessThanPaid(subscription)
  );
}

export function depthForKnown(
  scan: Scan,
  listed: ListedCustomer,
  stored: Customer & { facts: BillingFacts },
  now: Date,
): ReadDepth {
  const { facts } = stored;
  const held = heldBy(stored);
  if (doubtsAbout(listed, held).some((doubt) => !stored.explained.includes(doubt))) return "full";
  if (scan.kind === "import" && lacksPaymentDetails(stored, now)) return "full";
  if (stored.staleSince) return "quick";

  // A read begun since the scan began is as fresh as the scan promises, as far as it went.
  const isFresh = stored.readSequence > scan.readSequence;
  if (isFresh && stored.fullReadSequence > scan.readSequence) return "none";
  if (listed.profile?.state === "deleted") {
    return isFresh || facts.customer.state === "deleted" ? "none" : "quick";
  }

  if (hasScheduleNews(scan, listed, facts) || hasOlderInvoiceClosed(scan, listed, facts, held)) {
    return "full";
  }
  return !isFresh && (showsNews(listed, facts) || lacksLiveSubscription(scan, listed, facts))
    ? "quick"
    : "none";
}

/** Release 0.2.0 kept neither what became of a payment nor the invoices that show paid time. */
const lacksPaymentDetails = (stored: Customer, now: Date): boolean =>
  stored.fullReadSequence === 0 &&
  heldBy(stored).subscriptions.some(
    (one) => one.invoices.some(isOwed) || !isSelfExplanatory(one, now),
  );

function showsNews(listed: ListedCustomer, stored: BillingFacts): boolean {
  const { profile, clockTime } = listed;
  if (profile && !isDeepStrictEqual(profile, stored.customer)) return true;
  if (listed.hasMoreItems || (clockTime && clockTime !== stored.clockTime)) return true;

  return listed.subscriptions.some((one) => {
    const known = stored.subscriptions.find(({ id }) => id === one.id);
    if (!known || !isDeepStrictEqual(essenceOf(one), essenceOf(known))) return true;

    const [[latest], [knownLatest]] = [one.invoices, known.invoices];
    return latest && stateOfInvoice(latest) !== (knownLatest && stateOfInvoice(knownLatest));
  });
}

/** The part of a subscription that a page and the customer's own read both show. */
function essenceOf(subscription: SubscriptionFacts): object {
  // The card is seen only while the key may read payment methods.
  const { invoices, pendingCredits, cardFingerprint, cardLast4, ...essence } = subscription;
  return hasEnded(subscription) ? { status: subscription.status } : essence;
}

/** Whether a subscription that we take to be alive was on no page. */
const lacksLiveSubscription = (scan: Scan, listed: ListedCustomer, stored: BillingFacts): boolean =>
  scan.hasListedSubscriptions &&
  stored.customer.state === "present" &&
  stored.subscriptions.some(
    (one) => !hasEnded(one) && !listed.subscriptions.some(({ id }) => id === one.id),
  );

/** Stripe's lists of invoices and schedules leave out those on a test clock. */
const wouldBeListed = (
  { marks }: Scan,
  list: "open_invoices" | "schedules",
  { customer }: BillingFacts,
): boolean => marks?.[list] !== undefined && customer.state === "present" && !customer.testClockId;

/** Whether an invoice that we hold open, and that no subscription shows, is open no longer. */
function hasOlderInvoiceClosed(
  scan: Scan,
  listed: ListedCustomer,
  stored: BillingFacts,
  { subscriptions, purchases }: Held,
): boolean {
  const shown = [...listed.invoices, ...listed.subscriptions.flatMap(({ invoices }) => invoices)];
  const invoiced = purchases.filter(({ via }) => via === "invoice");

  return (
    wouldBeListed(scan, "open_invoices", stored) &&
    billsOf({ subscriptions, purchases: invoiced }).some(
      ({ id, status }) => status === "open" && !shown.some((one) => one.id === id),
    )
  );
}

function hasScheduleNews(scan: Scan, listed: ListedCustomer, stored: BillingFacts): boolean {
  const known = stored.schedules ?? [];
  const isKnown = (schedule: ScheduleFacts): boolean =>
    known.some((one) => isDeepStrictEqual(byPriceId(one), byPriceId(schedule)));
  const isGone = ({ id, subscriptionId }: ScheduleFacts): boolean =>
    !subscriptionId && !listed.schedules.some((one) => one.id === id);

  return (
    !listed.schedules.every(isKnown) ||
    (wouldBeListed(scan, "schedules", stored) && known.some(isGone))
  );
}

/** A page names a phase's prices by id alone. */
const byPriceId = (schedule: ScheduleFacts): object => ({
  ...schedule,
  phases: schedule.phases.map(({ startsAt, items }) => [
    startsAt,
    items.map(({ price, quantity }) => [price.id, quantity]),
  ]),
});
