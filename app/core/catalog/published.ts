import { z } from "zod";
import type { Catalog, PlanOrAddon } from "./catalog.ts";

const offer = z.object({
  key: z.string(),
  name: z.string(),
  stripe: z.array(z.string()).describe("The price ids, product ids and lookup keys that buy it"),
  features: z.array(z.string()),
  limits: z
    .record(z.string(), z.union([z.number(), z.enum(["unlimited", "quantity"])]))
    .describe("`quantity` is the number bought. An add-on's limits are added once per unit."),
});

/** What a pricing page may show. The product's query and other settings stay private. */
export const publishedCatalog = z.object({
  defaultPlan: z.string().nullable(),
  features: z.array(
    z.object({ key: z.string(), name: z.string(), type: z.enum(["boolean", "limit"]) }),
  ),
  plans: z.array(offer).describe("Lowest first"),
  addons: z.array(offer),
});

export type PublishedCatalog = z.output<typeof publishedCatalog>;
export type PublishedPlanOrAddon = z.output<typeof offer>;

const publishPlanOrAddon = ({
  key,
  name,
  stripe,
  features,
  limits,
}: PlanOrAddon): PublishedPlanOrAddon => ({
  key,
  name,
  stripe,
  features,
  limits,
});

export const publish = (catalog: Catalog): PublishedCatalog => ({
  defaultPlan: catalog.defaultPlan?.key ?? null,
  features: catalog.features,
  plans: catalog.plans.map(publishPlanOrAddon),
  addons: catalog.addons.map(publishPlanOrAddon),
});
