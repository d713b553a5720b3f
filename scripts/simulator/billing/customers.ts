import { emit, emitChange } from "../state/events.ts";
import type { Customer, Metadata } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { cancel, hasEnded } from "./endings.ts";
import { addPaymentMethod, type MethodOptions } from "./payment-methods.ts";

interface CustomerDetails {
  email?: string | null;
  name?: string | null;
  metadata?: Metadata;
}

export interface CustomerOptions extends CustomerDetails, MethodOptions {
  id?: string;
  /** A test clock's id. */
  testClock?: string;
  /** The `acct_` id of an Accounts v2 customer. */
  customerAccount?: string;
}

/** A customer's id. One that does not exist yet is created, with `metadata` as its own. */
export interface Buyer extends Omit<CustomerOptions, "id"> {
  customer?: string;
}

export function findOrCreateCustomer(state: State, buyer: Buyer): Customer {
  return (
    state.customers.find(buyer.customer) ??
    state.customers.of(buyer.customerAccount)[0] ??
    createCustomer(state, { ...buyer, id: buyer.customer })
  );
}

export function createCustomer(state: State, options: CustomerOptions = {}): Customer {
  const { id = state.newId("cus"), email = null, name = null } = options;
  const method = addPaymentMethod(state, { id, email, name }, options);

  const customer = state.customers.add({
    id,
    object: "customer",
    balance: 0,
    created: state.now(),
    email,
    invoice_prefix: state.random.token(8).toUpperCase(),
    invoice_settings: { default_payment_method: method.id },
    metadata: { ...options.metadata },
    name,
    next_invoice_sequence: 1,
    ...(options.customerAccount && { customer_account: options.customerAccount }),
    ...(options.testClock && { test_clock: options.testClock }),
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
