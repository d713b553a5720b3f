import {
  type Catalog,
  type PriceReference,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import { isPurchased } from "#app/core/entitlements/components/sources.tsx";
import type { Access, Grant, Sources } from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Purchase } from "#app/core/stripe/facts.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

export const nameOfPrice = (catalog: Catalog, price: PriceReference): string =>
  planOrAddonForPrice(catalog, price)?.name ?? "Unknown price";

/** "Pro", or "12 × Team" */
export const counted = (quantity: number, name: string): string =>
  quantity === 1 ? name : `${formatCount(quantity)} × ${name}`;

/** The plans and add-ons that it is for, or else what Stripe calls it. Null if nothing says. */
export function nameOfPurchase(catalog: Catalog, purchase: Purchase): string | null {
  const names = itemsBought(catalog, purchase).map((one) => counted(one.quantity, one.offer.name));
  return names.join(" + ") || purchase.description;
}

/** The grants that give an account the plan that it has at one moment. */
export const grantsOfPlan = (sources: Sources, { plan, source }: Access, at: IsoTime): Grant[] =>
  sourcesAt(sources, at).grants.filter(
    ({ kind, offer }) => kind === source && offer?.type === "plan" && offer.key === plan,
  );

/** The plan was bought once, and no subscription pays for it too. */
export function restsOnPurchase(sources: Sources, access: Access, at: IsoTime): boolean {
  const grants = grantsOfPlan(sources, access, at);
  return grants.length > 0 && grants.every(isPurchased);
}
