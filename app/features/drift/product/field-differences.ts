import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { isNeverWritten } from "#app/core/product-db/vocabulary.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { DAY, formatDay, later } from "#app/platform/lib/instants.ts";
import type { Sides } from "./compared.ts";
import { type Difference, describeStripe } from "./difference.ts";
import { unreadablePlanDoubt } from "./doubts.ts";
import type { RowOverride } from "./expected-access.ts";
import { givesAccess, rankOf, UNPAID } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";
import { quantitiesSold, statusFor } from "./row-values.ts";
import { stakeInSeats } from "./stakes.ts";
import { isWritten } from "./written-fields.ts";

/** Fields that differ although the access given is right. */
export function fieldDifferences(sides: Sides, row: RowAccess): Difference[] {
  const { catalog, expected, account } = sides;
  const [override] = expected.overrides;
  if (expected.isBlocked) return [];

  // Under an override the row rightly departs from Stripe.
  const leads = override && rankOf(catalog, override.plan) > expected.minPlanRank;
  if (leads) return overrideEnd(sides, row, override);
  if (account.loans?.length || expected.isLeftToProduct) return [];

  return checksFor(sides, row).flatMap((check) => check(sides, row) ?? []);
}

type Check = (sides: Sides, row: RowAccess) => Difference | undefined;

function checksFor({ expected }: Sides, row: RowAccess): Check[] {
  if (expected.prepaid) return row.unreadablePlan ? [plan] : [earlyEnd];
  return expected.minPlanRank > UNPAID ? [plan, status, quantity, period] : [status];
}

/** A product that locks by date would cut a pass short, as when it has missed a second one. */
function earlyEnd(sides: Sides, { row: { periodEnd } }: RowAccess): Difference | undefined {
  const { stripe, prepaid } = sides.expected;
  const until = stripe.purchase && sides.catalog.product?.locks_at_period_end && prepaid?.until;
  // The product counts a pass's days from its own start, and may round them.
  if (!until || !periodEnd || later(periodEnd.at, DAY).toISOString() >= until) return undefined;

  const summary = `${describeStripe(sides)}, but the product locks on ${formatDay(periodEnd.at)}.`;
  return { kind: "period_mismatch", summary };
}

/** The row's date must move when the override is extended, or the product locks early. */
export function overrideEnd(
  sides: Sides,
  { row }: RowAccess,
  { until }: RowOverride,
): Difference[] {
  const own = row.periodEnd;
  const isPaid = sides.expected.minPlanRank > UNPAID;
  if (!until || !own || isPaid || !isWritten(sides.catalog, "period_end")) return [];
  if (own.at >= until || isSameTime(own, until)) return [];

  const summary = `An override lasts until ${formatDay(until)}, but the period ends on ${formatDay(own.at)} in the product.`;
  return [{ kind: "period_mismatch", summary }];
}

function plan(sides: Sides, { row, plan, unreadablePlan }: RowAccess): Difference | undefined {
  if (row.plan === undefined || plan || sides.expected.isUncertain) return undefined;

  const named = row.plan ? `"${row.plan}", which is no plan in the catalogue` : "empty";
  return {
    kind: "plan_mismatch",
    summary: `${describeStripe(sides)}, but the product's plan is ${named}.`,
    ...(unreadablePlan && { doubt: unreadablePlanDoubt(unreadablePlan) }),
  };
}

function status(sides: Sides, access: RowAccess): Difference | undefined {
  const { stripe, minPlanRank } = sides.expected;
  const { subscription } = stripe;
  const { status: own, raw } = access.row;
  if (own === undefined || !subscription || isNeverWritten(sides.catalog, subscription.status)) {
    return undefined;
  }

  const isExpected =
    own === statusFor(sides.catalog, subscription, givesAccess(access.rank), access);
  const isRightlyIdle = minPlanRank === UNPAID && meansNothingBought(access, subscription);
  // Many products say "canceled" from the moment that a cancellation is scheduled.
  const isLeaving = own === "canceled" && subscription.cancelAt !== null;
  if (own === subscription.status || isExpected || isRightlyIdle || isLeaving) return undefined;

  const word = raw.status ? `"${raw.status}"` : "empty";
  const summary = `The subscription is ${subscription.status} in Stripe, but the product's status is ${word}.`;
  return { kind: "status_mismatch", summary };
}

/** Products mark an account that has nothing in many ways, "active on the free plan" among them. */
function meansNothingBought({ row, rank }: RowAccess, subscription: SubscriptionFacts): boolean {
  const own = row.status ?? "";
  if (!KNOWN_STATUSES.includes(own)) return true;
  if (own === "active") return rank === UNPAID && row.plan !== undefined;
  return hasEnded(subscription) && ["canceled", "incomplete", "incomplete_expired"].includes(own);
}

function quantity(sides: Sides, { row }: RowAccess): Difference | undefined {
  const { stripe } = sides.expected;
  // Seats may be sold as an item of their own, beside the plan's.
  const quantities = quantitiesSold(sides);
  if (!stripe.item || typeof row.quantity !== "number" || quantities.includes(row.quantity)) {
    return undefined;
  }

  const summary = `The quantity is ${stripe.item.quantity} in Stripe, but ${row.quantity} in the product.`;
  return { kind: "quantity_mismatch", summary, stake: stakeInSeats(sides, row.quantity) };
}

function period({ expected: { stripe } }: Sides, { row }: RowAccess): Difference | undefined {
  const end = stripe.item?.periodEnd;
  const own = row.periodEnd;
  // In grace, a product may hold the end of the period that was paid or of the one that was not.
  if (!end || own === undefined || stripe.grant?.kind === "grace") return undefined;
  if (isSameTime(own, end) || (own === null && stripe.grant?.kind === "trial")) return undefined;

  const theirs = own ? `on ${formatDay(own.at)}` : "has no end";
  const summary = `The period ends on ${formatDay(end)} in Stripe, but ${theirs} in the product.`;
  return { kind: "period_mismatch", summary };
}
