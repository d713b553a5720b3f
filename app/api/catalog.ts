import { z } from "zod";
import { publish, publishedCatalog } from "#app/core/catalog/published.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { endpoint } from "./endpoint.ts";

export const CATALOG_ENDPOINT = endpoint({
  method: "GET",
  path: "/api/v1/catalog",
  summary: "Read the plans, features and limits that are enforced, for a pricing page",
  permission: "check",
  response: publishedCatalog.extend({ version: z.int() }),

  async handle({ inspector }) {
    const catalog = await catalogInForce(inspector);
    return succeed({ version: catalog.version, ...publish(catalog) });
  },
});
