import { decisionFilters, decisionSchema } from "#app/decisions/decision.ts";
import { findDecision, listDecisions } from "#app/decisions/list.server.ts";
import { succeed } from "#app/values/outcome.ts";
import { pageOf, pageQuery } from "#app/values/page.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

export const DECISION_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/decisions",
    summary: "List logged decisions",
    permission: "view",
    query: pageQuery.extend(decisionFilters.shape),
    response: pageOf(decisionSchema),
    handle: async ({ inspector, query }) => succeed(await listDecisions(inspector, query)),
  }),

  endpoint({
    method: "GET",
    path: "/api/v1/decisions/:id",
    summary: "Read one decision by its `decisionId`",
    permission: "view",
    params: idParams,
    response: decisionSchema,
    handle: ({ inspector, params }) => findDecision(inspector, params.id),
  }),
];
