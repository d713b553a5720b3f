import { HTTPException } from "hono/http-exception";

interface StripeError {
  message: string;
  type?: string;
  code?: string;
  param?: string;
}

export function errorResponse(
  status: number,
  error: StripeError,
  headers: Record<string, string> = {},
): Response {
  return Response.json({ error: { type: "invalid_request_error", ...error } }, { status, headers });
}

export function refusal(status: 400 | 404, error: StripeError): HTTPException {
  return new HTTPException(status, { res: errorResponse(status, error) });
}

/** Stripe answers 404 for a missing id in the path, and 400 for one in a parameter. */
export function missing(noun: string, id: string, param = "id"): HTTPException {
  return refusal(param === "id" ? 404 : 400, {
    code: "resource_missing",
    message: `No such ${noun}: '${id}'`,
    param,
  });
}
