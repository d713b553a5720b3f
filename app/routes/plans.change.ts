import { z } from "zod";
import { changeInput, previewChange, saveChange } from "#app/pages/plans/change.server.ts";
import {
  mapPriceInput,
  previewPriceMapping,
  priceTargets,
} from "#app/pages/plans/map-price.server.ts";
import { intent, intents } from "#app/pages/route-kit/route.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";

export const action = intents({
  preview: intent("editCatalog", changeInput, ({ inspector, input }) =>
    previewChange(inspector, input),
  ),
  priceTargets: intent("editCatalog", z.object({}), async ({ inspector }) =>
    succeed(await priceTargets(inspector)),
  ),
  previewPrice: intent("editCatalog", mapPriceInput, ({ inspector, input }) =>
    previewPriceMapping(inspector, input),
  ),
  save: intent(
    "editCatalog",
    changeInput,
    ({ inspector, actor, input }) => saveChange(inspector, actor, input),
    (version) => `Version ${version} is in force.`,
  ),
});
