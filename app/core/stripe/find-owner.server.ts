import type Stripe from "stripe";
import { OUT_OF_REACH, stripeFailure, tolerate } from "./failure.ts";
import {
  type EventFacts,
  eventObject,
  GUEST_PAYMENT,
  type OwnedObject,
  ownedObject,
  ownerOf,
} from "./objects/event.ts";
import { listOf } from "./objects/fields.ts";
import type { StripeReader } from "./reader.server.ts";

type Owner = Pick<EventFacts, "customerId" | "clientReference">;

const RETRIEVE = new Map<string, (stripe: Stripe, id: string) => Promise<unknown>>([
  ["subscription", (stripe, id) => stripe.subscriptions.retrieve(id)],
  ["subscription_schedule", (stripe, id) => stripe.subscriptionSchedules.retrieve(id)],
  ["credit_note", (stripe, id) => stripe.creditNotes.retrieve(id)],
  ["invoice", (stripe, id) => stripe.invoices.retrieve(id)],
  ["invoice_payment", (stripe, id) => stripe.invoicePayments.retrieve(id)],
  ["checkout.session", (stripe, id) => stripe.checkout.sessions.retrieve(id)],
  ["payment_intent", (stripe, id) => stripe.paymentIntents.retrieve(id)],
  ["charge", (stripe, id) => stripe.charges.retrieve(id)],
  ["refund", (stripe, id) => stripe.refunds.retrieve(id)],
  ["dispute", (stripe, id) => stripe.disputes.retrieve(id)],
]);

/** A dispute leads to its charge, and that to its invoice or to a guest's session. */
const MAX_CHAIN_LENGTH = 3;

/** Follows an object to its customer, for thin events and for disputes, which name none. */
export async function findOwner(read: StripeReader, start: EventFacts["lookup"]): Promise<Owner> {
  let lookup = start;

  for (let step = 0; lookup && step < MAX_CHAIN_LENGTH; step += 1) {
    const { type, id } = lookup;
    const object = await (type === GUEST_PAYMENT
      ? sessionPaidBy(read, id)
      : retrieve(read, type, id));
    if (!object) break;

    const owner = ownerOf(object);
    if (owner.customerId) return owner;
    lookup = owner.lookup;
  }
  return { customerId: null, clientReference: null };
}

async function retrieve(
  read: StripeReader,
  type: string,
  id: string,
): Promise<OwnedObject | undefined> {
  const request = RETRIEVE.get(type);
  if (!request) return undefined;

  const object = await read.one(ownedObject, (stripe) => request(stripe, id));
  if (object.id !== id) throw stripeFailure("bad_response", `it is not the ${type} ${id}.`);
  return object;
}

async function sessionPaidBy(read: StripeReader, intent: string): Promise<OwnedObject | undefined> {
  const sessions = await read
    .one(listOf(ownedObject), (stripe) =>
      stripe.checkout.sessions.list({ payment_intent: intent, limit: 1 }),
    )
    .catch(tolerate([...OUT_OF_REACH, "bad_request"], null));
  return sessions?.data.find((session) => session.payment_intent === intent);
}

const TYPE_BY_PREFIX = new Map([
  ["sub", "subscription"],
  ["in", "invoice"],
  ["inpay", "invoice_payment"],
  ["cs", "checkout.session"],
  ["pi", "payment_intent"],
  ["ch", "charge"],
  ["py", "charge"],
  ["re", "refund"],
  ["pyr", "refund"],
  ["dp", "dispute"],
  ["du", "dispute"],
  ["evt", "event"],
]);

/** The type of the object that a text names, if it is the id of one that can have a customer. */
export const ownedTypeOf = (text: string): string | undefined =>
  TYPE_BY_PREFIX.get(/^([a-z]+)_\w{8,}$/.exec(text)?.[1] ?? "");

/** The customer behind an id of that type; null if it has none. Throws a `StripeFailure`. */
export async function customerBehind(
  read: StripeReader,
  type: string,
  id: string,
): Promise<string | null> {
  if (type === "event") {
    const event = await read.one(eventObject, (stripe) => stripe.events.retrieve(id));
    return event.customerId ?? (await findOwner(read, event.lookup)).customerId;
  }

  // By its charge first: the key that we ask for may read charges, and not payment intents.
  if (type === "payment_intent") {
    const charges = await read
      .one(listOf(ownedObject), (stripe) => stripe.charges.list({ payment_intent: id, limit: 1 }))
      .catch(tolerate(OUT_OF_REACH, null));
    const customerId = charges?.data[0]?.customer;
    if (customerId) return customerId;
  }

  return (await findOwner(read, { type, id })).customerId;
}
