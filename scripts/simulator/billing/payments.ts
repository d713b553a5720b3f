// Payment intents and their charges, whatever they pay for.
import { AUTHORIZED } from "../state/derived.ts";
import type { Charge, Failure, PaymentIntent, PaymentMethod } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { asDebit } from "./payment-methods.ts";

/**
 * How an attempt to pay ends. "pending" is no attempt yet, "processing" is a bank debit in flight,
 * and `declines` takes a decline code such as "expired_card".
 */
export type Payment =
  "succeeds" | "fails" | "pending" | "processing" | "needs_authentication" | { declines: string };

type IntentTerms = Pick<
  PaymentIntent,
  "amount" | "currency" | "customer" | "description" | "metadata"
>;

// These declines have an error code of their own. For the rest, it is `card_declined`.
const OWN_CODES = [
  "authentication_required",
  "expired_card",
  "incorrect_cvc",
  "incorrect_number",
  "processing_error",
];

const CARD_MESSAGES: Record<string, string> = {
  expired_card: "Your card has expired.",
  incorrect_cvc: "Your card's security code is incorrect.",
  insufficient_funds: "Your card has insufficient funds.",
};

export function createIntent(state: State, terms: IntentTerms): PaymentIntent {
  return state.paymentIntents.add({
    id: state.newId("pi"),
    object: "payment_intent",
    amount: terms.amount,
    created: state.now(),
    currency: terms.currency,
    customer: terms.customer,
    description: terms.description,
    latest_charge: null,
    payment_method: null,
    status: "requires_payment_method",
    ...(terms.metadata && { metadata: { ...terms.metadata } }),
  });
}

/** Makes one attempt. There is no charge until the customer has authenticated. */
export function confirm(
  state: State,
  intent: PaymentIntent,
  usual: PaymentMethod,
  payment: Payment,
): Charge | null {
  if (payment === "pending") return null;

  const method = payment === "processing" ? asDebit(state, usual, intent.currency) : usual;
  intent.payment_method = method.id;
  if (intent.last_payment_error) delete intent.last_payment_error;

  if (payment === "needs_authentication") {
    intent.status = "requires_action";
    return null;
  }

  const charge = startCharge(state, intent, method);
  if (payment === "succeeds") succeed(state, charge);
  else if (payment === "fails") fail(state, charge);
  else if (payment !== "processing") fail(state, charge, payment.declines);

  return charge;
}

export function succeed(state: State, charge: Charge): void {
  state.paymentIntents.get(charge.payment_intent).status = "succeeded";

  charge.paid = true;
  charge.receipt_number = state.newReceiptNumber();
  charge.status = "succeeded";
}

export function fail(state: State, charge: Charge, code?: string): void {
  const intent = state.paymentIntents.get(charge.payment_intent);
  const method = state.paymentMethods.get(charge.payment_method);
  const failure = method.type === "card" ? cardFailure(code) : debitFailure(code);

  charge.failure_code = failure.code;
  charge.failure_message = failure.message;
  charge.status = "failed";
  charge.outcome = {
    ...AUTHORIZED,
    network_status: "declined_by_network",
    reason: failure.decline_code ?? failure.code,
    seller_message: "The bank declined this payment.",
    type: "issuer_declined",
  };

  intent.last_payment_error = {
    ...failure,
    charge: charge.id,
    payment_method: method,
    type: "card_error",
  };
  intent.payment_method = null;
  intent.status = "requires_payment_method";
}

function startCharge(state: State, intent: PaymentIntent, method: PaymentMethod): Charge {
  const charge = state.charges.add({
    id: state.newId(method.type === "card" ? "ch" : "py"),
    object: "charge",
    amount: intent.amount,
    amount_refunded: 0,
    created: state.now(),
    currency: intent.currency,
    customer: intent.customer,
    description: intent.description,
    disputed: false,
    paid: false,
    payment_intent: intent.id,
    payment_method: method.id,
    receipt_number: null,
    refunded: false,
    status: "pending",
    ...(intent.metadata && { metadata: { ...intent.metadata } }),
  });

  intent.latest_charge = charge.id;
  intent.status = "processing";

  return charge;
}

function cardFailure(declineCode = "generic_decline"): Failure {
  return {
    code: OWN_CODES.includes(declineCode) ? declineCode : "card_declined",
    decline_code: declineCode,
    message: CARD_MESSAGES[declineCode] ?? "Your card was declined.",
  };
}

function debitFailure(code = "insufficient_funds"): Failure {
  return { code, message: "The customer's bank could not complete this payment." };
}
