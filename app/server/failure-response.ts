import { DATABASE_AWAY, type HttpContext, refusalResponse } from "#app/api/http.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { refuse } from "#app/values/outcome.ts";
import { isOutage, isUnreadableValue } from "#db/failures.ts";

/** The answer to a request that threw. It says which request, and nothing of the insides. */
export function failureResponse(inspector: Inspector, c: HttpContext, error: unknown): Response {
  const requestId = c.get("requestId");

  if (isUnreadableValue(error) && c.req.query("cursor")) {
    return refusalResponse(c, refuse("invalid_request", "cursor: Not a cursor from this list"));
  }

  inspector.log.error({ err: error, requestId, path: c.req.path }, "Request failed");
  if (isOutage(error)) return refusalResponse(c, DATABASE_AWAY);

  const message = `Something went wrong. The log has the cause under request ${requestId}.`;
  return c.json({ error: { code: "internal_error", message } }, 500);
}
