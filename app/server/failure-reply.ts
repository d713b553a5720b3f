import { DATABASE_AWAY, type Exchange, type Reply, refusalReply } from "#app/api/http.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isOutage, isUnreadableValue } from "#db/failures.ts";

/** The answer to a request that threw. It says which request, and nothing of the insides. */
export function failureReply(
  inspector: Inspector,
  { incoming, requestId, path }: Exchange,
  error: unknown,
): Reply {
  if (isUnreadableValue(error) && /[?&]cursor=[^&]/.test(incoming.url ?? "")) {
    return refusalReply(refuse("invalid_request", "cursor: Not a cursor from this list"));
  }

  inspector.log.error({ err: error, requestId, path }, "Request failed");
  if (isOutage(error)) return refusalReply(DATABASE_AWAY);

  const message = `Something went wrong. The log has the cause under request ${requestId}.`;
  return { status: 500, body: { error: { code: "internal_error", message } } };
}
