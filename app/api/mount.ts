import type { Hono } from "hono";
import type { Inspector } from "#app/runtime/inspector.ts";
import { type Outcome, succeed } from "#app/values/outcome.ts";
import type { Endpoint } from "./endpoint.ts";
import { admitKey } from "./guard.ts";
import { type HttpContext, type HttpEnv, refusalResponse } from "./http.ts";
import { readJsonBody } from "./request-body.ts";

export function mountEndpoints(
  app: Hono<HttpEnv>,
  inspector: Inspector,
  endpoints: readonly Endpoint[],
): void {
  for (const endpoint of endpoints) {
    app.on(endpoint.method, endpoint.path, async (c) => {
      const outcome = await call(inspector, endpoint, c);
      if (!outcome.ok) return refusalResponse(c, outcome);
      return c.body(JSON.stringify(outcome.value), endpoint.status ?? 200, {
        "Content-Type": "application/json",
      });
    });
  }
}

async function call(
  inspector: Inspector,
  endpoint: Endpoint,
  c: HttpContext,
): Promise<Outcome<unknown>> {
  const actor = await admitKey(inspector, c, endpoint);
  if (!actor.ok) return actor;

  const body = endpoint.body ? await readJsonBody(c) : succeed(undefined);
  if (!body.ok) return body;

  return endpoint.answer(
    { inspector, actor: actor.value, header: (name) => c.req.header(name) },
    {
      params: endpoint.params && c.req.param(),
      query: endpoint.query && withoutBlanks(c.req.query()),
      body: body.value,
    },
  );
}

/** `?status=` means no filter, as an untouched form field does. */
const withoutBlanks = (query: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ""));
