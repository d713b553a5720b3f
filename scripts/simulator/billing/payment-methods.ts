import type { Customer, PaymentMethod } from "../state/objects.ts";
import type { State } from "../state/state.ts";

const USUAL_LAST4 = { card: "4242", sepa_debit: "3000", us_bank_account: "6789" };

export interface MethodOptions {
  method?: PaymentMethod["type"];
  last4?: string;
  /** Give two customers one fingerprint to have them share a card. */
  cardFingerprint?: string;
}

/** A customer, or a guest, who has no id. */
export type Holder = Pick<Customer, "email" | "name"> & { id: string | null };

export function addPaymentMethod(
  state: State,
  holder: Holder,
  options: MethodOptions,
): PaymentMethod {
  const { method: type = "card", last4 = USUAL_LAST4[type] } = options;

  return state.paymentMethods.add({
    id: state.newId("pm"),
    object: "payment_method",
    created: state.now(),
    customer: holder.id,
    email: holder.email,
    fingerprint: options.cardFingerprint ?? state.random.token(16),
    last4,
    name: holder.name,
    type,
  });
}

/** The customer's default method, unless the options describe another. */
export function paymentMethodOf(
  state: State,
  holder: Holder,
  options: MethodOptions = {},
): PaymentMethod {
  const customer = state.customers.find(holder.id);
  const usual = state.paymentMethods.find(customer?.invoice_settings.default_payment_method);
  const { method = usual?.type, last4 = usual?.last4 } = options;

  return usual && usual.type === method && usual.last4 === last4
    ? usual
    : addPaymentMethod(state, holder, options);
}

/** The method itself if it is a bank account, or else one of the same holder. */
export function asDebit(state: State, method: PaymentMethod, currency: string): PaymentMethod {
  if (method.type !== "card") return method;

  return addPaymentMethod(
    state,
    { ...method, id: method.customer },
    { method: currency === "usd" ? "us_bank_account" : "sepa_debit" },
  );
}
