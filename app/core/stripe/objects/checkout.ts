import { z } from "zod";
import { identifier } from "#app/platform/lib/text.ts";
import type { CheckoutFacts } from "../facts.ts";
import { id, maybe, maybeReference, metadata, text, time } from "./fields.ts";

/** `facts` is null for a session that can link nothing. */
export const checkoutObject = z
  .object({
    object: z.literal("checkout.session"),
    id,
    created: time,
    mode: maybe(text),
    customer: maybeReference,
    subscription: maybeReference,
    client_reference_id: maybe(text),
    metadata,
  })
  .transform((session): { id: string; customerId: string | null; facts: CheckoutFacts | null } => {
    const reference = identifier.safeParse(session.client_reference_id).data ?? null;
    const namesAnything = reference !== null || Object.keys(session.metadata).length > 0;

    const facts = {
      id: session.id,
      createdAt: session.created,
      boundId: session.subscription,
      reference,
      metadata: session.metadata,
    };
    // A one-time payment's reference speaks for that payment alone, and payments give no access.
    const links = namesAnything && session.mode !== "payment";
    return { id: session.id, customerId: session.customer, facts: links ? facts : null };
  });

const sessionEvent = z.object({ data: z.object({ object: checkoutObject }) });

/** The session in an event's body; undefined if the body carries none. */
export const sessionIn = (payload: string | null): CheckoutFacts | null | undefined =>
  sessionEvent.safeParse(JSON.parse(payload ?? "null")).data?.data.object.facts;
