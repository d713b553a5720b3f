import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { CheckoutFacts } from "./facts.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import { checkoutObject, sessionIn } from "./objects/checkout.ts";
import { listOf } from "./objects/fields.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";
import { stripeReader } from "./reader.server.ts";

/**
 * The session that an event is about; null if it links nothing. Stripe is read only for a thin
 * event, or one whose body was erased or pruned. Throws a `StripeFailure`.
 */
export async function checkoutIn(
  inspector: Inspector,
  { objectId, payload }: { objectId: string | null; payload: string | null },
  purpose: ReadPurpose,
): Promise<CheckoutFacts | null> {
  const carried = sessionIn(payload);
  if (carried !== undefined || !objectId) return carried ?? null;

  const session = await stripeReader(inspector, purpose)
    .one(checkoutObject, (stripe) => stripe.checkout.sessions.retrieve(objectId))
    .catch(tolerate(OUT_OF_REACH, null));
  return session?.facts ?? null;
}

/** A customer's latest completed sessions, if the key may read them. Throws a `StripeFailure`. */
export async function readCheckouts(
  inspector: Inspector,
  customer: string,
  purpose: ReadPurpose,
): Promise<CheckoutFacts[]> {
  const page = await stripeReader(inspector, purpose)
    .one(listOf(checkoutObject), (stripe) =>
      stripe.checkout.sessions.list({ customer, status: "complete", limit: 20 }),
    )
    .catch(tolerate(OUT_OF_REACH, null));
  return page?.data.flatMap(({ facts }) => facts ?? []) ?? [];
}
