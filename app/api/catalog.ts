import { z } from "zod";
import { catalogInForce } from "#app/catalog/store.server.ts";
import { publish, publishedCatalog } from "#app/plans/published.ts";
import { succeed } from "#app/values/outcome.ts";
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
