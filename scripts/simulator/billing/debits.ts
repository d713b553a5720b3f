// How a bank debit in flight ends. An id is an invoice's, a subscription's, a session's or a charge's.
import { emit } from "../state/events.ts";
import type { Charge, CheckoutSession, Invoice } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { markFailed, markPaid } from "./collection.ts";
import { followPayment, voidInvoice } from "./dunning.ts";
import { findInvoice, intentOf } from "./invoices.ts";
import { fail, succeed } from "./payments.ts";
import { emitIntent, invoiceSession } from "./purchases.ts";
import { markSessionPaid, sessionOf } from "./sessions.ts";

interface Debit {
  charge: Charge;
  invoice: Invoice | undefined;
  session: CheckoutSession | undefined;
}

export function clearDebit(state: State, id: string): Charge {
  const { charge, invoice, session } = findDebit(state, id);
  succeed(state, charge);

  if (invoice) {
    markPaid(state, invoice);
    followPayment(state, invoice, "succeeds");
  } else if (session) {
    invoiceSession(state, session);
    markSessionPaid(state, session);
  } else {
    emitIntent(state, state.paymentIntents.get(charge.payment_intent));
  }

  return charge;
}

/** With `voidsInvoice`, as for ACH, the invoice is voided and the subscription stays active. */
export function bounceDebit(
  state: State,
  id: string,
  options: { voidsInvoice?: boolean; code?: string } = {},
): Charge {
  const { charge, invoice, session } = findDebit(state, id);
  fail(state, charge, options.code);

  if (invoice) {
    markFailed(state, invoice);
    if (options.voidsInvoice) voidInvoice(state, invoice.id);
    else followPayment(state, invoice, "fails");
  }

  if (session) emit(state, "checkout.session.async_payment_failed", session);
  else if (!invoice) emitIntent(state, state.paymentIntents.get(charge.payment_intent));

  return charge;
}

function findDebit(state: State, id: string): Debit {
  const intent = state.paymentIntents.find(intentIdOf(state, id));
  const charge = state.charges.find(intent?.latest_charge);
  if (charge?.status !== "pending") throw new Error(`No debit is in flight for ${id}.`);

  const invoice = state.invoices.find(state.invoicePayments.of(charge.payment_intent)[0]?.invoice);
  const session = invoice
    ? sessionOf(state, invoice)
    : state.checkoutSessions.of(charge.payment_intent)[0];

  return { charge, invoice, session };
}

function intentIdOf(state: State, id: string): string | undefined {
  const session = state.checkoutSessions.find(id);
  if (session && !session.subscription) return session.payment_intent;

  return (
    state.charges.find(id)?.payment_intent ??
    intentOf(state, findInvoice(state, session?.invoice ?? id))?.id
  );
}
