import { emit } from "../state/events.ts";
import type { Invoice, InvoiceLine, InvoicePayment, Subscription } from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";

/** How an attempt to pay ends. A pending payment leaves the invoice open, with no failure. */
export type Payment = "succeeds" | "fails" | "pending";

const RETRY_AFTER = 3 * DAY;

/** Finalizes an invoice for these lines and makes it the subscription's latest. */
export function issueInvoice(
  state: State,
  subscription: Subscription,
  reason: Invoice["billing_reason"],
  newLines: InvoiceLine[],
): Invoice {
  const id = state.newId("in");
  const now = state.now();
  const customer = state.customers.get(subscription.customer);
  const { currency, days_until_due: daysUntilDue } = subscription;

  const lines = [...(state.unbilledLines.get(subscription.id) ?? []), ...newLines];
  state.unbilledLines.delete(subscription.id);
  for (const line of lines) line.invoice = id;

  // A negative total becomes credit, which later invoices use up.
  const total = lines.reduce((sum, line) => sum + line.amount, 0);
  const due = Math.max(0, total + customer.balance);
  customer.balance = Math.min(0, total + customer.balance);

  const sequence = String(customer.next_invoice_sequence++).padStart(4, "0");
  subscription.latest_invoice = id;

  if (due > 0) {
    state.invoicePayments.add({
      id: state.newId("inpay"),
      object: "invoice_payment",
      amount_paid: null,
      amount_requested: due,
      created: now,
      currency,
      invoice: id,
      payment: { type: "payment_intent", payment_intent: state.newId("pi") },
      status: "open",
      status_transitions: { canceled_at: null, paid_at: null },
    });
  }

  return state.invoices.add({
    id,
    object: "invoice",
    amount_due: due,
    amount_paid: 0,
    amount_remaining: due,
    attempt_count: 0,
    attempted: false,
    billing_reason: reason,
    collection_method: subscription.collection_method,
    created: now,
    currency,
    customer: customer.id,
    customer_email: customer.email,
    customer_name: customer.name,
    due_date: daysUntilDue === null ? null : now + daysUntilDue * DAY,
    hosted_invoice_url: `https://invoices.example.com/${id}`,
    lines: { object: "list", data: lines },
    next_payment_attempt: null,
    number: `${customer.invoice_prefix}-${sequence}`,
    parent: {
      type: "subscription_details",
      subscription_details: { metadata: subscription.metadata, subscription: subscription.id },
    },
    period_end: now,
    period_start: now,
    status: "open",
    status_transitions: {
      finalized_at: now,
      marked_uncollectible_at: null,
      paid_at: null,
      voided_at: null,
    },
    subtotal: total,
    total,
  });
}

/** Whether this attempt settles the invoice. With nothing due, nothing can fail. */
export function settles(invoice: Invoice, payment: Payment): boolean {
  return payment === "succeeds" || invoice.amount_due === 0;
}

/** Cards are charged at once, while an invoice that is sent waits for its customer. */
export function usualPayment(subscription: Subscription): Payment {
  return subscription.collection_method === "send_invoice" ? "pending" : "succeeds";
}

export function collect(state: State, invoice: Invoice, payment: Payment): void {
  if (settles(invoice, payment)) pay(state, invoice);
  else if (payment === "fails") decline(state, invoice);
}

export function writeOff(state: State, invoice: Invoice, status: "void" | "uncollectible"): void {
  const now = state.now();

  invoice.status = status;
  invoice.next_payment_attempt = null;

  if (status === "uncollectible") {
    invoice.status_transitions.marked_uncollectible_at = now;
    emit(state, "invoice.marked_uncollectible", invoice);
    return;
  }

  for (const payment of state.invoicePayments.of(invoice.id)) {
    payment.status = "canceled";
    payment.status_transitions.canceled_at = now;
  }

  invoice.status_transitions.voided_at = now;
  emit(state, "invoice.voided", invoice);
}

/** The invoice with this id, or the latest invoice of the subscription with this id. */
export function findInvoice(state: State, id: string): Invoice {
  return state.invoices.get(state.subscriptions.find(id)?.latest_invoice ?? id);
}

/** The open invoices of a customer or a subscription, oldest first. */
export function openInvoices(state: State, owner: string): Invoice[] {
  return state.invoices.of(owner).filter((invoice) => invoice.status === "open");
}

export function subscriptionOf(state: State, invoice: Invoice): Subscription {
  return state.subscriptions.get(invoice.parent.subscription_details.subscription);
}

function pay(state: State, invoice: Invoice): void {
  const now = state.now();

  for (const payment of state.invoicePayments.of(invoice.id)) {
    chargeCard(state, invoice, payment, true);
    payment.amount_paid = payment.amount_requested;
    payment.status = "paid";
    payment.status_transitions.paid_at = now;
  }

  invoice.amount_paid = invoice.amount_due;
  invoice.amount_remaining = 0;
  invoice.attempted = true;
  invoice.next_payment_attempt = null;
  invoice.status = "paid";
  invoice.status_transitions.paid_at = now;

  emit(state, "invoice.paid", invoice);
}

function decline(state: State, invoice: Invoice): void {
  for (const payment of state.invoicePayments.of(invoice.id)) {
    chargeCard(state, invoice, payment, false);
  }

  const isRetried = invoice.due_date === null && invoice.billing_reason !== "subscription_create";
  invoice.attempted = true;
  invoice.next_payment_attempt = isRetried ? state.now() + RETRY_AFTER : null;

  emit(state, "invoice.payment_failed", invoice);
}

function chargeCard(state: State, invoice: Invoice, payment: InvoicePayment, paid: boolean): void {
  invoice.attempt_count += 1;

  state.charges.add({
    id: state.newId("ch"),
    object: "charge",
    amount: invoice.amount_due,
    amount_refunded: 0,
    created: state.now(),
    currency: invoice.currency,
    customer: invoice.customer,
    disputed: false,
    failure_code: paid ? null : "card_declined",
    failure_message: paid ? null : "Your card was declined.",
    paid,
    payment_intent: payment.payment.payment_intent,
    payment_method: subscriptionOf(state, invoice).default_payment_method,
    refunded: false,
    status: paid ? "succeeded" : "failed",
  });
}
