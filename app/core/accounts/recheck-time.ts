import type { BillingFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { periodEndOf } from "#app/core/stripe/subscription-state.ts";
import { DAY, earliest, type IsoTime, later, MINUTE } from "#app/platform/lib/instants.ts";

/** A renewal's own webhook usually comes within this, and saves the read. */
const HEAD_START = 10 * MINUTE;

/** When to read a customer again if no webhook comes: at the next trial end or period end. */
export function nextRecheck({ subscriptions }: BillingFacts, now: Date): Date | null {
  const due = earliest(subscriptions.map(expectedChange));
  if (due === null) return null;

  const overdueBy = now.getTime() - Date.parse(due);
  if (overdueBy < 0) return new Date(due);

  // Stripe itself has not moved on. Ask again ever more slowly, as reads are rationed.
  return later(now, Math.min(Math.max(overdueBy, 5 * MINUTE), 7 * DAY));
}

function expectedChange(subscription: SubscriptionFacts): IsoTime | null {
  if (subscription.status === "trialing") return subscription.trialEnd;
  if (subscription.status !== "active" && subscription.status !== "past_due") return null;

  const periodEnd = periodEndOf(subscription);
  return periodEnd && later(periodEnd, HEAD_START).toISOString();
}
