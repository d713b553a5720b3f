import type { SignatureError } from "#app/core/stripe/signature.ts";

export const MAX_EVENT_MB = 4;

export type RejectionCause = SignatureError | "too_large" | "not_json" | "not_an_event";

/** `message` is what the sender is told; `advice` is for staff only. */
export const REJECTIONS: Record<RejectionCause, { message: string; advice: string }> = {
  no_signature: {
    message: "The Stripe-Signature header is missing.",
    advice: "Stripe signs every delivery, so these are strangers, or a proxy drops the header.",
  },
  wrong_signature: {
    message: "The signature matches no secret in STRIPE_WEBHOOK_SECRET.",
    advice: "Copy this endpoint's signing secret from Stripe. Each endpoint and mode has its own.",
  },
  stale_signature: {
    message: "The signature's timestamp is more than five minutes from this server's clock.",
    advice: "Check this server's clock.",
  },
  too_large: {
    message: `The body is over the limit of ${MAX_EVENT_MB} MB.`,
    advice: "If Stripe sent it, catch-up recovers it from Stripe's event list.",
  },
  not_json: {
    message: "The body is signed, but is not JSON.",
    advice: "Something other than Stripe holds the signing secret. If it is not yours, roll it.",
  },
  not_an_event: {
    message: "The body is signed JSON, but is not a Stripe event.",
    advice: "Something other than Stripe holds the signing secret. If it is not yours, roll it.",
  },
};
