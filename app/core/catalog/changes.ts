import { distinct } from "#app/platform/lib/groups.ts";
import type { Catalog, PlanOrAddon } from "./catalog.ts";

export interface CatalogChange {
  label: string;
  /** Null where that catalogue has no such thing. */
  before: string | null;
  after: string | null;
}

type Setting = [label: string, value: string];

/** Every setting that differs, in words. Comments and layout are no difference. */
export function catalogChanges(before: Catalog, after: Catalog): CatalogChange[] {
  const [was, is] = [new Map(settingsOf(before)), new Map(settingsOf(after))];

  return distinct([...is.keys(), ...was.keys()])
    .map((label) => ({ label, before: was.get(label) || null, after: is.get(label) || null }))
    .filter((change) => change.before !== change.after);
}

// By key, so that a new name is one change and not one for each setting under it.
function settingsOf(catalog: Catalog): Setting[] {
  const { features, plans, addons, defaultPlan, purchases, policy, product } = catalog;
  const { accounts, overrides, drift, retention } = catalog;
  const { default_plan: _, ...rules } = policy;

  return [
    ...features.map(
      ({ key, name, type }): Setting => [
        `Feature ${key}`,
        type === "limit" ? `${name} (a limit)` : name,
      ],
    ),
    ["Plans, lowest first", plans.map(({ key }) => key).join(", ")],
    ["Default plan", defaultPlan?.key ?? ""],
    ...[...plans, ...addons].flatMap(offerSettings),
    ...Object.entries(purchases).map(
      ([price, { days }]): Setting => [`Days that ${price} lasts`, String(days ?? "For good")],
    ),
    ...flattened({ policy: rules, accounts, product, overrides, drift, retention }),
  ];
}

function offerSettings({ type, key, name, stripe, features, limits }: PlanOrAddon): Setting[] {
  const label = `${type === "plan" ? "Plan" : "Add-on"} ${key}`;
  return [
    [label, name],
    [`${label}: in Stripe`, stripe.toSorted().join(", ")],
    [`${label}: features`, features.toSorted().join(", ")],
    ...Object.entries(limits).map(([limit, size]): Setting => [`${label}: ${limit}`, String(size)]),
  ];
}

function flattened(value: unknown, path: string[] = []): Setting[] {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return [[path.join("."), value.join(", ") || "none"]];
  if (typeof value !== "object") return [[path.join("."), String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => flattened(inner, [...path, key]));
}
