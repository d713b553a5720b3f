import { didYouMean } from "#app/platform/lib/text.ts";
import type { CatalogFile } from "./schema.ts";

export interface CatalogError {
  path: PropertyKey[];
  message: string;
}

/** Mistakes that each section alone cannot show: names that point nowhere, or to two places. */
export function referenceErrors(file: CatalogFile): CatalogError[] {
  return [
    ...featureErrors(file),
    ...priceErrors(file),
    ...purchaseErrors(file),
    ...policyErrors(file),
    ...productErrors(file),
  ];
}

interface PlacedPlanOrAddon {
  path: string[];
  offer: CatalogFile["plans" | "addons"][string];
}

function* plansAndAddonsOf(file: CatalogFile): Generator<PlacedPlanOrAddon> {
  for (const section of ["plans", "addons"] as const) {
    for (const [key, offer] of Object.entries(file[section])) yield { path: [section, key], offer };
  }
}

function unknownFeature(file: CatalogFile, key: string): string | undefined {
  if (Object.hasOwn(file.features, key)) return undefined;
  const suggestion = didYouMean(key, Object.keys(file.features));
  return `There is no feature "${key}".${suggestion || " Declare it under `features`."}`;
}

function* featureErrors(file: CatalogFile): Generator<CatalogError> {
  if (Object.hasOwn(file.features, "all")) {
    const message = '"all" means every feature in blocks and grace. Choose another key.';
    yield { path: ["features", "all"], message };
  }

  for (const { path, offer } of plansAndAddonsOf(file)) {
    for (const [index, key] of offer.features.entries()) {
      const isLimit = file.features[key]?.type === "limit";
      const message = isLimit
        ? `"${key}" is a limit. Give it a number under \`limits\`.`
        : unknownFeature(file, key);
      if (message) yield { path: [...path, "features", index], message };
    }

    for (const key of Object.keys(offer.limits)) {
      const isBoolean = file.features[key]?.type === "boolean";
      const message = isBoolean
        ? `"${key}" is not a limit. List it under \`features\`, or declare it with \`type: limit\`.`
        : unknownFeature(file, key);
      if (message) yield { path: [...path, "limits", key], message };
    }
  }
}

function* priceErrors(file: CatalogFile): Generator<CatalogError> {
  const owners = new Map<string, string>();

  for (const { path, offer } of plansAndAddonsOf(file)) {
    for (const [index, price] of offer.stripe.entries()) {
      const owner = owners.get(price) ?? path.join(".");
      owners.set(price, owner);
      if (owner === path.join(".")) continue;
      const message = `"${price}" already belongs to ${owner}. Keep it in one place.`;
      yield { path: [...path, "stripe", index], message };
    }
  }
}

/** A slip here would turn a pass into a lifetime plan. */
function* purchaseErrors(file: CatalogFile): Generator<CatalogError> {
  const sold = [...plansAndAddonsOf(file)].flatMap(({ offer }) => offer.stripe);
  const isProduct = (name: string): boolean => name.startsWith("prod_");

  for (const name of Object.keys(file.purchases)) {
    const path = ["purchases", name];
    const suggestion = didYouMean(
      name,
      sold.filter((one) => !Object.hasOwn(file.purchases, one)),
    );

    if (isProduct(name)) {
      yield { path, message: "Name a one-time price by its id or lookup key, not its product." };
    } else if (!sold.includes(name) && !sold.some(isProduct)) {
      yield { path, message: `No plan or add-on lists "${name}" under \`stripe\`.${suggestion}` };
    }
  }
}

function* policyErrors(file: CatalogFile): Generator<CatalogError> {
  const { default_plan: plan, grace } = file.policy;

  if (plan && plan !== "none" && !Object.hasOwn(file.plans, plan)) {
    const suggestion = didYouMean(plan, Object.keys(file.plans)) || " Name a plan, or `none`.";
    yield { path: ["policy", "default_plan"], message: `There is no plan "${plan}".${suggestion}` };
  }

  for (const [index, key] of (grace.keep ?? []).entries()) {
    const message = unknownFeature(file, key);
    if (message) yield { path: ["policy", "grace", "keep", index], message };
  }
}

function* productErrors({ product, plans, addons }: CatalogFile): Generator<CatalogError> {
  if (!product) return;

  if (Boolean(product.query) === Boolean(product.preset)) {
    yield { path: ["product"], message: "Give either `query` or `preset`." };
  }
  if (product.write && !product.preset && !product.write.sql && !product.write.table) {
    yield { path: ["product", "write"], message: "Give either `sql`, or `table` and `columns`." };
  }

  const keys = [...Object.keys(plans), ...Object.keys(addons), "none"];
  for (const [word, key] of Object.entries(product.plans)) {
    if (keys.includes(key)) continue;
    const suggestion = didYouMean(key, keys) || " Name a plan, or `none`.";
    yield { path: ["product", "plans", word], message: `There is no plan "${key}".${suggestion}` };
  }
}
