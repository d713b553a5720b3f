import { type HttpContext, refusalResponse } from "#app/api/http.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { refuse } from "#app/values/outcome.ts";
import { databaseErrorCode } from "#db/client.ts";

/** Lost connections, a server shutting down or out of resources, and the driver's own timeouts. */
const OUTAGE_CODE = /^(08|53|57)|^E[A-Z_]+$|^CONNECT|TIMEOUT$/;

/** A value that Postgres cannot read as its type, as in a cursor from another list. */
const BAD_VALUE_CODE = /^22(003|007|008|021|P02)$/;

/** The answer to a request that threw. It says which request, and nothing of the insides. */
export function failureResponse(inspector: Inspector, c: HttpContext, error: unknown): Response {
  const requestId = c.get("requestId");
  const code = databaseErrorCode(error) ?? "";

  if (BAD_VALUE_CODE.test(code) && c.req.query("cursor")) {
    return refusalResponse(c, refuse("invalid_request", "cursor: Not a cursor from this list"));
  }

  inspector.log.error({ err: error, requestId, path: c.req.path }, "Request failed");
  if (OUTAGE_CODE.test(code)) {
    c.header("Retry-After", "1");
    return refusalResponse(c, refuse("unavailable", "The database cannot be reached. Try again."));
  }

  const message = `Something went wrong. The log has the cause under request ${requestId}.`;
  return c.json({ error: { code: "internal_error", message } }, 500);
}
