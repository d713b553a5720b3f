import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import type { Doubt } from "#app/features/findings/finding.ts";
import { formatDay, type IsoTime, latest } from "#app/platform/lib/instants.ts";
import { isPausedUnpaid, pauseDoubt } from "../stripe/unpaid.ts";
import type { Sides } from "./compared.ts";
import { UNPAID } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";
import { describePayment, pendingPayments, unexplainedPayments } from "./unexplained-payment.ts";

const RETURN_A_REASON = "return the reason as `granted_by` in `product.query`";

export const unreadablePlanDoubt = (word: string): Doubt => ({
  value: word,
  edit: `Name the plan that ${JSON.stringify(word)} stands for under \`product.plans\`. If Stripe does not sell it, also ${RETURN_A_REASON}.`,
});

export const missingCustomerDoubt: Doubt = {
  value: "cus_…",
  edit: `If these accounts pay through another Stripe account, ${RETURN_A_REASON}. Otherwise check that the key and the database are both live, or both for tests.`,
};

export const deletedBuyerDoubt: Doubt = {
  value: "No row",
  edit: "If these buyers have deleted their accounts, acknowledge the findings. Otherwise check that `product.query` leaves nobody out.",
};

interface Question {
  summary: string;
  doubt: Doubt;
}

/** Some products pause collection to pause the account, and then lock it. */
export function questionAboutPause(
  { catalog, expected, now }: Sides,
  { rank }: RowAccess,
): Question | undefined {
  const { subscription } = expected.stripe;
  if (!subscription || rank !== UNPAID) return undefined;
  if (!isPausedUnpaid(catalog, subscription, timeFor(subscription, now).toISOString()))
    return undefined;

  const summary =
    "Collection is paused and no paid time is left. The product has locked the account, which our policy does not.";
  return { summary, doubt: pauseDoubt };
}

/** Why access that Stripe does not earn may still be meant. Undefined if there is evidence of a leak. */
export function questionAboutAccess(sides: Sides, access: RowAccess): Question | undefined {
  const { catalog, account, expected, now } = sides;
  const { unreadablePlan, row, plan, grant } = access;
  if (unreadablePlan) {
    return {
      summary: `The product's plan is "${unreadablePlan}", which is no plan in the catalogue, and nothing sold in Stripe explains it.`,
      doubt: unreadablePlanDoubt(unreadablePlan),
    };
  }

  const gives = `The product gives ${plan?.name ?? "paid access"}`;
  // Each reason makes a group of its own, so that confirming one group accuses nobody in another.
  const value = row.plan ?? "Paid access";

  const [pending] = pendingPayments(catalog, account.facts, expected.maxPlanRank, now);
  if (pending) {
    return {
      summary: `${gives} ahead of a payment that is still to come, billed as ${describePayment(pending)}.`,
      doubt: {
        value: `${value}, payment pending`,
        edit: "It resolves itself once they have paid.",
      },
    };
  }

  const [payment] = unexplainedPayments(catalog, account.facts);
  if (payment) {
    return {
      summary: `${gives}, and the customer paid ${describePayment(payment)} for something that the catalogue does not name.`,
      doubt: {
        value: `${value}, other payment`,
        edit: `If that payment bought the plan, list its price under the plan's \`stripe\`. If it has no price, ${RETURN_A_REASON}.`,
      },
    };
  }

  const keptUntil = paidTimeKept(sides, access);
  if (keptUntil) {
    return {
      summary: `${gives} although the subscription has stopped. It is paid for until ${formatDay(keptUntil)}.`,
      doubt: {
        value: `${value}, paid time`,
        edit: "If the product lets customers use the time that they have paid for, set `policy.paid_time: keep`.",
      },
    };
  }

  // The row's own grant or trial has run out, or we wrote the row for an override that has.
  const hasLapsed = grant !== null || Boolean(account.loans?.length);
  if (hasLapsed || wasEverSold(sides, access)) return undefined;

  return {
    summary: `${gives}, which we have not seen Stripe sell to this account. It may have been given on purpose.`,
    doubt: {
      value,
      edit: `If these accounts were given it on purpose, ${RETURN_A_REASON}. If it is a trial, return its end as \`trial_end\`.`,
    },
  };
}

/**
 * The end of paid time that the product keeps by a rule of its own: its row is open though it says
 * that the subscription has stopped, or is to lock by that date. A row that just says `active` has
 * missed the news.
 */
function paidTimeKept({ catalog, account, now }: Sides, { row, plan }: RowAccess): IsoTime | null {
  if (account.loans?.length) return null;

  const until = latest(
    account.facts.subscriptions.flatMap((one) =>
      paidTimeLeft(catalog, one)
        .filter(({ offer }) => (plan ? offer === plan : offer.type === "plan"))
        .map((time) => time.until)
        .filter((end) => end > timeFor(one, now).toISOString()),
    ),
  );
  const { status, periodEnd } = row;
  const knowsOfTheEnd = status === "canceled" || status === "paused";
  const locksInTime = catalog.product?.locks_at_period_end && isSameTime(periodEnd, until);
  return knowsOfTheEnd || locksInTime ? until : null;
}

/** Stripe sold this account the row's plan, whether or not it was paid. */
function wasEverSold({ catalog, account }: Sides, { plan }: RowAccess): boolean {
  const { subscriptions, purchases, remembered } = account.facts;
  const prices = subscriptions.flatMap(({ items, invoices }) => [
    ...items.map(({ price }) => price),
    ...invoices.flatMap(({ lines }) => lines.flatMap(({ price }) => price ?? [])),
  ]);
  const sold = [
    ...prices.map((price) => planOrAddonForPrice(catalog, price)?.key),
    ...purchases.flatMap((one) => itemsBought(catalog, one).map(({ offer }) => offer.key)),
    ...Object.values(remembered).flatMap((items) => items.map(({ key }) => key)),
    ...(account.pastPlans ?? []),
  ];
  return plan
    ? sold.includes(plan.key)
    : sold.some((key) => key && key !== catalog.defaultPlan?.key);
}
