// What Stripe has been paid for or told to do, that the account's present access does not show.
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { type PaidTime, paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { Purchase, ScheduleFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { paymentOf } from "#app/core/stripe/payment.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import type { Headline, Sentence } from "./headline.ts";
import { counted, nameOfPrice, nameOfPurchase } from "./purchases.ts";

/** The sentences beneath the headline, by their dates. */
export function outlookOf(
  catalog: Catalog,
  { subscriptions, purchases, schedules }: Orders,
  headline: Headline,
  now: Date,
): Sentence[] {
  const isHonoured = catalog.policy.paid_time === "keep";
  const hasPlan = headline.source !== null && headline.source !== "default";

  return [
    ...(hasPlan ? [] : lastPaymentForNoPlan(catalog, purchases, now)),
    ...subscriptions
      .flatMap((one) => paidTime(catalog, one, now))
      .filter(({ time }) => !isHonoured || time !== headline.time),
    ...schedules.flatMap((one) => scheduled(catalog, one)),
  ].sort(ascending(({ time }) => time ?? ""));
}

function paidTime(catalog: Catalog, subscription: SubscriptionFacts, now: Date): Sentence[] {
  const whatBecomesOf = ({ from }: PaidTime): string => {
    if (catalog.policy.paid_time === "keep") return "and keeps it until then";
    return from
      ? "but the subscription is set to end sooner"
      : "but the subscription no longer gives it";
  };

  return paidTimeLeft(catalog, subscription)
    .filter(({ until }) => new Date(until) > timeFor(subscription, now))
    .map((paid) => ({
      opening: `Has paid for ${counted(paid.quantity, paid.offer.name)} until `,
      time: paid.until,
      closing: `, ${whatBecomesOf(paid)}.`,
    }));
}

export const nameOfPhase = (catalog: Catalog, { items }: ScheduleFacts["phases"][number]): string =>
  items.map(({ price, quantity }) => counted(quantity, nameOfPrice(catalog, price))).join(" + ");

function scheduled(catalog: Catalog, { phases, cancelsAt }: ScheduleFacts): Sentence[] {
  const starts = phases.map((phase) => ({
    opening: `${nameOfPhase(catalog, phase)} starts on `,
    time: phase.startsAt,
    closing: ".",
  }));
  // In its last phase, the subscription itself is set to cancel, and the headline says so.
  return cancelsAt && phases.length > 0
    ? [...starts, { opening: "The subscription ends on ", time: cancelsAt, closing: "." }]
    : starts;
}

/** So that nobody who bought a credit pack is taken for someone who has never paid. */
function lastPaymentForNoPlan(catalog: Catalog, purchases: Purchase[], now: Date): Sentence[] {
  const last = purchases
    .filter((one) => !one.subscriptionId && paymentOf(one, now).state === "paid")
    .filter((one) => itemsBought(catalog, one).length === 0)
    .sort(ascending(({ paidAt }) => paidAt ?? ""))
    .at(-1);
  if (!last?.paidAt) return [];

  const name = nameOfPurchase(catalog, last);
  const amount = formatMoney(last.total, last.currency ?? "");
  return [
    {
      opening: `Paid ${amount}${name ? ` for ${name}` : ""} on `,
      time: last.paidAt,
      closing: ". The catalogue gives no plan for it.",
    },
  ];
}
