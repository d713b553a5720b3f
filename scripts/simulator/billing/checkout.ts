import { emit } from "../state/events.ts";
import type {
  CheckoutSession,
  Customer,
  Invoice,
  Metadata,
  Subscription,
} from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { type CustomerOptions, createCustomer } from "./customers.ts";
import { findInvoice } from "./invoices.ts";
import { collectAndUpdateStatus, type Purchase, subscribe } from "./subscriptions.ts";

export interface CheckoutOptions extends Purchase, Omit<CustomerOptions, "id"> {
  /** A customer's id. One that does not exist yet is created, with `metadata` as its own. */
  customer?: string;
  sessionId?: string;
  clientReferenceId?: string;
  subscriptionMetadata?: Metadata;
  sessionMetadata?: Metadata;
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
  const customer =
    state.customers.find(options.customer ?? "") ??
    createCustomer(state, { ...options, id: options.customer });

  const subscription = subscribe(state, {
    ...options,
    customer: customer.id,
    metadata: options.subscriptionMetadata,
    payment: "pending",
  });

  const invoice = findInvoice(state, subscription.id);
  if (invoice.status === "open") {
    collectAndUpdateStatus(state, subscription, invoice, options.payment ?? "succeeds");
  }

  const session = state.checkoutSessions.add({
    id: options.sessionId ?? newSessionId(state),
    object: "checkout.session",
    amount_total: invoice.total,
    client_reference_id: options.clientReferenceId ?? null,
    created: state.now(),
    currency: invoice.currency,
    customer: customer.id,
    customer_details: { email: customer.email, name: customer.name },
    invoice: invoice.id,
    metadata: options.sessionMetadata ?? {},
    mode: "subscription",
    payment_status: paymentStatus(invoice),
    status: "complete",
    subscription: subscription.id,
  });
  emit(state, "checkout.session.completed", session);

  return { customer, subscription, invoice, session };
}

/** Returns the id of a session that waits for `completeCheckout`, and cannot be read until then. */
export function openCheckout(state: State, options: CheckoutOptions): string {
  const sessionId = newSessionId(state);
  state.openCheckouts.set(sessionId, () => checkout(state, { ...options, sessionId }).subscription);

  return sessionId;
}

export function completeCheckout(state: State, sessionId: string): Subscription {
  const pay = state.openCheckouts.get(sessionId);
  if (!pay) throw new Error(`The session ${sessionId} is not open.`);

  state.openCheckouts.delete(sessionId);
  return pay();
}

const newSessionId = (state: State): string => state.newId(state.livemode ? "cs_live" : "cs_test");

export interface OtherCheckoutOptions
  extends Pick<CheckoutOptions, "clientReferenceId" | "sessionMetadata"> {
  customer: string;
  /** `payment` is a one-time payment, and `setup` only saves a card. */
  mode: "payment" | "setup";
}

const ONE_TIME_AMOUNT = 500;

/** A session that starts no subscription. A one-time payment leaves a charge and no invoice. */
export function checkoutWithoutSubscription(
  state: State,
  options: OtherCheckoutOptions,
): CheckoutSession {
  const customer = state.customers.get(options.customer);
  const isPayment = options.mode === "payment";

  const session = state.checkoutSessions.add({
    id: newSessionId(state),
    object: "checkout.session",
    amount_total: isPayment ? ONE_TIME_AMOUNT : null,
    client_reference_id: options.clientReferenceId ?? null,
    created: state.now(),
    currency: "usd",
    customer: customer.id,
    customer_details: { email: customer.email, name: customer.name },
    invoice: null,
    metadata: options.sessionMetadata ?? {},
    mode: options.mode,
    payment_status: isPayment ? "paid" : "no_payment_required",
    status: "complete",
    subscription: null,
  });
  if (isPayment) {
    state.charges.add({
      id: state.newId("ch"),
      object: "charge",
      amount: ONE_TIME_AMOUNT,
      amount_refunded: 0,
      created: state.now(),
      currency: "usd",
      customer: customer.id,
      disputed: false,
      failure_code: null,
      failure_message: null,
      paid: true,
      payment_intent: state.newId("pi"),
      payment_method: null,
      refunded: false,
      status: "succeeded",
    });
  }
  emit(state, "checkout.session.completed", session);
  return session;
}

function paymentStatus(invoice: Invoice): CheckoutSession["payment_status"] {
  if (invoice.amount_due === 0) return "no_payment_required";

  return invoice.status === "paid" ? "paid" : "unpaid";
}
