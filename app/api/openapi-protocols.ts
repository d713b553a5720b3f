import { z } from "zod";
import { EVENT_STATUSES } from "#app/features/webhooks/event.ts";
import {
  bulkEvaluation,
  evaluation,
  evaluationFailure,
  evaluationRequest,
  FLAGS_PATH,
} from "./ofrep-protocol.ts";
import { jsonBody, jsonResponse, type Operation, parameters, refusals } from "./openapi-parts.ts";

export const OPENAPI_PATH = "/api/v1/openapi.json";

const ofrepFailures = (...statuses: number[]): Record<number, object> =>
  Object.fromEntries(
    statuses.map((status) => [status, jsonResponse("Not evaluated", evaluationFailure)]),
  );

const OFREP: Operation[] = [
  {
    method: "POST",
    path: `${FLAGS_PATH}/:key`,
    summary: "Evaluate one feature as an OpenFeature flag",
    tags: ["ofrep"],
    parameters: parameters("path", z.object({ key: z.string() })),
    requestBody: jsonBody(evaluationRequest),
    responses: {
      200: jsonResponse("Allowed or denied", evaluation),
      ...ofrepFailures(400, 401, 404, 413, 500),
    },
  },
  {
    method: "POST",
    path: FLAGS_PATH,
    summary: "Evaluate every feature as OpenFeature flags",
    tags: ["ofrep"],
    parameters: parameters("header", z.object({ "If-None-Match": z.string().optional() })),
    requestBody: jsonBody(evaluationRequest),
    responses: {
      200: {
        ...jsonResponse("Every feature", bulkEvaluation),
        headers: { ETag: { schema: { type: "string" } } },
      },
      304: { description: "No answer has changed since that ETag" },
      ...ofrepFailures(400, 401, 413, 500),
    },
  },
];

const WEBHOOK: Operation = {
  method: "POST",
  path: "/webhooks/stripe",
  summary: "Receive a signed Stripe event",
  tags: ["webhooks"],
  security: [],
  parameters: parameters("header", z.object({ "Stripe-Signature": z.string() })),
  requestBody: jsonBody(z.looseObject({ id: z.string(), type: z.string() })),
  responses: {
    200: jsonResponse(
      "Committed, now or before",
      z.object({ id: z.string(), status: z.enum(EVENT_STATUSES), duplicate: z.boolean() }),
    ),
    ...refusals(400, 413, 503),
  },
};

const probe = (path: string, summary: string, responses: Operation["responses"]): Operation => ({
  method: "GET",
  path,
  summary,
  tags: ["operations"],
  security: [],
  responses,
});

/** The routes that speak someone else's protocol, and so are not declared with `endpoint`. */
export const PROTOCOL_OPERATIONS: readonly Operation[] = [
  ...OFREP,
  WEBHOOK,
  probe("/healthz", "Ask whether the process is alive", {
    200: jsonResponse("Alive", z.object({ status: z.literal("alive") })),
  }),
  probe("/readyz", "Ask whether checks can be answered", {
    200: jsonResponse("Ready", z.object({ status: z.literal("ready") })),
    ...refusals(503),
  }),
  probe("/metrics", "Read Prometheus metrics", {
    200: { description: "Metrics", content: { "text/plain": { schema: { type: "string" } } } },
    ...refusals(401),
  }),
  probe(OPENAPI_PATH, "Read this document", {
    200: jsonResponse("OpenAPI 3.1", z.looseObject({ openapi: z.string() })),
  }),
];
