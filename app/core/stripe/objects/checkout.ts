import { z } from "zod";
import { identifier } from "#app/platform/lib/text.ts";
import type { CheckoutFacts, CustomerFacts, LineFacts } from "../facts.ts";
import { customerObject } from "./customer.ts";
import {
  embeddedList,
  expanded,
  id,
  type List,
  maybe,
  maybeReference,
  metadata,
  present,
  text,
  time,
} from "./fields.ts";
import type { LineObject } from "./invoice.ts";
import { type Intent, intentObject } from "./payment.ts";
import { priceObject, referenceTo } from "./price.ts";

export const sessionLineObject = z
  .object({
    id,
    price: expanded(priceObject),
    quantity: maybe(z.number()),
    description: maybe(text),
    amount_subtotal: maybe(z.number()),
    amount_discount: maybe(z.number()),
  })
  .transform((line): LineObject => {
    const quantity = line.quantity ?? 1;
    const facts: LineFacts = {
      price: line.price && referenceTo(line.price),
      quantity,
      amount: line.amount_subtotal ?? (line.price?.unitAmount ?? 0) * quantity,
      periodStart: null,
      periodEnd: null,
      isOneTime: true,
      ...present({ discount: line.amount_discount }),
    };
    return { id: line.id, facts, description: line.description, subscriptionId: null };
  });

/** A completed session that took a one-time payment, with whatever of it was expanded. */
export interface Sale {
  checkout: CheckoutFacts;
  customerId: string;
  /** A guest's is made from what they typed. */
  customer: CustomerFacts | null;
  isPaid: boolean;
  total: number;
  currency: string | null;
  lines: List<LineObject> | null;
  intentId: string | null;
  intent: Intent | null;
  invoice: { id: string; number: string | null } | null;
}

export interface SessionObject {
  id: string;
  /** For a guest, the session's own id. */
  customerId: string | null;
  /** Null for a session that can link nothing. */
  facts: CheckoutFacts | null;
  sale: Sale | null;
}

const idOr = <Schema extends z.ZodType>(schema: Schema) => maybe(z.union([text, schema]));

const whole = <Whole>(value: Whole | string | null): Whole | null =>
  typeof value === "string" ? null : value;

const idOf = (value: { id: string } | string | null): string | null =>
  (typeof value === "string" ? value : value?.id) || null;

export const checkoutObject = z
  .object({
    object: z.literal("checkout.session"),
    id,
    created: time,
    mode: maybe(text),
    status: maybe(text),
    payment_status: maybe(text),
    amount_total: maybe(z.number()),
    currency: maybe(text),
    customer: idOr(customerObject),
    customer_details: maybe(z.object({ name: maybe(text), email: maybe(text) })),
    subscription: maybeReference,
    payment_intent: idOr(intentObject),
    invoice: idOr(z.object({ id, number: maybe(text) })),
    line_items: maybe(embeddedList(sessionLineObject)),
    client_reference_id: maybe(text),
    metadata,
  })
  .transform((session): SessionObject => {
    const isOneTime = session.mode === "payment";
    const reference = identifier.safeParse(session.client_reference_id).data ?? null;
    const checkout = {
      id: session.id,
      createdAt: session.created,
      boundId: isOneTime ? session.id : session.subscription,
      reference,
      metadata: session.metadata,
    };
    const customerId = idOf(session.customer);

    if (!isOneTime) {
      const namesAnything = reference !== null || Object.keys(session.metadata).length > 0;
      return { id: session.id, customerId, facts: namesAnything ? checkout : null, sale: null };
    }

    const { name = null, email = null } = session.customer_details ?? {};
    const guest: CustomerFacts = { id: session.id, state: "present", name, email, metadata: {} };
    const invoiceId = idOf(session.invoice);
    const sale = {
      checkout,
      customerId: customerId ?? guest.id,
      customer: customerId ? whole(session.customer) : guest,
      isPaid: session.payment_status === "paid" || session.payment_status === "no_payment_required",
      total: session.amount_total ?? 0,
      currency: session.currency,
      lines: session.line_items,
      intentId: idOf(session.payment_intent),
      intent: whole(session.payment_intent),
      invoice: invoiceId ? { id: invoiceId, number: whole(session.invoice)?.number ?? null } : null,
    };
    const isComplete = (session.status ?? "complete") === "complete";
    return {
      id: session.id,
      customerId: sale.customerId,
      facts: checkout,
      sale: isComplete ? sale : null,
    };
  });

const sessionEvent = z.object({ data: z.object({ object: checkoutObject }) });

/** The session in an event's body; undefined if the body carries none. */
export const sessionIn = (payload: string | null): CheckoutFacts | null | undefined =>
  sessionEvent.safeParse(JSON.parse(payload ?? "null")).data?.data.object.facts;
