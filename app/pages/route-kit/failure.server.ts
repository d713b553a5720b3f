import { sql } from "drizzle-orm";
import { REFUSAL_STATUS, type Refusal, refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isOutage, isUnreadableValue } from "#db/failures.ts";

export const refusalJson = (refusal: Refusal): Response =>
  Response.json(refusal, { status: REFUSAL_STATUS[refusal.error.code] });

/** The answer to a loader or action that threw. It says which request, and nothing of the insides. */
export async function failureJson(
  { inspector, requestId }: { inspector: Inspector; requestId: string },
  request: Request,
  error: unknown,
): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);

  if (isUnreadableValue(error) && searchParams.has("cursor")) {
    return refusalJson(refuse("invalid_request", "This page is not part of the list."));
  }

  inspector.log.error({ err: error, requestId, path: pathname }, "Request failed");
  // better-auth hides the cause of its own failures, so the database is asked directly too.
  if (isOutage(error) || !(await databaseAnswers(inspector))) {
    return refusalJson(refuse("unavailable", "The database cannot be reached. Try again."));
  }

  const message = `Something went wrong. The log has the cause under request ${requestId}.`;
  return Response.json({ ok: false, error: { code: "internal_error", message } }, { status: 500 });
}

const databaseAnswers = ({ db }: Inspector): Promise<boolean> =>
  db.execute(sql`select 1`).then(
    () => true,
    () => false,
  );
