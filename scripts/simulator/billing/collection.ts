// What an attempt to pay, or giving up, does to an invoice. status.ts has the subscription's side.
import { emit } from "../state/events.ts";
import type { Invoice, InvoicePayment, PaymentMethod } from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import { defaultPayment, intentOf, subscriptionOf } from "./invoices.ts";
import { paymentMethodOf } from "./payment-methods.ts";
import { confirm, type Payment } from "./payments.ts";

const RETRY_AFTER = 3 * DAY;

export type UncollectibleReason =
  | "max_payment_attempts"
  | "payment_not_received"
  | "subscription_canceled"
  | "subscription_paused"
  | "user_forgiven";

/** Whether this attempt settles the invoice. With nothing due, nothing can fail. */
export function settles(invoice: Invoice, payment: Payment): boolean {
  return payment === "succeeds" || invoice.amount_due === 0;
}

/** Cards are charged at once, while an invoice that is sent waits for its customer. */
export function usualPayment(billed: Pick<Invoice, "collection_method">): Payment {
  return billed.collection_method === "send_invoice" ? "pending" : "succeeds";
}

export function collect(state: State, invoice: Invoice, payment: Payment): void {
  const intent = intentOf(state, invoice);

  if (intent && payment !== "pending") {
    confirm(state, intent, methodFor(state, invoice), payment);
    invoice.attempt_count += 1;
    invoice.attempted = true;
    invoice.next_payment_attempt = null;
  }

  if (settles(invoice, payment)) markPaid(state, invoice);
  else if (payment === "needs_authentication")
    markFailed(state, invoice, "invoice.payment_action_required");
  else if (payment !== "pending" && payment !== "processing") markFailed(state, invoice);
}

export function methodFor(state: State, invoice: Invoice): PaymentMethod {
  return (
    state.paymentMethods.find(subscriptionOf(state, invoice)?.default_payment_method) ??
    paymentMethodOf(state, state.customers.get(invoice.customer))
  );
}

export function markPaid(
  state: State,
  invoice: Invoice,
  payment = defaultPayment(state, invoice),
): void {
  if (payment) receive(state, invoice, payment);

  invoice.attempted = true;
  invoice.next_payment_attempt = null;
  invoice.status = "paid";
  invoice.status_transitions.paid_at = state.now();
  if (invoice.status_details) delete invoice.status_details;

  emit(state, "invoice.paid", invoice);
}

export function receive(state: State, invoice: Invoice, payment: InvoicePayment): void {
  payment.amount_paid = payment.amount_requested;
  payment.status = "paid";
  payment.status_transitions.paid_at = state.now();

  invoice.amount_paid += payment.amount_paid;
  invoice.amount_remaining -= payment.amount_paid;
}

export function markFailed(
  state: State,
  invoice: Invoice,
  event: "invoice.payment_failed" | "invoice.payment_action_required" = "invoice.payment_failed",
): void {
  invoice.next_payment_attempt = isRetried(state, invoice) ? state.now() + RETRY_AFTER : null;

  emit(state, event, invoice);
}

export function writeOff(state: State, invoice: Invoice, how: "void" | UncollectibleReason): void {
  invoice.next_payment_attempt = null;

  if (how === "void") {
    cancelDefaultPayment(state, invoice);
    invoice.status = "void";
    invoice.status_transitions.voided_at = state.now();
    emit(state, "invoice.voided", invoice);
    return;
  }

  invoice.status = "uncollectible";
  invoice.status_details = { uncollectible: { reason: how } };
  invoice.status_transitions.marked_uncollectible_at = state.now();
  emit(state, "invoice.marked_uncollectible", invoice);
}

export function cancelDefaultPayment(state: State, invoice: Invoice): void {
  const payment = defaultPayment(state, invoice);
  const intent = intentOf(state, invoice);
  if (!payment || !intent) return;

  intent.status = "canceled";
  payment.status = "canceled";
  payment.status_transitions.canceled_at = state.now();
}

function isRetried(state: State, invoice: Invoice): boolean {
  const status = subscriptionOf(state, invoice)?.status ?? "";
  const isAutomatic = invoice.status === "open" && invoice.due_date === null;

  return isAutomatic && !["incomplete", "unpaid", "canceled"].includes(status);
}
