import { emit } from "../state/events.ts";
import type { Invoice, Subscription } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { collect, findInvoice, openInvoices, subscriptionOf, writeOff } from "./invoices.ts";
import { resume } from "./pauses.ts";
import { applyPendingUpdate } from "./plan-changes.ts";
import { setStatus, update } from "./subscriptions.ts";

/** Pays every open invoice of a subscription or a customer, and restores what they held up. */
export function payOpenInvoices(state: State, owner: string): Invoice[] {
  const invoices = openInvoices(state, owner);

  for (const invoice of invoices) {
    const subscription = subscriptionOf(state, invoice);

    collect(state, invoice, "succeeds");
    if (subscription.latest_invoice === invoice.id) restore(state, subscription);
  }

  return invoices;
}

/** Another attempt at an invoice, or at a subscription's latest, is declined. */
export function retryFails(state: State, id: string): Invoice {
  const invoice = findOpenInvoice(state, id);
  const subscription = subscriptionOf(state, invoice);

  collect(state, invoice, "fails");

  const decidesStatus = subscription.latest_invoice === invoice.id && !subscription.pending_update;
  if (decidesStatus && subscription.status === "active") setStatus(state, subscription, "past_due");

  return invoice;
}

/** Voids an invoice, or a subscription's latest, and drops any change that waited for it. */
export function voidInvoice(state: State, id: string): Invoice {
  const invoice = forgive(state, id, "void");
  const subscription = subscriptionOf(state, invoice);

  if (subscription.pending_update && subscription.latest_invoice === invoice.id) {
    update(state, subscription, () => Object.assign(subscription, { pending_update: null }));
    emit(state, "customer.subscription.pending_update_expired", subscription);
  }

  return invoice;
}

/** Gives up on an invoice, or on a subscription's latest. */
export function markUncollectible(state: State, id: string): Invoice {
  return forgive(state, id, "uncollectible");
}

// The status follows the latest invoice that is not void, so forgiving a debt makes it active.
function forgive(state: State, id: string, status: "void" | "uncollectible"): Invoice {
  const invoice = findOpenInvoice(state, id);
  const subscription = subscriptionOf(state, invoice);

  writeOff(state, invoice, status);

  const deciding = state.invoices.of(subscription.id).findLast((each) => each.status !== "void");
  if (subscription.status === "past_due" && deciding?.status !== "open") {
    setStatus(state, subscription, "active");
  }

  return invoice;
}

function restore(state: State, subscription: Subscription): void {
  applyPendingUpdate(state, subscription);

  if (["incomplete", "past_due", "unpaid"].includes(subscription.status)) {
    setStatus(state, subscription, "active");
  }

  if (subscription.status_details?.paused.subscription.type.endsWith("payment_failure")) {
    resume(state, subscription.id);
  }

  for (const session of state.checkoutSessions.of(subscription.id)) {
    if (session.payment_status !== "unpaid") continue;

    session.payment_status = "paid";
    emit(state, "checkout.session.async_payment_succeeded", session);
  }
}

function findOpenInvoice(state: State, id: string): Invoice {
  const invoice = findInvoice(state, id);
  if (invoice.status !== "open") {
    throw new Error(`The invoice ${invoice.id} is ${invoice.status}, not open.`);
  }

  return invoice;
}
