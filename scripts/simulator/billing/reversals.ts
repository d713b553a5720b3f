import { emit } from "../state/events.ts";
import type { Charge, CreditNote, Dispute, Refund } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { findInvoice } from "./invoices.ts";

/** Refunds a charge, or the last payment of an invoice, a session or a subscription. */
export function refund(state: State, id: string, options: { amount?: number } = {}): Refund {
  const charge = findPaidCharge(state, id);
  const refundable = charge.amount - charge.amount_refunded;
  const { amount = refundable } = options;

  if (amount <= 0 || amount > refundable) {
    throw new Error(`Cannot refund ${amount} of ${charge.id}, which has ${refundable} left.`);
  }

  charge.amount_refunded += amount;
  charge.refunded = charge.amount_refunded === charge.amount;

  const made = state.refunds.add({
    ...reversalOf(state, charge),
    id: state.newId("re"),
    object: "refund",
    amount,
    customer: charge.customer,
    status: "succeeded",
  });

  emit(state, "refund.created", made);
  emit(state, "charge.refunded", charge);

  return made;
}

/**
 * Disputes what `refund` would refund. A `warning_*` status is an inquiry. The reason
 * `insufficient_funds` is a debit returned after it succeeded, which cannot be contested.
 */
export function dispute(
  state: State,
  id: string,
  options: { status?: Dispute["status"]; reason?: string } = {},
): Dispute {
  const charge = findPaidCharge(state, id);
  const { reason = "fraudulent" } = options;
  charge.disputed = true;

  const opened = state.disputes.add({
    ...reversalOf(state, charge),
    id: state.newId("du"),
    object: "dispute",
    amount: charge.amount,
    reason,
    status: options.status ?? (reason === "insufficient_funds" ? "lost" : "needs_response"),
  });

  emit(state, "charge.dispute.created", opened);

  return opened;
}

export function closeDispute(
  state: State,
  id: string,
  options: { status: "won" | "lost" | "warning_closed" | "prevented" },
): Dispute {
  const closed = state.disputes.get(id);

  closed.status = options.status;
  emit(state, "charge.dispute.closed", closed);

  return closed;
}

/** Credits a paid invoice for money returned outside Stripe, so no refund and no charge shows it. */
export function creditNote(
  state: State,
  id: string,
  options: { amount?: number } = {},
): CreditNote {
  const invoice = findInvoice(state, id);
  const credited = invoice.post_payment_credit_notes_amount ?? 0;
  const creditable = invoice.status === "paid" ? invoice.total - credited : 0;
  const { amount = creditable } = options;

  if (amount <= 0 || amount > creditable) {
    throw new Error(`Cannot credit ${amount} of ${invoice.id}, which has ${creditable} left.`);
  }

  invoice.post_payment_credit_notes_amount = credited + amount;
  const sequence = String(state.creditNotes.of(invoice.id).length + 1).padStart(2, "0");

  const note = state.creditNotes.add({
    id: state.newId("cn"),
    object: "credit_note",
    amount,
    created: state.now(),
    currency: invoice.currency,
    customer: invoice.customer,
    invoice: invoice.id,
    number: `${invoice.number}-CN-${sequence}`,
  });
  emit(state, "credit_note.created", note);

  return note;
}

function reversalOf(
  state: State,
  charge: Charge,
): Pick<Refund, "charge" | "created" | "currency" | "payment_intent"> {
  return {
    charge: charge.id,
    created: state.now(),
    currency: charge.currency,
    payment_intent: charge.payment_intent,
  };
}

function findPaidCharge(state: State, id: string): Charge {
  const charge =
    state.charges.find(id) ??
    intentsOf(state, id)
      .flatMap((intent) => state.charges.of(intent))
      .findLast((each) => each.paid);

  if (!charge?.paid) throw new Error(`Nothing has been paid for ${id}.`);

  return charge;
}

function intentsOf(state: State, id: string): Array<string | undefined> {
  const session = state.checkoutSessions.find(id);
  if (session?.payment_intent) return [session.payment_intent];

  const named = state.invoices.find(session?.invoice ?? id);

  return (named ? [named] : state.invoices.of(id))
    .flatMap((invoice) => state.invoicePayments.of(invoice.id))
    .map(({ payment }) => payment.payment_intent);
}
