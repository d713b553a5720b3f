// What can happen to an invoice that is not paid yet. An id is its own or its subscription's.
import { emit } from "../state/events.ts";
import type { Invoice } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import {
  cancelDefaultPayment,
  collect,
  markPaid,
  methodFor,
  receive,
  type UncollectibleReason,
  usualPayment,
  writeOff,
} from "./collection.ts";
import {
  addPayment,
  defaultPayment,
  finalizeInvoice,
  findInvoice,
  intentOf,
  openInvoices,
  subscriptionOf,
} from "./invoices.ts";
import { resume } from "./pauses.ts";
import { confirm, type Payment } from "./payments.ts";
import { applyPendingUpdate } from "./plan-changes.ts";
import { markSessionPaid, sessionOf } from "./sessions.ts";
import {
  decidingInvoice,
  setStatus,
  subscriptionDecidedBy,
  update,
  updateStatus,
} from "./status.ts";

/** Another try at an open or uncollectible invoice. A draft is finalized first. */
export function attempt(state: State, id: string, payment: Payment = "succeeds"): Invoice {
  const invoice = findWithStatus(state, id, "draft", "open", "uncollectible");
  if (invoice.status === "draft") finalizeDraft(state, invoice);

  collect(state, invoice, payment);
  followPayment(state, invoice, payment);

  return invoice;
}

export function retryFails(state: State, id: string): Invoice {
  return attempt(state, findWithStatus(state, id, "open").id, "fails");
}

/** Finalizes a draft and collects it. Stripe does so an hour after drafting, so move the clock. */
export function finalize(state: State, id: string, options: { payment?: Payment } = {}): Invoice {
  const invoice = findWithStatus(state, id, "draft");

  return attempt(state, invoice.id, options.payment ?? usualPayment(invoice));
}

/** Pays all that a subscription or a customer owes, with the drafts of an unpaid subscription. */
export function payOpenInvoices(state: State, owner: string): Invoice[] {
  const drafts = state.invoices
    .of(owner)
    .filter(
      (invoice) =>
        invoice.status === "draft" && subscriptionOf(state, invoice)?.status === "unpaid",
    );

  return [...openInvoices(state, owner), ...drafts].map(({ id }) => attempt(state, id));
}

/** A further payment, of less than what remains. The invoice stays open. */
export function payInPart(state: State, id: string, amount: number): Invoice {
  const invoice = findWithStatus(state, id, "open");
  const [rest, restIntent] = [defaultPayment(state, invoice), intentOf(state, invoice)];

  if (!rest || !restIntent || amount <= 0 || amount >= invoice.amount_remaining) {
    throw new Error(
      `${amount} is not a part of the ${invoice.amount_remaining} due on ${invoice.id}.`,
    );
  }

  const part = addPayment(state, invoice, amount);
  part.is_default = false;
  confirm(
    state,
    state.paymentIntents.get(part.payment.payment_intent ?? ""),
    methodFor(state, invoice),
    "succeeds",
  );
  receive(state, invoice, part);

  rest.amount_requested = invoice.amount_remaining;
  restIntent.amount = invoice.amount_remaining;
  emit(state, "invoice_payment.paid", part);

  return invoice;
}

/** The money came some other way, such as by cheque, so there is no charge. */
export function payOutOfBand(state: State, id: string): Invoice {
  const invoice = findWithStatus(state, id, "open", "uncollectible");
  const record = addPayment(state, invoice, invoice.amount_remaining, {
    type: "payment_record",
    payment_record: state.newId("pr"),
  });
  record.is_default = false;
  invoice.amount_paid_off_stripe = record.amount_requested;

  cancelDefaultPayment(state, invoice);
  markPaid(state, invoice, record);
  followPayment(state, invoice, "succeeds");

  return invoice;
}

/** A sent invoice's due date has passed, so move the clock there first. */
export function markOverdue(state: State, id: string): Invoice {
  const invoice = findWithStatus(state, id, "open");
  if (invoice.due_date === null) throw new Error(`The invoice ${invoice.id} has no due date.`);

  emit(state, "invoice.overdue", invoice);
  updateStatus(state, invoice, "fails");

  return invoice;
}

/** Also drops any change that waited for the invoice. */
export function voidInvoice(state: State, id: string): Invoice {
  const invoice = giveUp(state, id, "void");
  const subscription = subscriptionOf(state, invoice);

  if (subscription?.pending_update && subscription.latest_invoice === invoice.id) {
    update(state, subscription, () => Object.assign(subscription, { pending_update: null }));
    emit(state, "customer.subscription.pending_update_expired", subscription);
  }

  return invoice;
}

/** Only `user_forgiven`, the default, settles the debt. */
export function markUncollectible(
  state: State,
  id: string,
  options: { reason?: UncollectibleReason } = {},
): Invoice {
  return giveUp(state, id, options.reason ?? "user_forgiven");
}

/** Moves the subscription's status after an attempt, and restores what the invoice held up. */
export function followPayment(state: State, invoice: Invoice, payment: Payment): void {
  const isPaid = invoice.status === "paid";
  const restored = isPaid ? subscriptionDecidedBy(state, invoice) : undefined;

  if (restored?.latest_invoice === invoice.id) applyPendingUpdate(state, restored);
  updateStatus(state, invoice, payment);

  if (restored?.status_details?.paused.subscription.type.endsWith("payment_failure")) {
    resume(state, restored.id);
  }

  const session = isPaid && sessionOf(state, invoice);
  if (session) markSessionPaid(state, session);
}

function finalizeDraft(state: State, invoice: Invoice): void {
  const subscription = subscriptionOf(state, invoice);

  delete invoice.automatically_finalizes_at;
  delete invoice.last_finalization_error;
  invoice.next_payment_attempt = null;
  emit(state, "invoice.finalized", finalizeInvoice(state, invoice));

  const attention = subscription?.collection_details?.requires_attention;
  if (subscription && attention?.failed_invoice_finalization.invoice === invoice.id) {
    update(state, subscription, () => delete subscription.collection_details);
  }
}

function giveUp(state: State, id: string, how: "void" | UncollectibleReason): Invoice {
  const invoice = findWithStatus(state, id, "open");
  const subscription = subscriptionOf(state, invoice);

  writeOff(state, invoice, how);

  if (subscription?.status === "past_due" && !isOwed(decidingInvoice(state, subscription))) {
    setStatus(state, subscription, "active");
  }

  return invoice;
}

function isOwed(invoice: Invoice | undefined): boolean {
  if (invoice?.status !== "uncollectible") return invoice?.status === "open";

  return invoice.status_details?.uncollectible?.reason !== "user_forgiven";
}

function findWithStatus(state: State, id: string, ...allowed: Array<Invoice["status"]>): Invoice {
  const invoice = findInvoice(state, id);
  if (!allowed.includes(invoice.status)) {
    throw new Error(`The invoice ${invoice.id} is ${invoice.status}, not ${allowed.join(" or ")}.`);
  }

  return invoice;
}
