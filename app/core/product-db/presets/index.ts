import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { PresetName } from "#app/core/catalog/product-section.ts";
import type { ProductSource } from "../database.ts";
import { betterAuth } from "./better-auth.ts";
import { cashier } from "./cashier.ts";
import { openSaas } from "./open-saas.ts";
import { pay } from "./pay.ts";
import type { Layout, Preset } from "./preset.ts";
import { saasStarter } from "./saas-starter.ts";
import { subscriptionPayments } from "./subscription-payments.ts";

export const PRESETS: Record<PresetName, Preset> = {
  "saas-starter": saasStarter,
  "nextjs-subscription-payments": subscriptionPayments,
  "better-auth": betterAuth,
  cashier,
  pay,
  "open-saas": openSaas,
};

export const presetOf = ({ product }: Catalog): Preset | undefined =>
  product?.preset && PRESETS[product.preset];

/**
 * The queries that turn a Checkout reference into an account, of which the first that runs is used.
 * None if a reference is the account's id.
 */
export function referenceQueries(catalog: Catalog): string[] {
  if (catalog.product?.references) return [catalog.product.references];
  const meaning = presetOf(catalog)?.checkoutReference;
  return typeof meaning === "object" ? meaning.queries : [];
}

/** The preset's layout whose query this is. */
export const layoutOf = (catalog: Catalog, { query, dialect }: ProductSource): Layout | undefined =>
  presetOf(catalog)
    ?.layouts(dialect)
    .find((layout) => layout.query === query);
