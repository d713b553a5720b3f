import type { FailureCause } from "./event.ts";

/** What to do about a cause. One that only needs waiting for has no entry. */
export const FAILURE_ADVICE: Partial<Record<FailureCause, string>> = {
  bad_key: "Put a working key in STRIPE_SECRET_KEY and restart, then replay.",
  permission: "Give the key read access to what the error names, then replay.",
  missing: "Check that the key and the webhook endpoint belong to the same Stripe account.",
  no_route: "Check STRIPE_API_BASE, and what the proxy there lets through.",
  bad_request: "Run the doctor command, which checks the key and the connection.",
  rate_limited: "If this lasts, lower STRIPE_READS_PER_SECOND.",
  internal: "The server's log has the details.",
};
