import { emit } from "../state/events.ts";
import type { Charge, Dispute, Refund } from "../state/objects.ts";
import type { State } from "../state/state.ts";

/** Refunds a charge, an invoice or a subscription's last payment: in full, unless told how much. */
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

/** Disputes a charge, an invoice or a subscription's last payment. `warning_*` is an inquiry. */
export function dispute(
  state: State,
  id: string,
  options: { status?: Dispute["status"] } = {},
): Dispute {
  const charge = findPaidCharge(state, id);
  charge.disputed = true;

  const opened = state.disputes.add({
    ...reversalOf(state, charge),
    id: state.newId("du"),
    object: "dispute",
    amount: charge.amount,
    reason: "fraudulent",
    status: options.status ?? "needs_response",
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
  const invoices = state.invoices.find(id) ? [id] : state.invoices.of(id).map((each) => each.id);

  const charge =
    state.charges.find(id) ??
    invoices
      .flatMap((invoice) => state.invoicePayments.of(invoice))
      .flatMap(({ payment }) => state.charges.of(payment.payment_intent))
      .findLast((each) => each.paid);

  if (!charge?.paid) throw new Error(`Nothing has been paid for ${id}.`);

  return charge;
}
