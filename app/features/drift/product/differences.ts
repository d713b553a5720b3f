import { type Catalog, findFeature, planInWords } from "#app/core/catalog/catalog.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { isNeverWritten, stripeStatusFor } from "#app/core/product-db/vocabulary.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import type { ComparedValues, FindingKind } from "#app/features/findings/finding.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import { type Entitled, levelOf, UNPAID } from "./entitled.ts";
import { type ExpectedRow, isWritten } from "./expected-row.ts";
import type { Given } from "./given.ts";

export interface Difference {
  kind: FindingKind;
  summary: string;
  subject?: string;
  /** Where the account's usual values would not show it. */
  values?: ComparedValues;
}

export interface Sides {
  catalog: Catalog;
  entitled: Entitled;
  given: Given;
  expected: ExpectedRow;
}

export function describeEarned(catalog: Catalog, { earned, floor }: Entitled): string {
  const plan = planInWords(catalog, earned);
  if (earned.source === "trial") return `Stripe has a trial of ${plan}`;
  if (earned.source === "grace") return `The account is in grace for ${plan}`;
  return floor > UNPAID ? `The customer pays for ${plan}` : "Nothing in Stripe earns a paid plan";
}

function describeGiven({ level, plan }: Given): string {
  if (level === UNPAID) return "the product gives no paid access";
  return `the product gives ${plan?.name ?? "paid access"}`;
}

/** Whether the product gives less or more than it should. */
export function accessDifference({ catalog, entitled, given }: Sides): Difference | undefined {
  const { level } = given;
  if (level === "unknown") return undefined;

  const against = (kind: FindingKind, claim: string): Difference => ({
    kind,
    summary: `${claim}, but ${describeGiven(given)}.`,
  });

  if (entitled.isBlocked) {
    if (level === UNPAID) return undefined;
    return against("override_not_applied", "An override blocks this account");
  }

  if (level !== "some" && level < entitled.floor) {
    return against("paid_but_locked", describeEarned(catalog, entitled));
  }

  const { access } = entitled;
  if (level !== "some" && access.source === "override" && level < levelOf(catalog, access.plan)) {
    return against("override_not_applied", `An override grants ${planInWords(catalog, access)}`);
  }

  const lockedOut = featureBehindSwitch(catalog, access, given);
  if (lockedOut) return lockedOut;

  const givesMore = level === "some" ? !entitled.holdsAnything : level > entitled.ceiling;
  if (!givesMore || entitled.isUncertain) return undefined;
  return against("access_without_payment", describeEarned(catalog, entitled));
}

/** A product with `has_access` and no plan is all or nothing, so a locked row honours no grant. */
function featureBehindSwitch(
  catalog: Catalog,
  access: Entitled["access"],
  { row }: Given,
): Difference | undefined {
  if (row.hasAccess !== false || row.plan !== undefined) return undefined;

  const granted = catalog.features.find(({ key }) => access.features[key]?.source === "override");
  if (!granted) return undefined;

  return {
    kind: "override_not_applied",
    subject: granted.key,
    summary: `An override grants ${granted.name}, but the product gives no access. Its row cannot unlock one feature, so grant a plan.`,
  };
}

/** Fields that differ although the access given is right. */
export function fieldDifferences(sides: Sides): Difference[] {
  const { entitled } = sides;
  // Under an override the row rightly departs from Stripe.
  if (entitled.isBlocked) return [];
  if (entitled.access.source === "override") return overrideEnd(sides);

  const checks = entitled.floor > UNPAID ? [plan, status, quantity, period] : [status];
  return checks.flatMap((check) => check(sides) ?? []);
}

/** The end that a repair wrote must move when the override is extended, or the product locks early. */
function overrideEnd({ catalog, entitled, given }: Sides): Difference[] {
  const { until } = entitled.access;
  const own = given.row.periodEnd;
  if (!until || !own || entitled.floor > UNPAID || !isWritten(catalog, "period_end")) return [];
  if (Date.parse(own.at) + own.slack >= Date.parse(until)) return [];

  const summary = `An override lasts until ${formatDay(until)}, but the period ends on ${formatDay(own.at)} in the product.`;
  return [{ kind: "period_mismatch", summary }];
}

function plan({ catalog, entitled, given }: Sides): Difference | undefined {
  if (given.row.plan === undefined || given.plan || entitled.isUncertain) return undefined;

  const named = given.row.plan ? `"${given.row.plan}", which is no plan in the catalogue` : "empty";
  const summary = `${describeEarned(catalog, entitled)}, but the product's plan is ${named}.`;
  return { kind: "plan_mismatch", summary };
}

function status({ catalog, entitled, given, expected }: Sides): Difference | undefined {
  const { subscription } = entitled;
  const { status: own, raw } = given.row;
  if (own === undefined || !subscription || isNeverWritten(catalog, subscription.status)) {
    return undefined;
  }

  const isExpected = own === stripeStatusFor(catalog, String(expected.status));
  const isRightlyIdle = entitled.floor === UNPAID && meansNothingBought(given, subscription);
  // Many products say "canceled" from the moment that a cancellation is scheduled.
  const isLeaving = own === "canceled" && subscription.cancelAt !== null;
  if (own === subscription.status || isExpected || isRightlyIdle || isLeaving) return undefined;

  const word = raw.status ? `"${raw.status}"` : "empty";
  const summary = `The subscription is ${subscription.status} in Stripe, but the product's status is ${word}.`;
  return { kind: "status_mismatch", summary };
}

/** Products mark an account that has nothing in many ways, "active on the free plan" among them. */
function meansNothingBought({ row, level }: Given, subscription: SubscriptionFacts): boolean {
  const own = row.status ?? "";
  if (!KNOWN_STATUSES.includes(own)) return true;
  if (own === "active") return level === UNPAID && row.plan !== undefined;
  return hasEnded(subscription) && ["canceled", "incomplete", "incomplete_expired"].includes(own);
}

function quantity({ entitled: { item }, given: { row } }: Sides): Difference | undefined {
  if (!item || typeof row.quantity !== "number" || row.quantity === item.quantity) return undefined;

  const summary = `The quantity is ${item.quantity} in Stripe, but ${row.quantity} in the product.`;
  return { kind: "quantity_mismatch", summary };
}

function period({ entitled, given: { row } }: Sides): Difference | undefined {
  const end = entitled.item?.periodEnd;
  const own = row.periodEnd;
  // In grace, a product may hold the end of the period that was paid or of the one that was not.
  if (!end || own === undefined || entitled.earned.source === "grace") return undefined;
  if (own === null && entitled.earned.source === "trial") return undefined;
  if (own && Math.abs(Date.parse(own.at) - Date.parse(end)) <= own.slack) return undefined;

  const theirs = own ? `on ${formatDay(own.at)}` : "has no end";
  const summary = `The period ends on ${formatDay(end)} in Stripe, but ${theirs} in the product.`;
  return { kind: "period_mismatch", summary };
}

export function limitDifferences(
  { catalog, entitled }: Sides,
  { usage }: ProductAccount,
): Difference[] {
  if (entitled.isUncertain) return [];

  return Object.entries(usage).flatMap(([feature, used]): Difference[] => {
    const { limit = null, reason } = entitled.access.features[feature] ?? {};
    if (limit === null || used <= limit || reason === "blocked") return [];

    const name = findFeature(catalog, feature)?.name ?? feature;
    return [
      {
        kind: "over_limit",
        subject: feature,
        summary: `${name}: ${used} in use, and the limit is ${limit}. The product may not enforce it.`,
        values: { record: { plan: entitled.recorded.plan, limit }, product: { usage: used } },
      },
    ];
  });
}
