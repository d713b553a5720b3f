import { z } from "zod";
import { decisionSchema } from "#app/features/decisions/decision.ts";
import {
  decisionsQuery,
  findDecision,
  listDecisions,
} from "#app/features/decisions/list.server.ts";
import { acceptReports } from "#app/features/decisions/shadow/accept.server.ts";
import { reportsInput } from "#app/features/decisions/shadow/report.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageOf } from "#app/platform/lib/page.ts";
import { type Endpoint, endpoint, idParams } from "./endpoint.ts";

export const DECISION_ENDPOINTS: readonly Endpoint[] = [
  endpoint({
    method: "GET",
    path: "/api/v1/decisions",
    summary: "List logged decisions",
    permission: "view",
    query: decisionsQuery,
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

  endpoint({
    method: "POST",
    path: "/api/v1/decisions",
    summary: "Report what the product's own gates answered",
    permission: "reportDecisions",
    status: 202,
    body: reportsInput,
    response: z.object({
      accepted: z.int(),
      expired: z.int().describe("Older than the log's retention, and so left out"),
    }),
    handle: ({ inspector, body }) => acceptReports(inspector, body.decisions),
  }),
];
