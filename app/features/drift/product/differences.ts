import { findFeature, planInWords } from "#app/core/catalog/catalog.ts";
import { presetOf } from "#app/core/product-db/presets/index.ts";
import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { isNeverWritten } from "#app/core/product-db/vocabulary.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import type { ComparedValues, Doubt, FindingKind } from "#app/features/findings/finding.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import type { Sides } from "./compared.ts";
import { doubtAboutAccess, missingCustomerDoubt, unreadablePlanDoubt } from "./doubts.ts";
import type { RowOverride } from "./expected-access.ts";
import { givesAccess, isBelow, rankOf, UNPAID } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";
import { statusFor } from "./row-values.ts";
import { isWritten } from "./written-fields.ts";

export interface Difference {
  kind: FindingKind;
  summary: string;
  subject?: string;
  /** Where the account's usual values would not show it. */
  values?: ComparedValues;
  doubt?: Doubt;
}

/** Every way in which the product's rows depart from what the account is entitled to. */
export function differences(sides: Sides): Difference[] {
  const [leading] = sides.rows;
  if (!leading) return missingRow(sides);

  const access = tooLittle(sides, leading);
  // The product has given its own reason for this account, and Stripe has no say in the rest.
  if (leading.protection) return access ? [access] : [];

  const links = linkDifferences(sides);
  const { facts, missingCustomers = [] } = sides.account;
  // With its customer in doubt, nobody can say that the account has not paid.
  const isInDoubt =
    missingCustomers.length > 0 || (links.length > 0 && facts.subscriptions.length === 0);
  if (isInDoubt) return access ? [access, ...links] : links;

  // A product that gives too much lets usage pass the limit too, and one finding says both.
  const excess = access ? undefined : tooMuch(sides, leading);
  if (excess) return [excess, ...links];

  const own = access ? [access] : fieldDifferences(sides, leading);
  return [...own, ...links, ...limitDifferences(sides, leading)];
}

function describeStripe({ catalog, expected: { stripe, minPlanRank } }: Sides): string {
  const plan = planInWords(catalog, { plan: stripe.grant?.offer?.key ?? null });
  if (stripe.grant?.kind === "trial") return `Stripe has a trial of ${plan}`;
  if (stripe.grant?.kind === "grace") return `The account is in grace for ${plan}`;
  return minPlanRank > UNPAID
    ? `The customer pays for ${plan}`
    : "Nothing in Stripe earns a paid plan";
}

const describeRow = ({ rank, plan }: RowAccess): string =>
  `the product gives ${rank === UNPAID ? "no paid access" : (plan?.name ?? "paid access")}`;

function missingRow(sides: Sides): Difference[] {
  const { account, expected } = sides;
  // A customer that nothing links is listed under its own id, and has a finding of its own.
  const isPlaceholder = account.facts.subscriptions.some(
    (one) => one.customerId === account.accountId,
  );
  if (isPlaceholder || expected.minPlanRank === UNPAID || expected.isBlocked) return [];

  const summary = `${describeStripe(sides)}, but the product has no row for this account.`;
  return [{ kind: "paid_but_locked", summary }];
}

export const defies = ({ catalog }: Sides, { rank }: RowAccess, { plan }: RowOverride): boolean =>
  plan === null ? givesAccess(rank) : isBelow(rank, rankOf(catalog, plan));

/** The row falls short of a payment, or ignores an override. */
function tooLittle(sides: Sides, row: RowAccess): Difference | undefined {
  const { catalog, expected } = sides;
  const [override] = expected.overrides;
  const against = (kind: FindingKind, claim: string): Difference => ({
    kind,
    summary: `${claim}, but ${describeRow(row)}.`,
  });

  if (!expected.isBlocked && isBelow(row.rank, expected.minPlanRank)) {
    return against("paid_but_locked", describeStripe(sides));
  }
  if (override && defies(sides, row, override)) {
    const effect = override.plan
      ? `grants ${planInWords(catalog, override)}`
      : "blocks this account";
    return against("override_not_applied", `An override ${effect}`);
  }
  return expected.isBlocked ? undefined : featureBehindSwitch(sides, row);
}

/** A product with `has_access` and no plan is all or nothing, so a locked row honours no grant. */
function featureBehindSwitch(
  { catalog, expected }: Sides,
  { row }: RowAccess,
): Difference | undefined {
  if (row.hasAccess !== false || row.plan !== undefined) return undefined;

  const { features } = expected.recorded;
  const granted = catalog.features.find(({ key }) => features[key]?.source === "override");
  if (!granted) return undefined;

  return {
    kind: "override_not_applied",
    subject: granted.key,
    summary: `An override grants ${granted.name}, but the product gives no access. Its row cannot unlock one feature, so grant a plan.`,
  };
}

function tooMuch(sides: Sides, row: RowAccess): Difference | undefined {
  const { holdsAnything, maxPlanRank, isUncertain } = sides.expected;
  const isExcess =
    row.rank === "some" ? !holdsAnything : row.rank !== "unknown" && row.rank > maxPlanRank;
  if (!isExcess || isUncertain) return undefined;

  const kind = "access_without_payment";
  const doubt = doubtAboutAccess(sides, row);
  if (!doubt) return { kind, summary: `${describeStripe(sides)}, but ${describeRow(row)}.` };

  const summary = row.unreadablePlan
    ? `The product's plan is "${row.unreadablePlan}", which is no plan in the catalogue, and no subscription explains it.`
    : `The product gives ${row.plan?.name ?? "paid access"}, which we have not seen Stripe sell to this account. It may have been given on purpose.`;
  return { kind, summary, doubt };
}

/** Fields that differ although the access given is right. */
function fieldDifferences(sides: Sides, row: RowAccess): Difference[] {
  const { catalog, expected, account } = sides;
  const [override] = expected.overrides;
  if (expected.isBlocked) return [];

  // Under an override the row rightly departs from Stripe.
  const leads = override && rankOf(catalog, override.plan) > expected.minPlanRank;
  if (leads) return overrideEnd(sides, row, override);
  if (account.loans?.length || expected.isLeftToProduct) return [];

  const checks = expected.minPlanRank > UNPAID ? [plan, status, quantity, period] : [status];
  return checks.flatMap((check) => check(sides, row) ?? []);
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

function quantity({ expected: { stripe } }: Sides, { row }: RowAccess): Difference | undefined {
  // Seats may be sold as an item of their own, beside the plan's.
  const quantities = stripe.subscription?.items.map((item) => item.quantity) ?? [];
  if (!stripe.item || typeof row.quantity !== "number" || quantities.includes(row.quantity)) {
    return undefined;
  }

  const summary = `The quantity is ${stripe.item.quantity} in Stripe, but ${row.quantity} in the product.`;
  return { kind: "quantity_mismatch", summary };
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

function linkDifferences({ catalog, account }: Sides): Difference[] {
  const missing = (account.missingCustomers ?? []).map(
    (customer): Difference => ({
      kind: "missing_customer",
      subject: customer,
      summary: `The product names ${customer}, which this Stripe account does not have. It may belong to another, or to the other mode.`,
      values: { stripe: { customer: null }, product: { customer } },
      doubt: missingCustomerDoubt,
    }),
  );
  if (presetOf(catalog)?.sharesCustomers) return missing;

  const shared = [...(account.sharedCustomers ?? [])].map(([customer, others]): Difference => {
    const more = others.length > 3 ? ` and ${others.length - 3} more` : "";
    const named = others.slice(0, 3).join(", ") + more;
    return {
      kind: "shared_customer",
      subject: customer,
      summary: `The product names ${customer} for this account and also for ${named}.`,
      values: { stripe: { customer }, product: { customer, other_accounts: named } },
    };
  });
  return [...missing, ...shared];
}

function limitDifferences({ catalog, expected, account }: Sides, row: RowAccess): Difference[] {
  // The limits that we hold are then not those of the plan that the product gives.
  if (expected.isUncertain || expected.isLeftToProduct || row.unreadablePlan) return [];

  const { features, plan } = expected.recorded;
  return Object.entries(account.product?.usage ?? {}).flatMap(([feature, used]): Difference[] => {
    const { limit = null, reason } = features[feature] ?? {};
    if (limit === null || used <= limit || reason === "blocked") return [];

    const name = findFeature(catalog, feature)?.name ?? feature;
    return [
      {
        kind: "over_limit",
        subject: feature,
        summary: `${name}: ${used} in use, and the limit is ${limit}. The product may not enforce it.`,
        values: { record: { plan, limit }, product: { usage: used } },
      },
    ];
  });
}
