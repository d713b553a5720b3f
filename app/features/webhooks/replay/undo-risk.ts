import type { BillingFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback } from "#app/core/stripe/payment.ts";
import { hasEnded, periodEndOf } from "#app/core/stripe/subscription-state.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import { snapshotType } from "../event-types.ts";
import type { Snapshot } from "../snapshot.ts";

const day = (time: string | null): string => (time ? formatDay(time) : "none");

/** What a handler commonly copies from a subscription into its own row. */
const COPIED: Record<string, (subscription: SubscriptionFacts) => string> = {
  status: ({ status }) => status,
  items: ({ items }) =>
    items
      .map(({ price, quantity }) => `${quantity} × ${price.id}`)
      .sort()
      .join(", "),
  "period end": (subscription) => day(periodEndOf(subscription)),
  "trial end": ({ trialEnd }) => day(trialEnd),
  cancellation: ({ cancelAt }) => day(cancelAt),
  collection: ({ pausedCollection }) => (pausedCollection ? "paused" : "running"),
};

/**
 * How a handler that trusts this event would undo what has happened in Stripe since; null if the
 * event still tells the truth.
 */
export function undoRisk(type: string, sent: Snapshot, present: BillingFacts): string | null {
  if (!sent.carriesState) return null;
  const name = snapshotType(type);

  if (present.customer.state !== "present") {
    return name.endsWith(".deleted") ? null : "The customer is no longer in Stripe.";
  }
  if (name.startsWith("charge.dispute.")) return disputeRisk(name, present);
  if (!sent.subscriptionId) return null;

  const now = present.subscriptions.find(({ id }) => id === sent.subscriptionId);
  if (!now) return `The subscription ${sent.subscriptionId} is no longer in Stripe.`;

  const successor = present.subscriptions.find((other) => other !== now && !hasEnded(other));
  if (hasEnded(now) && successor) {
    return `It is about an ended subscription, and the customer now has ${successor.id}.`;
  }
  return sent.subscription ? changedSince(sent.subscription, now) : paymentRisk(name, sent, now);
}

function changedSince(sent: SubscriptionFacts, now: SubscriptionFacts): string | null {
  const changes = Object.entries(COPIED).flatMap(([name, read]) =>
    read(sent) === read(now) ? [] : `${name} from ${read(sent)} to ${read(now)}`,
  );
  return changes.length > 0 ? `The subscription has changed since: ${changes.join("; ")}.` : null;
}

/** For an invoice or a Checkout session, from which a handler unlocks or locks. */
function paymentRisk(type: string, { invoice }: Snapshot, now: SubscriptionFacts): string | null {
  const isGoodNews = /(\.paid|succeeded|\.completed)$/.test(type);
  const isInGoodStanding = now.status === "active" || now.status === "trialing";
  if (isGoodNews && !isInGoodStanding) return `The subscription is now ${now.status}.`;

  const [latest] = now.invoices;
  if (!invoice) {
    const hasMovedOn = latest !== undefined && latest.reason !== "subscription_create";
    return hasMovedOn ? "The subscription has been renewed or changed since that checkout." : null;
  }
  if (latest?.id !== invoice.id) return "The subscription has had a newer invoice since.";
  return latest.status === invoice.status ? null : `The invoice is now ${latest.status}.`;
}

function disputeRisk(type: string, { subscriptions }: BillingFacts): string | null {
  const disputes = subscriptions.flatMap(({ invoices }) =>
    invoices.flatMap((one) => one.dispute ?? []),
  );
  const isOver = disputes.length > 0 && !disputes.some(isChargeback);
  return isOver && type !== "charge.dispute.closed" ? "No chargeback stands any more." : null;
}
