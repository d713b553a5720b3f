/** Each way a read of Stripe can fail, and whether time alone may fix it. */
export const FAILURE_KINDS = {
  rate_limited: { isTransient: true, label: "Stripe's rate limit" },
  locked: { isTransient: true, label: "The object was busy in Stripe" },
  stripe_error: { isTransient: true, label: "Stripe answered with an error" },
  timeout: { isTransient: true, label: "Stripe did not answer in time" },
  unreachable: { isTransient: true, label: "Stripe could not be reached" },
  bad_response: { isTransient: true, label: "Stripe's answer could not be read" },
  bad_key: { isTransient: false, label: "Stripe refused the API key" },
  permission: { isTransient: false, label: "The API key lacks a permission" },
  missing: { isTransient: false, label: "Stripe has no such object" },
  no_route: { isTransient: false, label: "Stripe's address does not serve this request" },
  bad_request: { isTransient: false, label: "Stripe refused the request" },
} as const;

export type FailureKind = keyof typeof FAILURE_KINDS;

/** How a read fails that the key may not make, or that a proxy for Stripe does not pass on. */
export const OUT_OF_REACH: FailureKind[] = ["permission", "missing", "no_route"];

export interface StripeFailure extends Error {
  name: "StripeFailure";
  kind: FailureKind;
}

export function stripeFailure(kind: FailureKind, detail?: string): StripeFailure {
  const { label } = FAILURE_KINDS[kind];
  const error = new Error(detail ? `${label}: ${detail}` : `${label}.`);
  return Object.assign(error, { name: "StripeFailure" as const, kind });
}

export const isStripeFailure = (error: unknown): error is StripeFailure =>
  error instanceof Error && error.name === "StripeFailure";

/** For `.catch`: gives `fallback` for these kinds of failure, and rethrows anything else. */
export const tolerate =
  <T>(kinds: FailureKind[], fallback: T) =>
  (error: unknown): T => {
    if (isStripeFailure(error) && kinds.includes(error.kind)) return fallback;
    throw error;
  };
