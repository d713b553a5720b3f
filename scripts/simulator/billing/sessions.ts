// What Checkout sessions of every mode share.
import { emit } from "../state/events.ts";
import type { CheckoutLine, CheckoutSession, Invoice, Metadata } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { type ItemOptions, quantityFor } from "./items.ts";
import { percentOf } from "./lines.ts";
import type { Holder } from "./payment-methods.ts";
import { costOf } from "./prices.ts";

export interface SessionOptions {
  sessionId?: string;
  clientReferenceId?: string;
  sessionMetadata?: Metadata;
  /** Bought through a Payment Link: a new one, or the one with this id. */
  paymentLink?: true | string;
}

type Sale = Pick<CheckoutSession, "amount_total" | "line_items" | "mode" | "payment_status"> &
  Partial<CheckoutSession>;

export const newSessionId = (state: State): string =>
  state.newId(state.livemode ? "cs_live" : "cs_test");

export function addSession(
  state: State,
  buyer: Holder,
  options: SessionOptions,
  sale: Sale,
): CheckoutSession {
  const link = options.paymentLink === true ? state.newId("plink") : options.paymentLink;

  return state.checkoutSessions.add({
    id: options.sessionId ?? newSessionId(state),
    object: "checkout.session",
    client_reference_id: options.clientReferenceId ?? null,
    created: state.now(),
    currency: sale.line_items[0]?.price.currency ?? "usd",
    customer: buyer.id,
    customer_details: { email: buyer.email, name: buyer.name },
    invoice: null,
    metadata: options.sessionMetadata ?? {},
    status: "complete",
    subscription: null,
    ...(link && { payment_link: link }),
    ...sale,
  });
}

export function checkoutLine(
  state: State,
  id: string,
  item: ItemOptions,
  percentOff = 0,
): CheckoutLine {
  const price = state.prices.get(item.price);
  const quantity = quantityFor(price, item.quantity) ?? null;
  const amount = costOf(price, quantity ?? 0);

  return {
    id,
    object: "item",
    amount_subtotal: amount,
    amount_total: amount - percentOf(amount, percentOff),
    price,
    quantity,
  };
}

/** The session that this invoice is the first of. */
export function sessionOf(state: State, invoice: Invoice): CheckoutSession | undefined {
  return state.checkoutSessions
    .of(invoice.parent?.subscription_details.subscription)
    .find((session) => session.invoice === invoice.id);
}

export function markSessionPaid(state: State, session: CheckoutSession): void {
  if (session.payment_status !== "unpaid") return;

  session.payment_status = "paid";
  emit(state, "checkout.session.async_payment_succeeded", session);
}
