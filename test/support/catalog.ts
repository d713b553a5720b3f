import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { parseCatalog } from "#app/core/catalog/parse.ts";

/** Append further sections to it as needed. */
export const CATALOG = `
features:
  dashboards: { name: View dashboards }
  export: { name: Export CSV }
  sso: { name: Single sign-on }
  projects: { name: Projects, type: limit }
  seats: { name: Seats, type: limit }
plans:
  free:
    features: [dashboards]
    limits: { projects: 3, seats: 1 }
  pro:
    stripe: [price_pro]
    features: [dashboards, export]
    limits: { projects: 20, seats: 5 }
  team:
    stripe: [prod_team]
    features: [dashboards, export, sso]
    limits: { projects: unlimited, seats: quantity }
addons:
  extra_projects:
    stripe: [extra_monthly]
    limits: { projects: 10 }
`;

/** The prices that `CATALOG` names, one in each of the three ways, and one that it lacks. */
export const PRICES = [
  { id: "price_pro", product: "prod_pro", productName: "Pro", amount: 2000 },
  { id: "price_team", product: "prod_team", productName: "Team", amount: 5000 },
  { id: "price_extra", product: "prod_extra", lookupKey: "extra_monthly", amount: 500 },
  { id: "price_unmapped", product: "prod_unmapped", amount: 3000 },
];

export function catalogOf(text = CATALOG) {
  const parsed = parseCatalog(text);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.value;
}

/** The path of an `inspector.yaml` with this text, or of none if it is null. */
export function catalogFile(text, onEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "inspector-catalog-"));
  onEnd(() => rmSync(folder, { recursive: true }));

  const path = join(folder, "inspector.yaml");
  if (text !== null) writeFileSync(path, text);
  return path;
}
