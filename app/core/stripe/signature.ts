import Stripe from "stripe";

const TOLERANCE_SECONDS = 300;

export type SignatureError = "no_signature" | "wrong_signature" | "stale_signature";

/** Null if the body is authentic. The SDK's errors are dropped: they can describe our secret. */
export function signatureError(
  body: Buffer,
  header: string | undefined,
  secrets: readonly string[],
): SignatureError | null {
  if (!header) return "no_signature";

  const isSignedWith = (secret: string): boolean => {
    try {
      // Age is checked below, since the SDK accepts any time in the future.
      return Stripe.webhooks.signature?.verifyHeader(body, header, secret, 0) === true;
    } catch {
      return false;
    }
  };
  if (!secrets.some(isSignedWith)) return "wrong_signature";

  // The last `t`, as that is the one which the SDK verified.
  const signedAt = header.split(",").findLast((part) => part.startsWith("t="));
  const age = Math.floor(Date.now() / 1000) - Number.parseInt(signedAt?.slice(2) ?? "", 10);
  return Math.abs(age) <= TOLERANCE_SECONDS ? null : "stale_signature";
}

/** A `Stripe-Signature` header for this body, dated by the real clock, as receivers judge it. */
export const signAsStripe = (payload: string, secret: string): string =>
  Stripe.webhooks.generateTestHeaderString({ payload, secret });
