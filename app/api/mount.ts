import type { Hono } from "hono";
import { z } from "zod";
import { succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Endpoint } from "./endpoint.ts";
import { admitKey } from "./guard.ts";
import { type Exchange, type HttpEnv, type Reply, refusalReply, respond } from "./http.ts";
import { readJsonBody } from "./request-body.ts";

export function mountEndpoints(
  app: Hono<HttpEnv>,
  inspector: Inspector,
  endpoints: readonly Endpoint[],
): void {
  for (const endpoint of endpoints) {
    app.on(endpoint.method, endpoint.path, async (c) => {
      const params = endpoint.params && c.req.param();
      const query = endpoint.query && withoutBlanks(c.req.query());
      return respond(c, await callEndpoint(inspector, endpoint, c.env, params, query));
    });
  }
}

export async function callEndpoint(
  inspector: Inspector,
  endpoint: Endpoint,
  exchange: Exchange,
  params?: unknown,
  query?: unknown,
): Promise<Reply> {
  const actor = await admitKey(inspector, exchange, endpoint);
  if (!actor.ok) return refusalReply(actor);

  const body = endpoint.body ? await readJsonBody(exchange) : succeed(undefined);
  if (!body.ok) return refusalReply(body);

  const { headers } = exchange.incoming;
  const outcome = await endpoint.answer(
    { inspector, actor: actor.value, header: (name) => headers[name.toLowerCase()]?.toString() },
    { params, query, body: body.value },
  );
  if (!outcome.ok) return refusalReply(outcome);

  const isPreview = endpoint.preview && dryRun.safeParse(body.value).success;
  return { status: isPreview ? 200 : (endpoint.status ?? 200), body: outcome.value };
}

const dryRun = z.object({ dryRun: z.literal(true) });

/** `?status=` means no filter, as an untouched form field does. */
const withoutBlanks = (query: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ""));
