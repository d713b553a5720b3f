import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { daysAllowed } from "./policy.ts";

/** What a form for an override offers. */
export interface Choices {
  plans: { key: string; name: string }[];
  features: CatalogFeature[];
  /** How long the viewer may grant for with no approval. */
  days: number;
}

export async function choicesFor(inspector: Inspector, actor: Actor): Promise<Choices> {
  const catalog = await catalogInForce(inspector);

  return {
    plans: catalog.plans
      .filter(({ key }) => key !== catalog.defaultPlan?.key)
      .map(({ key, name }) => ({ key, name })),
    features: catalog.features,
    days: daysAllowed(catalog, actor.role),
  };
}
