import { type Catalog, type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount, ProductRow } from "#app/core/product-db/product-account.ts";
import { folded, unlocks } from "#app/core/product-db/vocabulary.ts";
import type { PriceFacts } from "#app/core/stripe/facts.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { levelOf, UNPAID } from "./entitled.ts";

/** What the product gives an account, going by the row that gives most. */
export interface Given {
  row: ProductRow;
  /** Undefined if the row names no plan that the catalogue has. */
  plan: PlanOrAddon | undefined;
  /** `some` is access on a plan that we cannot name; `unknown`, a row that does not say. */
  level: number | "some" | "unknown";
}

/** The plan or add-on that a word stands for: its key or name, or a price or product of it. */
export function planOrAddonNamed(
  catalog: Catalog,
  word: string,
  prices: PriceFacts[] = [],
): PlanOrAddon | undefined {
  const offers = [...catalog.plans, ...catalog.addons];
  // The catalogue may name a plan by its product while the row holds its price, or the reverse.
  const price = prices.find(({ id, product, lookupKey }) =>
    [id, product, lookupKey].includes(word),
  );

  return (
    offers.find(({ key }) => folded(key) === folded(word)) ??
    offers.find(({ name }) => folded(name) === folded(word)) ??
    (price && planOrAddonForPrice(catalog, price)) ??
    offers.find(({ stripe }) => stripe.includes(word))
  );
}

export const meansNoPlan = (word: string): boolean => ["free", "none"].includes(folded(word));

export function givenBy(catalog: Catalog, facts: AccountFacts, product: ProductAccount): Given {
  const prices = facts.subscriptions.flatMap(({ items }) => items.map(({ price }) => price));

  const each = product.rows.map((row): Given => {
    const offer = row.plan ? planOrAddonNamed(catalog, row.plan, prices) : undefined;
    const plan = offer?.type === "plan" ? offer : undefined;
    return { row, plan, level: levelGiven(catalog, row, plan) };
  });

  const [leading] = each.sort(
    descending(
      ({ level }) => (typeof level === "number" ? level : UNPAID + 0.5),
      ({ row }) => Number(KNOWN_STATUSES.includes(row.status ?? "")),
      ({ row }) => -KNOWN_STATUSES.indexOf(row.status ?? ""),
      ({ row }) => row.periodEnd?.at ?? "",
    ),
  );
  if (!leading) throw new Error("A product account has at least one row.");
  return leading;
}

function levelGiven(
  catalog: Catalog,
  row: ProductRow,
  plan: PlanOrAddon | undefined,
): Given["level"] {
  const isUnlocked = unlockedBy(row);
  if (isUnlocked === undefined) return "unknown";
  if (!isUnlocked) return UNPAID;

  if (plan) return levelOf(catalog, plan.key);
  return row.plan && meansNoPlan(row.plan) ? UNPAID : "some";
}

function unlockedBy({ raw, hasAccess, status, plan }: ProductRow): boolean | undefined {
  if (Object.hasOwn(raw, "has_access")) return hasAccess === null ? false : hasAccess;
  if (status !== undefined) return unlocks(status);
  return plan === undefined ? undefined : plan !== null;
}
