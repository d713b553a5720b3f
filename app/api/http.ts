import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { REFUSAL_STATUS, type Refusal, refuse } from "#app/platform/lib/outcome.ts";

/** Node's own request and response, and who sent it. */
export interface Exchange extends HttpBindings {
  requestId: string;
  address: string | null;
  /** As it was sent, without the query. */
  path: string;
}

export interface HttpEnv {
  Bindings: Exchange;
}

export type HttpContext = Context<HttpEnv>;

/** An answer in JSON, before it is written. */
export interface Reply {
  status: ContentfulStatusCode;
  body: unknown;
  headers?: Record<string, string>;
}

export const DATABASE_AWAY: Refusal = {
  ...refuse("unavailable", "The database cannot be reached. Try again."),
  retryAfterSeconds: 1,
};

export function refusalReply({ error, retryAfterSeconds }: Refusal): Reply {
  const headers: Record<string, string> = {};
  if (retryAfterSeconds) headers["Retry-After"] = String(retryAfterSeconds);
  if (error.code === "unauthenticated") headers["WWW-Authenticate"] = "Bearer";
  // The rest of the body is never read, so the connection cannot carry another request.
  if (error.code === "too_large") headers.Connection = "close";

  return { status: REFUSAL_STATUS[error.code], body: { error }, headers };
}

export const respond = (c: HttpContext, { status, body, headers }: Reply): Response =>
  c.json(body, status, headers);

export const refusalResponse = (c: HttpContext, refusal: Refusal): Response =>
  respond(c, refusalReply(refusal));
