import { emit } from "../state/events.ts";
import type {
  CheckoutSession,
  Customer,
  Invoice,
  Metadata,
  Subscription,
} from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { type Buyer, findOrCreateCustomer } from "./customers.ts";
import { findInvoice } from "./invoices.ts";
import { itemsIn } from "./items.ts";
import { addSession, checkoutLine, newSessionId, type SessionOptions } from "./sessions.ts";
import { collectAndUpdateStatus } from "./status.ts";
import { type Purchase, subscribe } from "./subscriptions.ts";
import { onTestClock } from "./test-clocks.ts";

export interface CheckoutOptions extends Purchase, Buyer, SessionOptions {
  subscriptionMetadata?: Metadata;
}

export interface Checkout {
  customer: Customer;
  subscription: Subscription;
  invoice: Invoice;
  session: CheckoutSession;
}

/**
 * A new customer's paid checkout emits five events: the customer is created, the subscription is
 * created incomplete, its invoice is paid, it turns active, and the session completes.
 */
export function checkout(state: State, options: CheckoutOptions): Checkout {
  const customer = findOrCreateCustomer(state, options);

  const subscription = subscribe(state, {
    ...options,
    customer: customer.id,
    metadata: options.subscriptionMetadata,
    payment: "pending",
  });

  const invoice = findInvoice(state, subscription.id);
  if (invoice.status === "open")
    collectAndUpdateStatus(state, invoice, options.payment ?? "succeeds");

  const lines = [...itemsIn(options), ...(options.oneTimeItems ?? [])].map((item, index) =>
    checkoutLine(state, `li_${invoice.id.slice(3)}${index}`, item, options.percentOff),
  );
  const session = addSession(state, customer, options, {
    amount_total: invoice.total,
    invoice: invoice.id,
    line_items: lines,
    mode: "subscription",
    payment_status: paymentStatus(invoice),
    subscription: subscription.id,
  });
  emit(state, "checkout.session.completed", session);

  return { customer, subscription, invoice, session };
}

/** Returns the id of a session that waits for `completeCheckout`, and cannot be read until then. */
export function openCheckout(state: State, options: CheckoutOptions): string {
  const sessionId = newSessionId(state);
  const pay = (): Subscription => checkout(state, { ...options, sessionId }).subscription;
  state.openCheckouts.set(sessionId, () => onTestClock(state, options, pay));

  return sessionId;
}

export function completeCheckout(state: State, sessionId: string): Subscription {
  const pay = state.openCheckouts.get(sessionId);
  if (!pay) throw new Error(`The session ${sessionId} is not open.`);

  state.openCheckouts.delete(sessionId);
  return pay();
}

function paymentStatus(invoice: Invoice): CheckoutSession["payment_status"] {
  if (invoice.amount_due === 0) return "no_payment_required";

  return invoice.status === "paid" ? "paid" : "unpaid";
}
