import { z } from "zod";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { id, maybe, reference, text, time } from "./fields.ts";

/** What we take from an event: whom it is about, never the state that it carries. */
export interface EventFacts {
  id: string;
  type: string;
  createdAt: IsoTime | null;
  livemode: boolean | null;
  apiVersion: string | null;
  connectedAccount: string | null;
  objectId: string | null;
  /** For a guest, the Checkout session. */
  customerId: string | null;
  clientReference: string | null;
  /** What to read from Stripe to learn the customer, when the event does not name one. */
  lookup: { type: string; id: string } | null;
}

/** An odd field in a real event must not cost us the event. */
const lenient = <Schema extends z.ZodType>(schema: Schema) => maybe(schema).catch(null);

/** Any Stripe object, as far as it leads to a customer. */
export const ownedObject = z.object({
  object: lenient(text),
  id: lenient(id),
  customer: lenient(reference),
  charge: lenient(reference),
  invoice: lenient(reference),
  payment_intent: lenient(reference),
  mode: lenient(text),
  client_reference_id: lenient(text),
});

export type OwnedObject = z.output<typeof ownedObject>;

/** A lookup of the session behind a PaymentIntent that has no customer. */
export const GUEST_PAYMENT = "guest_payment";

export function ownerOf(
  object: OwnedObject,
): Pick<EventFacts, "customerId" | "clientReference" | "lookup"> {
  const isGuestSale = object.object === "checkout.session" && object.mode === "payment";
  const ownId = object.object === "customer" || isGuestSale ? object.id : null;
  const customerId = object.customer ?? ownId;

  const viaCharge = object.charge && { type: "charge", id: object.charge };
  const viaInvoice = object.invoice && { type: "invoice", id: object.invoice };
  const intentId = object.object === "payment_intent" ? object.id : object.payment_intent;
  const viaSession = intentId && { type: GUEST_PAYMENT, id: intentId };

  return {
    customerId,
    clientReference: object.client_reference_id,
    lookup: customerId ? null : viaCharge || viaInvoice || viaSession || null,
  };
}

const envelope = { id, type: id, livemode: lenient(z.boolean()) };

const snapshotEvent = z
  .object({
    object: z.literal("event"),
    ...envelope,
    created: time.catch(null),
    api_version: lenient(text),
    account: lenient(text),
    data: z.object({
      object: z.preprocess((object) => (object === null ? {} : object), ownedObject),
    }),
  })
  .transform(
    (event): EventFacts => ({
      id: event.id,
      type: event.type,
      createdAt: event.created,
      livemode: event.livemode,
      apiVersion: event.api_version,
      connectedAccount: event.account,
      objectId: event.data.object.id,
      ...ownerOf(event.data.object),
    }),
  );

const thinEvent = z
  .object({
    object: z.literal("v2.core.event"),
    ...envelope,
    created: lenient(z.iso.datetime({ offset: true })),
    context: lenient(text),
    related_object: lenient(z.object({ id, type: text })),
  })
  .transform(({ related_object: related, ...event }): EventFacts => {
    const customerId = related?.type === "customer" ? related.id : null;
    return {
      id: event.id,
      type: event.type,
      createdAt: event.created && new Date(event.created).toISOString(),
      livemode: event.livemode,
      apiVersion: null,
      connectedAccount: event.context,
      objectId: related?.id ?? null,
      customerId,
      clientReference: null,
      lookup: customerId ? null : related,
    };
  });

export const eventObject = z.discriminatedUnion("object", [snapshotEvent, thinEvent]);
