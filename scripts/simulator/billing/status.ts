// How a subscription's status follows its invoices.
import { emitChange } from "../state/events.ts";
import type { Invoice, Subscription } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { collect } from "./collection.ts";
import { findInvoice, subscriptionOf } from "./invoices.ts";
import type { Payment } from "./payments.ts";

export function update<T>(state: State, subscription: Subscription, change: () => T): T {
  return emitChange(state, "customer.subscription.updated", subscription, change);
}

export function setStatus(state: State, subscription: Subscription, status: string): void {
  update(state, subscription, () => Object.assign(subscription, { status }));
}

export function collectAndUpdateStatus(state: State, invoice: Invoice, payment: Payment): void {
  collect(state, invoice, payment);
  updateStatus(state, invoice, payment);
}

export function updateStatus(state: State, invoice: Invoice, payment: Payment): void {
  const subscription = subscriptionDecidedBy(state, invoice);
  if (!subscription) return;

  const { status } = subscription;

  if (invoice.status === "paid") {
    if (["incomplete", "past_due", "unpaid"].includes(status))
      setStatus(state, subscription, "active");
  } else if (payment === "processing") {
    if (status === "incomplete") setStatus(state, subscription, "active");
  } else if (payment !== "pending" && status === "active" && !subscription.pending_update) {
    setStatus(state, subscription, "past_due");
  }
}

/** The invoice's subscription, if this is the invoice that its status follows. */
export function subscriptionDecidedBy(state: State, invoice: Invoice): Subscription | undefined {
  const subscription = subscriptionOf(state, invoice);

  return subscription && decidingInvoice(state, subscription) === invoice
    ? subscription
    : undefined;
}

/** The latest that is finalized and not void. An unpaid subscription owes its drafts too. */
export function decidingInvoice(state: State, subscription: Subscription): Invoice | undefined {
  const counts = ({ status }: Invoice): boolean =>
    status !== "void" && (status !== "draft" || subscription.status === "unpaid");
  const latest = findInvoice(state, subscription.id);

  return counts(latest) ? latest : state.invoices.of(subscription.id).findLast(counts);
}
