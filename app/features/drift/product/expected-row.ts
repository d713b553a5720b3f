import { type Catalog, findPlan, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { WriteParameter } from "#app/core/catalog/product-section.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { isNeverWritten, productWordFor, unlocks } from "#app/core/product-db/vocabulary.ts";
import { numberParameters } from "#app/platform/lib/sql-text.ts";
import { type Entitled, levelOf, UNPAID } from "./entitled.ts";
import type { Given } from "./given.ts";

/** What the product's row should hold, by the names that `product.write.sql` uses. */
export type ExpectedRow = Record<WriteParameter, string | number | boolean | null>;

export const isWritten = ({ product }: Catalog, parameter: WriteParameter): boolean =>
  numberParameters(product?.write?.sql ?? "").names.includes(parameter);

export function expectedRow(
  catalog: Catalog,
  accountId: string,
  entitled: Entitled,
  found?: { product: ProductAccount; given: Given },
): ExpectedRow {
  const { access, subscription, item } = entitled;
  const plan = findPlan(catalog, access.plan) ?? catalog.defaultPlan;
  const hasAccess = levelOf(catalog, access.plan) > UNPAID;

  const isBought = item !== undefined && planOrAddonForPrice(catalog, item.price) === plan;
  const listed = (prefix: string): string | null =>
    (hasAccess && plan?.stripe.find((name) => name.startsWith(prefix))) || null;

  const status = expectedStatus(catalog, entitled, hasAccess, found?.given);
  const row = found?.given.row;

  return {
    account_id: accountId,
    plan: plan?.key ?? null,
    plan_name: plan?.name ?? null,
    price_id: isBought ? item.price.id : listed("price_"),
    product_id: isBought ? item.price.product : listed("prod_"),
    status:
      row?.status === status ? (row.raw.status ?? null) : status && productWordFor(catalog, status),
    has_access: hasAccess,
    quantity: item?.quantity ?? row?.quantity ?? 1,
    // A product that locks by this date must stay open for as long as the override lasts.
    period_end: access.source === "override" ? access.until : (item?.periodEnd ?? null),
    stripe_customer_id: subscription?.customerId ?? found?.product.customerIds[0] ?? null,
    stripe_subscription_id: subscription?.id ?? row?.subscriptionId ?? null,
  };
}

/** Stripe's status, unless in this product that would give the wrong access. */
function expectedStatus(
  catalog: Catalog,
  { subscription }: Entitled,
  hasAccess: boolean,
  given: Given | undefined,
): string | null {
  const isRightAlready = given !== undefined && (given.level !== UNPAID) === hasAccess;
  const status = subscription?.status;
  if (!status && !hasAccess) return isRightAlready ? (given.row.status ?? null) : "canceled";

  const isAccessSetApart = catalog.product?.write
    ? isWritten(catalog, "has_access")
    : given?.row.hasAccess !== undefined;

  const fits =
    status !== undefined &&
    !isNeverWritten(catalog, status) &&
    (unlocks(status) === hasAccess ||
      isAccessSetApart ||
      (isRightAlready && given.row.status === status));
  if (fits) return status;
  return hasAccess ? "active" : "canceled";
}
