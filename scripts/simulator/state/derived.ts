// Fields that follow from others. Working them out on the way out keeps a large account small.
import type Stripe from "stripe";
import type * as Objects from "./objects.ts";
import type { Json } from "./objects.ts";
import type { State } from "./state.ts";

export const AUTHORIZED: Stripe.Charge.Outcome = {
  advice_code: null,
  network_advice_code: null,
  network_decline_code: null,
  network_status: "approved_by_network",
  reason: null,
  risk_level: "normal",
  seller_message: "Payment complete.",
  type: "authorized",
};

const METHOD_DETAILS: Record<Objects.PaymentMethod["type"], Json> = {
  card: { brand: "visa", country: "US", exp_month: 12, exp_year: 2034, funding: "credit" },
  sepa_debit: { bank_code: "37040044", branch_code: null, country: "DE" },
  us_bank_account: {
    account_type: "checking",
    bank_name: "STRIPE TEST BANK",
    routing_number: "110000000",
  },
};

type Derivable =
  | Objects.Charge
  | Objects.CheckoutLine
  | Objects.CheckoutSession
  | Objects.CreditNote
  | Objects.Invoice
  | Objects.PaymentIntent
  | Objects.PaymentMethod
  | Objects.Price
  | Objects.Schedule
  | Objects.Subscription;

export function deriveFields(state: State, stored: object): Json | undefined {
  const source = stored as Derivable;

  switch (source.object) {
    case "price":
      return source.tiers && { billing_scheme: "tiered", tiers_mode: "volume" };
    case "payment_method":
      return { ...methodDetails(source), billing_details: billingDetails(source) };
    case "subscription":
      return {
        ...customerLinks(state, source),
        ...(source.coupon && { discounts: [source.coupon.discount] }),
      };
    case "subscription_schedule":
      return customerLinks(state, source);
    case "invoice":
      return { ...customerLinks(state, source), receipt_number: receiptNumberOf(state, source) };
    case "credit_note":
      return {
        ...accountLink(state, source),
        out_of_band_amount: source.amount,
        total: source.amount,
      };
    case "payment_intent":
      return {
        ...accountLink(state, source),
        amount_received: source.status === "succeeded" ? source.amount : 0,
        next_action: source.status === "requires_action" ? { type: "use_stripe_sdk" } : null,
      };
    case "charge":
      return chargeFields(state, source);
    case "checkout.session":
      return accountLink(state, source);
    case "item":
      return {
        amount_discount: source.amount_subtotal - source.amount_total,
        currency: source.price.currency,
        description: state.products.get(source.price.product).name,
      };
    default:
      return undefined;
  }
}

function accountLink(state: State, { customer }: { customer: string | null }): Json {
  return { customer_account: state.customers.find(customer)?.customer_account ?? null };
}

function customerLinks(state: State, owned: { customer: string }): Json {
  return {
    ...accountLink(state, owned),
    test_clock: state.customers.find(owned.customer)?.test_clock ?? null,
  };
}

/** That of the charge which paid it. */
function receiptNumberOf(state: State, { id }: Objects.Invoice): string | null {
  const charges = state.invoicePayments
    .of(id)
    .flatMap(({ payment }) =>
      payment.payment_intent ? state.charges.of(payment.payment_intent) : [],
    );
  return charges.find(({ receipt_number }) => receipt_number)?.receipt_number ?? null;
}

function chargeFields(state: State, charge: Objects.Charge): Json {
  const method = state.paymentMethods.get(charge.payment_method);

  return {
    amount_captured: charge.status === "failed" ? 0 : charge.amount,
    billing_details: billingDetails(method),
    captured: charge.status !== "failed",
    outcome: charge.outcome ?? AUTHORIZED,
    payment_method_details: methodDetails(method),
  };
}

function methodDetails({ type, fingerprint, last4 }: Objects.PaymentMethod): Json {
  return { type, [type]: { ...METHOD_DETAILS[type], fingerprint, last4 } };
}

function billingDetails({ email, name }: Objects.PaymentMethod): Json {
  return { address: null, email, name, phone: null };
}
