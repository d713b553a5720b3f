// How the product's rows name a plan.
import {
  type Catalog,
  type PlanOrAddon,
  type PriceReference,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import type { RowValues } from "#app/core/product-db/presets/preset.ts";
import { folded } from "#app/core/product-db/vocabulary.ts";
import type { Sides } from "./compared.ts";
import type { RowAccess } from "./row-access.ts";

export const PLAN_PARAMETERS = ["plan", "plan_name", "price_id", "product_id"] as const;

type PlanValues = Pick<RowValues, (typeof PLAN_PARAMETERS)[number]>;

/** Every way in which a row may name this plan. `like` is the row whose manner to follow. */
export function planValues(sides: Sides, plan: PlanOrAddon | null, like?: RowAccess): PlanValues {
  const { catalog, account, expected } = sides;
  const isFor = (price: PriceReference): boolean => planOrAddonForPrice(catalog, price) === plan;
  const { prepaid, stripe } = expected;
  const held = stripe.subscription?.items.map(({ price }) => price).find(isFor);
  const bought = prepaid?.price && isFor(prepaid.price) ? prepaid.price : undefined;
  const own = held ?? bought;
  const term = bought && prepaid?.until === null ? "lifetime" : (held?.interval ?? "month");
  const sold = account.soldPrices?.find(isFor);
  const listed = (prefix: string): string | undefined =>
    plan === catalog.defaultPlan ? undefined : plan?.stripe.find((one) => one.startsWith(prefix));

  return {
    plan: productPlanWord(catalog, plan, term) ?? spelledLike(catalog, plan, like),
    plan_name: plan?.name ?? null,
    price_id: own?.id ?? listed("price_") ?? sold?.id ?? null,
    product_id: own?.product ?? listed("prod_") ?? sold?.product ?? null,
  };
}

const TERM_WORDS: Record<string, RegExp> = {
  month: /month/i,
  year: /year|annual/i,
  lifetime: /lifetime/i,
};

/** Words for a plan that was given or bought outright. Written for a subscriber, they never end. */
const UNSOLD_WORDS = /lifetime|offered|gift|comped|complimentary|sponsor/i;

/** The first word listed for the plan, unless another suits its term or is its own key. */
function productPlanWord(
  catalog: Catalog,
  plan: PlanOrAddon | null,
  term: string,
): string | undefined {
  const suits = (word: string): boolean => TERM_WORDS[term]?.test(word) ?? false;
  const keys = plan && plan !== catalog.defaultPlan ? [plan.key] : [plan?.key, "none"];
  const words = Object.entries(catalog.product?.plans ?? {})
    .filter(
      ([word, key]) =>
        keys.includes(key) && (!UNSOLD_WORDS.test(word) || (term === "lifetime" && suits(word))),
    )
    .map(([word]) => word);

  return (
    words.find(suits) ?? words.find((word) => folded(word) === folded(plan?.key ?? "")) ?? words[0]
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
