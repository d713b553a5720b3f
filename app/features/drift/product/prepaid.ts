import {
  type Catalog,
  type PriceReference,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import type { StripeAccess } from "#app/core/entitlements/billing-state.ts";
import { paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

/**
 * A plan that was paid for in advance and that no running subscription holds: a purchase, or the
 * paid time that `paid_time: keep` honours. Stripe has no status or period for a row to copy.
 */
export interface Prepaid {
  /** Null if it is for good. */
  until: IsoTime | null;
  price: PriceReference | undefined;
}

export function prepaidPlan(
  catalog: Catalog,
  { grant, purchase, subscription }: StripeAccess,
): Prepaid | undefined {
  if (grant?.kind !== "plan") return undefined;
  const { offer, until } = grant;

  const line = (purchase ? [purchase] : (subscription?.invoices ?? []))
    .flatMap(({ lines }) => lines)
    .find(
      ({ price, amount }) =>
        price && amount >= 0 && planOrAddonForPrice(catalog, price)?.key === offer?.key,
    );
  const price = line?.price ?? undefined;
  if (purchase) return { until, price };
  if (!subscription || catalog.policy.paid_time !== "keep") return undefined;

  const kept = paidTimeLeft(catalog, subscription).find(
    (one) => one.offer.key === offer?.key && one.from === null && one.until === until,
  );
  return kept && { until, price };
}
