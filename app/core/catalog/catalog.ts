import { capitalised } from "#app/platform/lib/text.ts";
import type { CatalogFile } from "./schema.ts";

export interface CatalogFeature {
  key: string;
  name: string;
  type: "boolean" | "limit";
}

/** Something that can be bought: a plan or an add-on. */
export interface PlanOrAddon {
  type: "plan" | "addon";
  key: string;
  name: string;
  /** Higher for a higher plan. */
  rank: number;
  stripe: string[];
  features: string[];
  limits: Record<string, number | "unlimited" | "quantity">;
}

export interface Catalog extends Omit<CatalogFile, "features" | "plans" | "addons"> {
  features: CatalogFeature[];
  /** Lowest first. */
  plans: PlanOrAddon[];
  addons: PlanOrAddon[];
  defaultPlan: PlanOrAddon | null;
}

export interface PriceReference {
  id: string;
  product: string | null;
  lookupKey: string | null;
}

export function toCatalog(file: CatalogFile): Catalog {
  const offers = (type: PlanOrAddon["type"], entries: CatalogFile["plans"]): PlanOrAddon[] =>
    Object.entries(entries).map(([key, offer], rank) => ({
      ...offer,
      type,
      key,
      rank,
      name: offer.name ?? titleOf(key),
    }));

  const plans = offers("plan", file.plans);
  const named = file.policy.default_plan;
  const isDefault = (plan: PlanOrAddon): boolean =>
    named === undefined ? plan.stripe.length === 0 : plan.key === named;

  return {
    ...file,
    features: Object.entries(file.features).map(([key, { name, type }]) => ({
      key,
      type,
      name: name ?? titleOf(key),
    })),
    plans,
    addons: offers("addon", file.addons),
    defaultPlan: plans.find(isDefault) ?? null,
  };
}

const titleOf = (key: string): string => capitalised(key.replace(/[_-]+/g, " "));

export const findFeature = (catalog: Catalog, key: string): CatalogFeature | undefined =>
  catalog.features.find((feature) => feature.key === key);

export const findPlan = (catalog: Catalog, key: string | null): PlanOrAddon | undefined =>
  catalog.plans.find((plan) => plan.key === key);

/** A plan that the catalogue no longer has goes by its key. */
export const planName = (catalog: Catalog, key: string | null): string =>
  findPlan(catalog, key)?.name ?? key ?? "No plan";

/** For the middle of a sentence, where a bare key would not read. */
export const planInWords = (catalog: Catalog, { plan }: { plan: string | null }): string =>
  findPlan(catalog, plan)?.name ?? "no plan";

export const findPlanOrAddon = (
  catalog: Catalog,
  wanted: Pick<PlanOrAddon, "type" | "key">,
): PlanOrAddon | undefined =>
  (wanted.type === "plan" ? catalog.plans : catalog.addons).find(({ key }) => key === wanted.key);

/** The most exact match wins, so one price of a product can be sold as a plan of its own. */
export function planOrAddonForPrice(
  catalog: Catalog,
  price: PriceReference,
): PlanOrAddon | undefined {
  const offers = [...catalog.plans, ...catalog.addons];
  return [price.id, price.lookupKey, price.product]
    .map((name) => offers.find((offer) => name !== null && offer.stripe.includes(name)))
    .find((offer) => offer !== undefined);
}

/**
 * How long a one-time price lasts when its line has no period: so many days, or with none for good.
 * Undefined if the catalogue knows it only by its product, as it may a set-up fee.
 */
export function termOf(catalog: Catalog, price: PriceReference): { days?: number } | undefined {
  const names = [price.id, price.lookupKey].filter((name) => name !== null);
  const timed = names.find((name) => Object.hasOwn(catalog.purchases, name));
  if (timed) return catalog.purchases[timed];

  const sold = planOrAddonForPrice(catalog, price)?.stripe ?? [];
  return names.some((name) => sold.includes(name)) ? {} : undefined;
}
