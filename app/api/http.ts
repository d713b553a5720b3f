import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import { REFUSAL_STATUS, type Refusal } from "#app/values/outcome.ts";

export interface HttpEnv {
  Bindings: HttpBindings;
  Variables: { requestId: string; address: string | null };
}

export type HttpContext = Context<HttpEnv>;

export function refusalResponse(c: HttpContext, { error }: Refusal): Response {
  if (error.code === "unauthenticated") c.header("WWW-Authenticate", "Bearer");
  // The rest of the body is never read, so the connection cannot carry another request.
  if (error.code === "too_large") c.header("Connection", "close");
  return c.json({ error }, REFUSAL_STATUS[error.code]);
}
