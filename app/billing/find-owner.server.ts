import type Stripe from "stripe";
import { stripeFailure } from "./failure.ts";
import { type EventFacts, ownedObject, ownerOf } from "./objects/event.ts";
import type { StripeReader } from "./reader.server.ts";

type Owner = Pick<EventFacts, "customerId" | "clientReference">;

const RETRIEVE = new Map<string, (stripe: Stripe, id: string) => Promise<unknown>>([
  ["subscription", (stripe, id) => stripe.subscriptions.retrieve(id)],
  ["invoice", (stripe, id) => stripe.invoices.retrieve(id)],
  ["invoice_payment", (stripe, id) => stripe.invoicePayments.retrieve(id)],
  ["checkout.session", (stripe, id) => stripe.checkout.sessions.retrieve(id)],
  ["charge", (stripe, id) => stripe.charges.retrieve(id)],
  ["refund", (stripe, id) => stripe.refunds.retrieve(id)],
  ["dispute", (stripe, id) => stripe.disputes.retrieve(id)],
]);

/** A dispute leads to its charge, and an old charge to its invoice. */
const LONGEST_CHAIN = 3;

/** Follows an object to its customer, for thin events and for disputes, which name none. */
export async function findOwner(read: StripeReader, start: EventFacts["lookup"]): Promise<Owner> {
  let lookup = start;

  for (let step = 0; lookup && step < LONGEST_CHAIN; step += 1) {
    const { type, id } = lookup;
    const retrieve = RETRIEVE.get(type);
    if (!retrieve) break;

    const object = await read.one(ownedObject, (stripe) => retrieve(stripe, id));
    if (object.id !== id) throw stripeFailure("bad_response", `it is not the ${type} ${id}.`);

    const owner = ownerOf(object);
    if (owner.customerId) return owner;
    lookup = owner.lookup;
  }
  return { customerId: null, clientReference: null };
}
