import { type Catalog, type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { RowValues } from "#app/core/product-db/presets/preset.ts";
import {
  folded,
  isNeverWritten,
  productWordFor,
  unlocks,
} from "#app/core/product-db/vocabulary.ts";
import type { PriceFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import type { Sides } from "./compared.ts";
import { givesAccess } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";
import { isWritten } from "./written-fields.ts";

export const PLAN_PARAMETERS = ["plan", "plan_name", "price_id", "product_id"] as const;

type PlanValues = Pick<RowValues, (typeof PLAN_PARAMETERS)[number]>;

/** Every way in which a row may name this plan. `like` is the row whose manner to follow. */
export function planValues(sides: Sides, plan: PlanOrAddon | null, like?: RowAccess): PlanValues {
  const { catalog, account, expected } = sides;
  const isFor = (price: PriceFacts): boolean => planOrAddonForPrice(catalog, price) === plan;
  const own = expected.stripe.subscription?.items.map(({ price }) => price).find(isFor);
  const sold = account.soldPrices?.find(isFor);
  const listed = (prefix: string): string | undefined =>
    plan === catalog.defaultPlan ? undefined : plan?.stripe.find((one) => one.startsWith(prefix));

  return {
    plan: productPlanWord(catalog, plan, own) ?? spelledLike(catalog, plan, like),
    plan_name: plan?.name ?? null,
    price_id: own?.id ?? listed("price_") ?? sold?.id ?? null,
    product_id: own?.product ?? listed("prod_") ?? sold?.product ?? null,
  };
}

const INTERVAL_WORDS: Record<string, RegExp> = { month: /month/i, year: /year|annual/i };

/** A product may have a word for each interval, and one such as `LIFETIME` that is never sold. */
function productPlanWord(
  catalog: Catalog,
  plan: PlanOrAddon | null,
  price: PriceFacts | undefined,
): string | undefined {
  const keys = plan && plan !== catalog.defaultPlan ? [plan.key] : [plan?.key, "none"];
  const words = Object.entries(catalog.product?.plans ?? {})
    .filter(([, key]) => keys.includes(key))
    .map(([word]) => word);

  const interval = INTERVAL_WORDS[price?.interval ?? "month"];
  return (
    words.find((word) => interval?.test(word)) ??
    words.find((word) => folded(word) === folded(plan?.key ?? "")) ??
    words.find((word) => !/lifetime/i.test(word))
  );
}

/** We read `PRO` and `Pro` as one plan, but the product does not. A statement does its own spelling. */
function spelledLike(catalog: Catalog, plan: PlanOrAddon | null, like?: RowAccess): string | null {
  const word = like?.row.plan;
  if (!plan || !word || catalog.product?.write?.sql) return plan?.key ?? null;

  if (word !== like.plan?.key && word === like.plan?.name) return plan.name;
  return word !== word.toLowerCase() && word === word.toUpperCase()
    ? plan.key.toUpperCase()
    : plan.key;
}

/** The parameter that names a plan in the way that this word does. */
export function parameterOf(word: string | null | undefined): keyof PlanValues {
  if (word?.startsWith("price_")) return "price_id";
  return word?.startsWith("prod_") ? "product_id" : "plan";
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
export const statusWord = (
  catalog: Catalog,
  status: string | null,
  own?: RowAccess,
): string | null =>
  own?.row.status === status
    ? (own.row.raw.status ?? null)
    : status && productWordFor(catalog, status);
