import type { Hono } from "hono";
import { z } from "zod";
import { REFUSAL_STATUS } from "#app/platform/lib/outcome.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { PERMISSIONS } from "#app/platform/staff/permissions.ts";
import type { Endpoint } from "./endpoint.ts";
import type { HttpEnv } from "./http.ts";
import { jsonBody, jsonResponse, type Operation, parameters, refusals } from "./openapi-parts.ts";
import { OPENAPI_PATH, PROTOCOL_OPERATIONS } from "./openapi-protocols.ts";

const refusal = z.object({
  error: z.object({
    code: z.enum(Object.keys(REFUSAL_STATUS)),
    message: z.string(),
    fields: z.record(z.string(), z.string()).optional().describe("The fault in each field"),
  }),
});

/** Needs no key: it describes the software, and holds nothing of this installation's data. */
export function mountOpenApi(
  app: Hono<HttpEnv>,
  { settings }: Inspector,
  endpoints: readonly Endpoint[],
): void {
  let document: object | undefined;

  app.get(OPENAPI_PATH, (c) => {
    document ??= openApiDocument(endpoints, settings.PUBLIC_URL);
    return c.json(document);
  });
}

function openApiDocument(endpoints: readonly Endpoint[], url: string): object {
  const paths: Record<string, object> = {};

  for (const { method, path, ...rest } of [...endpoints.map(toOperation), ...PROTOCOL_OPERATIONS]) {
    const template = path.replace(/:(\w+)/g, "{$1}");
    const operation = { operationId: operationId(method, path), ...rest };
    paths[template] = { ...paths[template], [method.toLowerCase()]: operation };
  }

  return {
    openapi: "3.1.0",
    info: {
      title: "Entitlement Inspector",
      version: "1",
      description: "Wherever an account id goes, the id of a linked Stripe customer works too.",
    },
    servers: [{ url }],
    security: [{ bearer: [] }, { apiKey: [] }],
    paths,
    components: {
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer" },
        apiKey: { type: "apiKey", in: "header", name: "X-API-Key" },
      },
      responses: { Refusal: jsonResponse("Refused, with the cause", refusal) },
    },
  };
}

function toOperation(endpoint: Endpoint): Operation {
  const { method, path, summary, permission, status = 200, params, query, body } = endpoint;
  const previewed: Operation["responses"] = endpoint.preview
    ? { 200: jsonResponse("The preview of a dry run", endpoint.preview) }
    : {};

  return {
    method,
    path,
    summary,
    description: `Roles: ${PERMISSIONS[permission].roles.join(", ")}.`,
    tags: wordsOf(path).slice(0, 1),
    parameters: [...parameters("path", params), ...parameters("query", query)],
    requestBody: body && jsonBody(body),
    responses: {
      ...previewed,
      [status]: jsonResponse("Success", endpoint.response),
      ...refusals(...Object.values(REFUSAL_STATUS)),
    },
  };
}

const wordsOf = (path: string): string[] =>
  path
    .replace(/^\/api|\/v1/g, "")
    .replaceAll(":", "by/")
    .match(/\w+/g) ?? [];

/** `GET /api/v1/accounts/:id` is `getAccountsById`, which generators use as a method's name. */
const operationId = (method: string, path: string): string =>
  method.toLowerCase() + wordsOf(path).map(capitalised).join("");
