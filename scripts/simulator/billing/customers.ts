import { emit, emitChange } from "../state/events.ts";
import type { Customer, Metadata } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { cancel, hasEnded } from "./endings.ts";

interface CustomerDetails {
  email?: string | null;
  name?: string | null;
  metadata?: Metadata;
}

export interface CustomerOptions extends CustomerDetails {
  id?: string;
  /** Give two customers one fingerprint to have them share a card. */
  cardFingerprint?: string;
}

export function createCustomer(state: State, options: CustomerOptions = {}): Customer {
  const id = options.id ?? state.newId("cus");
  const created = state.now();

  const card = state.paymentMethods.add({
    id: state.newId("pm"),
    object: "payment_method",
    card: {
      brand: "visa",
      fingerprint: options.cardFingerprint ?? state.random.token(16),
      last4: "4242",
    },
    created,
    customer: id,
    type: "card",
  });

  const customer = state.customers.add({
    id,
    object: "customer",
    balance: 0,
    created,
    email: options.email ?? null,
    invoice_prefix: state.random.token(8).toUpperCase(),
    invoice_settings: { default_payment_method: card.id },
    metadata: { ...options.metadata },
    name: options.name ?? null,
    next_invoice_sequence: 1,
  });

  emit(state, "customer.created", customer);

  return customer;
}

/** As in Stripe, metadata is merged, and an empty value removes its key. */
export function updateCustomer(state: State, id: string, details: CustomerDetails): Customer {
  const customer = state.customers.get(id);
  const merged = Object.entries({ ...customer.metadata, ...details.metadata });
  const metadata = Object.fromEntries(merged.filter(([, value]) => value !== ""));

  return emitChange(state, "customer.updated", customer, () =>
    Object.assign(customer, details, { metadata }),
  );
}

export function deleteCustomer(state: State, id: string): Customer {
  const customer = state.customers.get(id);

  for (const subscription of state.subscriptions.of(id)) {
    if (!hasEnded(subscription)) cancel(state, subscription.id);
  }

  emit(state, "customer.deleted", customer);
  customer.deleted = true;

  return customer;
}
