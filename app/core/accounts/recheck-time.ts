import type { Catalog } from "#app/core/catalog/catalog.ts";
import { graceEndOf } from "#app/core/entitlements/resolve/arrears.ts";
import type { BillingFacts, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isInFlight } from "#app/core/stripe/payment.ts";
import { hasEnded, periodEndOf } from "#app/core/stripe/subscription-state.ts";
import { DAY, earliest, type IsoTime, later, MINUTE } from "#app/platform/lib/instants.ts";

/** A renewal's own webhook usually comes within this, and saves the read. */
const HEAD_START = 10 * MINUTE;

/** When to read a customer again if no webhook comes. */
export function nextRecheck(
  catalog: Catalog,
  facts: BillingFacts | null,
  purchases: Purchase[],
  now: Date,
): Date | null {
  // A test clock's dates say nothing of when it will be moved.
  if (facts?.customer.state !== "present" || facts.clockTime) return null;
  const live = facts.subscriptions.filter((one) => !hasEnded(one));

  // No event says that a debit has begun, and one that has keeps grace from running out.
  const lastCalls = live
    .flatMap((one) => graceEndOf(catalog, one) ?? [])
    .map((end) => later(end, -HEAD_START).toISOString())
    .filter((time) => time > now.toISOString());
  const isClearing = [...live.flatMap(({ invoices }) => invoices), ...purchases].some(isInFlight);

  const due = earliest([
    whenOrAgain(earliest(live.map(expectedChange)), now),
    isClearing ? later(now, 2 * DAY).toISOString() : null,
    ...lastCalls,
  ]);
  return due === null ? null : new Date(due);
}

function whenOrAgain(due: IsoTime | null, now: Date): IsoTime | null {
  if (due === null || due > now.toISOString()) return due;

  // Stripe itself has not moved on. Ask again ever more slowly, as reads are rationed.
  const overdueBy = now.getTime() - Date.parse(due);
  return later(now, Math.min(Math.max(overdueBy, 5 * MINUTE), 7 * DAY)).toISOString();
}

function expectedChange(subscription: SubscriptionFacts): IsoTime | null {
  if (subscription.status === "trialing") return subscription.trialEnd;
  if (subscription.status !== "active" && subscription.status !== "past_due") return null;

  const periodEnd = periodEndOf(subscription);
  return periodEnd && later(periodEnd, HEAD_START).toISOString();
}
