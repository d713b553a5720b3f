import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import { REFUSAL_STATUS, type Refusal, refuse } from "#app/values/outcome.ts";

export interface HttpEnv {
  Bindings: HttpBindings;
  Variables: { requestId: string; address: string | null };
}

export type HttpContext = Context<HttpEnv>;

export const DATABASE_AWAY: Refusal = {
  ...refuse("unavailable", "The database cannot be reached. Try again."),
  retryAfterSeconds: 1,
};

export function setRefusalHeaders(c: HttpContext, { error, retryAfterSeconds }: Refusal): void {
  if (retryAfterSeconds) c.header("Retry-After", String(retryAfterSeconds));
  if (error.code === "unauthenticated") c.header("WWW-Authenticate", "Bearer");
  // The rest of the body is never read, so the connection cannot carry another request.
  if (error.code === "too_large") c.header("Connection", "close");
}

export function refusalResponse(c: HttpContext, refusal: Refusal): Response {
  setRefusalHeaders(c, refusal);
  return c.json({ error: refusal.error }, REFUSAL_STATUS[refusal.error.code]);
}
