import type { CatalogFeature } from "#app/catalog/catalog.ts";
import { catalogInForce } from "#app/catalog/store.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import type { Actor } from "#app/staff/actor.ts";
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
