// Drafting and finalizing invoices. collection.ts gets them paid.
import type {
  Invoice,
  InvoiceLine,
  InvoicePayment,
  PaymentIntent,
  Subscription,
} from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import { percentOf } from "./lines.ts";
import { createIntent } from "./payments.ts";

type Reason = Invoice["billing_reason"];
type Terms = Pick<Invoice, "collection_method" | "currency" | "customer">;

/** Finalizes an invoice for these lines and makes it the subscription's latest. */
export function issueInvoice(
  state: State,
  subscription: Subscription,
  reason: Reason,
  lines: InvoiceLine[],
): Invoice {
  const invoice = draftFor(state, subscription, reason, lines);

  return finalizeInvoice(state, invoice);
}

/** Drafts an invoice for these lines and makes it the subscription's latest. */
export function draftFor(
  state: State,
  subscription: Subscription,
  reason: Reason,
  newLines: InvoiceLine[],
): Invoice {
  const lines = [...(state.unbilledLines.get(subscription.id) ?? []), ...newLines];
  state.unbilledLines.delete(subscription.id);

  const invoice = newDraft(state, subscription, lines);
  invoice.billing_reason = reason;
  invoice.parent = {
    type: "subscription_details",
    subscription_details: { metadata: subscription.metadata, subscription: subscription.id },
  };
  if (subscription.coupon) applyCoupon(invoice, subscription.coupon);
  subscription.latest_invoice = invoice.id;

  return state.invoices.add(invoice);
}

/** A draft of no subscription, not yet stored. */
export function newDraft(state: State, terms: Terms, lines: InvoiceLine[]): Invoice {
  const id = state.newId("in");
  const now = state.now();
  const customer = state.customers.get(terms.customer);
  const total = lines.reduce((sum, line) => sum + line.amount, 0);

  for (const line of lines) line.invoice = id;

  return {
    id,
    object: "invoice",
    amount_due: Math.max(0, total),
    amount_paid: 0,
    amount_remaining: Math.max(0, total),
    attempt_count: 0,
    attempted: false,
    billing_reason: "manual",
    collection_method: terms.collection_method,
    created: now,
    currency: terms.currency,
    customer: customer.id,
    customer_email: customer.email,
    customer_name: customer.name,
    due_date: null,
    hosted_invoice_url: null,
    lines: { object: "list", data: lines },
    next_payment_attempt: null,
    number: null,
    parent: null,
    period_end: now,
    period_start: now,
    status: "draft",
    status_transitions: {
      finalized_at: null,
      marked_uncollectible_at: null,
      paid_at: null,
      voided_at: null,
    },
    subtotal: total,
    total,
  };
}

export function applyCoupon(
  invoice: Invoice,
  coupon: { discount: string; percentOff: number },
): void {
  const { discount, percentOff } = coupon;

  for (const line of invoice.lines.data) {
    if (line.parent.subscription_item_details?.proration) continue;

    const amount = percentOf(line.amount, percentOff);
    line.discount_amounts = [{ amount, discount }];
    invoice.total -= amount;
  }

  invoice.discounts = [discount];
  invoice.total_discount_amounts = [{ amount: invoice.subtotal - invoice.total, discount }];
  setAmountDue(invoice, invoice.total);
}

export function finalizeInvoice(
  state: State,
  invoice: Invoice,
  daysUntilDue = subscriptionOf(state, invoice)?.days_until_due ?? null,
): Invoice {
  const customer = state.customers.get(invoice.customer);

  // A negative total becomes credit, which later invoices use up.
  setAmountDue(invoice, invoice.total + customer.balance);
  customer.balance = Math.min(0, invoice.total + customer.balance);

  open(state, invoice);
  if (daysUntilDue !== null) invoice.due_date = state.now() + daysUntilDue * DAY;
  if (invoice.amount_due > 0) addPayment(state, invoice, invoice.amount_due);

  return invoice;
}

/** Gives a draft its number and its page. */
export function open(state: State, invoice: Invoice): void {
  const customer = state.customers.get(invoice.customer);
  const sequence = String(customer.next_invoice_sequence++).padStart(4, "0");

  invoice.hosted_invoice_url = `https://invoices.example.com/${invoice.id}`;
  invoice.number = `${customer.invoice_prefix}-${sequence}`;
  invoice.status = "open";
  invoice.status_transitions.finalized_at = state.now();
}

/** Asks for an amount of an invoice, by a new payment intent unless told what pays it. */
export function addPayment(
  state: State,
  invoice: Invoice,
  amount: number,
  paidBy?: InvoicePayment["payment"],
): InvoicePayment {
  const { currency, customer } = invoice;
  const description = describePayment(invoice);

  return state.invoicePayments.add({
    id: state.newId("inpay"),
    object: "invoice_payment",
    amount_paid: null,
    amount_requested: amount,
    created: state.now(),
    currency,
    invoice: invoice.id,
    payment: paidBy ?? {
      type: "payment_intent",
      payment_intent: createIntent(state, { amount, currency, customer, description }).id,
    },
    status: "open",
    status_transitions: { canceled_at: null, paid_at: null },
  });
}

/** The payment that Stripe makes at finalization, for whatever remains due. */
export function defaultPayment(state: State, invoice: Invoice): InvoicePayment | undefined {
  return state.invoicePayments.of(invoice.id).find((payment) => payment.is_default !== false);
}

export function intentOf(state: State, invoice: Invoice): PaymentIntent | undefined {
  return state.paymentIntents.find(defaultPayment(state, invoice)?.payment.payment_intent);
}

/** The invoice with this id, or the latest invoice of the subscription with this id. */
export function findInvoice(state: State, id: string): Invoice {
  return state.invoices.get(state.subscriptions.find(id)?.latest_invoice ?? id);
}

/** The open invoices of a customer or a subscription, oldest first. */
export function openInvoices(state: State, owner: string): Invoice[] {
  return state.invoices.of(owner).filter((invoice) => invoice.status === "open");
}

export function subscriptionOf(state: State, invoice: Invoice): Subscription | undefined {
  return state.subscriptions.find(invoice.parent?.subscription_details.subscription);
}

function setAmountDue(invoice: Invoice, amount: number): void {
  invoice.amount_due = Math.max(0, amount);
  invoice.amount_remaining = invoice.amount_due;
}

function describePayment({ billing_reason: reason }: Invoice): string {
  if (reason === "manual") return "Payment for Invoice";

  return reason === "subscription_create" ? "Subscription creation" : "Subscription update";
}
