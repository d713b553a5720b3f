import {
  type Catalog,
  type CatalogFeature,
  findPlan,
  type PlanOrAddon,
} from "#app/core/catalog/catalog.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import type { DenialDetail, FeatureAccess, Reason } from "./entitlement.ts";

const BECAUSE: Partial<Record<Reason, string>> = {
  blocked: "it has been turned off for your account. Please contact support.",
  payment_pending: "your payment has not been confirmed yet.",
  payment_failed: "your last payment failed. Please update your payment method.",
  grant_ended: "your plan has reached its end date.",
  trial_ended: "your trial has ended.",
  canceled: "your subscription has ended.",
  paused: "your subscription is paused.",
  refunded: "your payment for this period was refunded.",
  disputed: "your payment for this period is disputed.",
  override_expired: "your temporary access has ended.",
  unmapped_price: "we could not match your subscription to a plan. Please contact support.",
};

const BECAUSE_OF_PAYMENT: Partial<Record<DenialDetail, string>> = {
  in_flight: "your payment is still clearing with your bank. There is no need to pay again.",
  needs_authentication: "your bank needs you to confirm your payment.",
  declined: "your last payment failed. Please update your payment method.",
  expired_card:
    "your last payment failed: your card has expired. Please update your payment method.",
  returned: "your bank returned your last payment.",
  overdue: "an invoice is overdue.",
  not_yet_due: "an invoice has not been paid yet.",
  unpaid: "an invoice has not been paid yet.",
  partly_paid: "an invoice has been paid only in part.",
  paid_not_applied:
    "your payment has not been applied to your subscription. Please contact support.",
};

const BECAUSE_OF_PURCHASE: Partial<Record<Reason, string>> = {
  refunded: "your purchase was refunded.",
  disputed: "the payment for your purchase is disputed.",
};

/** What was blocked and why, in words for the customer. */
export function denialMessage(
  catalog: Catalog,
  feature: CatalogFeature,
  { reason, detail }: Pick<FeatureAccess, "reason" | "detail">,
  plan: string | null,
): string {
  const exactly =
    detail === "one_time" ? BECAUSE_OF_PURCHASE[reason] : detail && BECAUSE_OF_PAYMENT[detail];
  const because = exactly ?? BECAUSE[reason];
  if (because) return `${feature.name} is not available because ${because}`;

  const offer = cheapestGiving(catalog, plan, (one) => sizeIn(one, feature.key) > 0);
  const needs = offer ? `needs ${nameOf(offer)}` : "is not part of your plan";
  return `${feature.name} ${needs}. ${yourPlan(catalog, plan)}`;
}

export function limitMessage(
  catalog: Catalog,
  feature: CatalogFeature,
  limit: number,
  plan: string | null,
): string {
  const offer = cheapestGiving(
    catalog,
    plan,
    (one) => sizeIn(one, feature.key) > (one.type === "addon" ? 0 : limit),
  );
  const more = offer ? ` More needs ${nameOf(offer)}.` : "";
  const size = formatCount(limit);
  return `${feature.name} is limited to ${size}. ${yourPlan(catalog, plan)}${more}`;
}

function yourPlan(catalog: Catalog, key: string | null): string {
  const plan = findPlan(catalog, key);
  return plan ? `Your plan is ${plan.name}.` : "You have no plan.";
}

const nameOf = ({ type, name }: PlanOrAddon): string =>
  type === "addon" ? `the ${name} add-on` : name;

/** The lowest plan on sale above the present one that gives enough, else such an add-on. */
function cheapestGiving(
  catalog: Catalog,
  plan: string | null,
  givesEnough: (offer: PlanOrAddon) => boolean,
): PlanOrAddon | undefined {
  const above = catalog.plans.slice((findPlan(catalog, plan)?.rank ?? -1) + 1);
  return [...above, ...catalog.addons].find(
    (offer) => offer.stripe.length > 0 && givesEnough(offer),
  );
}

function sizeIn({ features, limits }: PlanOrAddon, feature: string): number {
  if (features.includes(feature)) return 1;
  const limit = Object.hasOwn(limits, feature) ? limits[feature] : 0;
  return typeof limit === "number" ? limit : Number.POSITIVE_INFINITY;
}
