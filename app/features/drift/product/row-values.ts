// The values that make a row open or locked, in the product's own words.
import type { Catalog, PlanOrAddon } from "#app/core/catalog/catalog.ts";
import { paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import { presetOf } from "#app/core/product-db/presets/index.ts";
import type { RowValues } from "#app/core/product-db/presets/preset.ts";
import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { isNeverWritten, productWordFor, unlocks } from "#app/core/product-db/vocabulary.ts";
import { isGuest, type SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import { DAY, type IsoTime, later, latest, startOf } from "#app/platform/lib/instants.ts";
import type { Sides } from "./compared.ts";
import { ACCESS_FIELDS, type ID_FIELDS } from "./field-changes.ts";
import { parameterOf, planValues } from "./plan-words.ts";
import { givesAccess } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";
import { isWritten } from "./written-fields.ts";

/** The end of a plan that was bought for good. Many columns take no null, and many products lock on one. */
const FAR_OFF = "2099-12-31T00:00:00.000Z";

interface Terms {
  periodEnd: IsoTime | null;
  quantity: number;
}

/** The quantities that a row may rightly hold: what is earned, any item's, or paid time that is kept. */
export function quantitiesSold({ catalog, expected, now }: Sides): number[] {
  const { subscription, quantity: earned } = expected.stripe;
  if (!subscription) return [];

  const at = timeFor(subscription, now).toISOString();
  const kept = catalog.policy.paid_time === "keep" ? paidTimeLeft(catalog, subscription) : [];
  const held = [...subscription.items, ...kept.filter(({ until }) => until > at)];
  return [earned ?? [], held.map(({ quantity }) => quantity)].flat();
}

/** The period and the seats that Stripe has sold. What is prepaid takes neither from an open row. */
export function termsSold(sides: Sides, own: RowAccess | undefined): Terms {
  const { catalog, expected } = sides;
  const { prepaid, stripe } = expected;
  const { item, grant, quantity = 1 } = stripe;
  const locksByDate = catalog.product?.locks_at_period_end;

  if (prepaid) {
    const end = own?.row.periodEnd;
    const hasNoEnd = end === null && !locksByDate && !presetOf(catalog);
    return {
      periodEnd: latest([prepaid.until ?? (hasNoEnd ? null : FAR_OFF), end?.at ?? null]),
      quantity: Math.max(quantity, own?.row.quantity ?? 0),
    };
  }

  const seats = quantitiesSold(sides).find((quantity) => quantity === own?.row.quantity);
  // A product that locks by date must not stay open for a period that has not been paid.
  const endsWithGrace = locksByDate && grant?.kind === "grace";
  return {
    periodEnd: (endsWithGrace ? grant.until : item?.periodEnd) ?? null,
    quantity: seats ?? quantity,
  };
}

/** The customer behind the plan. A guest has none, and its session's id is never written as one. */
export function payerOf({ expected }: Sides): string | null {
  const id = (expected.stripe.purchase ?? expected.stripe.subscription)?.customerId;
  return id && !isGuest(id) ? id : null;
}

export function unlocked(
  sides: Sides,
  row: RowAccess | undefined,
  plan: PlanOrAddon | undefined,
  { periodEnd, quantity }: Terms,
): RowValues {
  const { catalog, expected } = sides;
  const status = statusFor(catalog, expected.stripe.subscription, true, row);
  const keepsPlan = row?.row.plan !== undefined && (!plan || row.plan === plan);
  return {
    ...idsOf(sides, row),
    ...planValues(sides, plan ?? null, row),
    ...(keepsPlan && valuesAsRead(sides, row)),
    status: statusWord(catalog, status, row),
    has_access: true,
    quantity,
    period_end: isSameTime(row?.row.periodEnd, periodEnd)
      ? (row?.row.raw.period_end ?? null)
      : periodEnd,
  };
}

export function locked(
  sides: Sides,
  row: RowAccess | undefined,
  subscription: SubscriptionFacts | undefined,
): RowValues {
  const { catalog, now } = sides;
  const asRead = row ? valuesAsRead(sides, row) : {};
  const isLocked = row !== undefined && !givesAccess(row.rank);
  const keepsPlan = isLocked || (presetOf(catalog)?.keepsEndedPlan && !catalog.product?.write?.sql);

  const locksByDate =
    catalog.product?.locks_at_period_end || !ACCESS_FIELDS.some((one) => isWritten(catalog, one));
  const endedAt = subscription?.endedAt ?? startOf(DAY, later(now, -DAY)).toISOString();

  return {
    ...idsOf(sides, row),
    quantity: 1,
    period_end: subscription?.items[0]?.periodEnd ?? null,
    ...planValues(sides, catalog.defaultPlan, row),
    ...asRead,
    ...(!keepsPlan && planValues(sides, catalog.defaultPlan, row)),
    ...(locksByDate && !isLocked && isWritten(catalog, "period_end") && { period_end: endedAt }),
    status: statusWord(catalog, statusFor(catalog, subscription, false, row), row),
    has_access: false,
  };
}

/** The row's own ids. Stripe's stand in where the query does not read them. */
function idsOf(
  sides: Sides,
  own: RowAccess | undefined,
): Pick<RowValues, "account_id" | (typeof ID_FIELDS)[number]> {
  const { account, expected, rows } = sides;
  const { subscription } = expected.stripe;
  const any = (own ?? rows[0])?.row;
  return {
    account_id: account.accountId,
    stripe_customer_id:
      any?.customerAccount ?? (any?.customerId === undefined ? payerOf(sides) : any.customerId),
    stripe_subscription_id:
      any?.subscriptionId === undefined
        ? (subscription?.id ?? null)
        : (own?.row.subscriptionId ?? null),
  };
}

const READ_AS_TEXT = [
  "status",
  "period_end",
  "stripe_customer_id",
  "stripe_subscription_id",
] as const;

/** The values that leave a row as it is. Those that the query does not read are absent. */
export function valuesAsRead(sides: Sides, { row, plan }: RowAccess): Partial<RowValues> {
  const { raw, quantity, hasAccess } = row;
  const texts = READ_AS_TEXT.filter((column) => Object.hasOwn(raw, column));
  const values = {
    ...Object.fromEntries(texts.map((column) => [column, raw[column]])),
    ...(quantity !== undefined && { quantity }),
    ...(hasAccess !== undefined && { has_access: hasAccess }),
  };
  if (row.plan === undefined) return values;

  const word = raw.plan ?? null;
  const held = parameterOf(word);
  const named = planValues(sides, plan ?? null);
  if (held !== "plan") return { ...values, ...named, [held]: word };

  // The column that the query reads is `:plan` if the write has that, and else `:plan_name`.
  const name = isWritten(sides.catalog, "plan") ? named.plan_name : word;
  return { ...values, ...named, plan: word, plan_name: name };
}

/** Stripe's status, unless in this product that would give the wrong access. */
export function statusFor(
  catalog: Catalog,
  subscription: SubscriptionFacts | undefined,
  hasAccess: boolean,
  own: RowAccess | undefined,
): string | null {
  const isRightAlready = own !== undefined && givesAccess(own.rank) === hasAccess;
  const status = subscription?.status;
  if (!status && isRightAlready && own.row.status !== undefined) return own.row.status;
  // Many products have no word for a trial, and store it as active.
  if (status === "trialing" && hasAccess && own?.row.status === "active") return "active";

  // A preset's `has_access` is worked out from the status, so it cannot be set apart.
  const { write, preset } = catalog.product ?? {};
  const isAccessSetApart =
    !preset && (write ? isWritten(catalog, "has_access") : own?.row.hasAccess !== undefined);

  const fits =
    status !== undefined &&
    !isNeverWritten(catalog, status) &&
    (unlocks(status) === hasAccess ||
      isAccessSetApart ||
      (isRightAlready && own.row.status === status));
  if (fits) return status;
  return hasAccess ? "active" : "canceled";
}

/** In the row's own word where that means the same, else in the product's. */
const statusWord = (catalog: Catalog, status: string | null, own?: RowAccess): string | null =>
  own?.row.status === status
    ? (own.row.raw.status ?? null)
    : status && productWordFor(catalog, status);
