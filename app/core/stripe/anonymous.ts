// Billing facts without what identifies a person. Access and links resolve from them unchanged.
import type { BillingFacts, CustomerFacts, SubscriptionFacts } from "./facts.ts";

type Metadata = CustomerFacts["metadata"];

/** Metadata can hold anything, so only the entry that names the account is kept. */
const linkIn = (metadata: Metadata, linkingKey: string): Metadata =>
  Object.fromEntries(Object.entries(metadata).filter(([key]) => key === linkingKey));

export const anonymousCustomer = (customer: CustomerFacts, linkingKey: string): CustomerFacts => ({
  ...customer,
  name: null,
  email: null,
  metadata: linkIn(customer.metadata, linkingKey),
});

export const anonymousSubscription = (
  subscription: SubscriptionFacts,
  linkingKey: string,
): SubscriptionFacts => ({
  ...subscription,
  metadata: linkIn(subscription.metadata, linkingKey),
  cardFingerprint: null,
  // That page shows the customer's name and address to whoever has the link.
  invoices: subscription.invoices.map((invoice) => ({ ...invoice, paymentUrl: null })),
});

export const anonymousFacts = (facts: BillingFacts, linkingKey: string): BillingFacts => ({
  customer: anonymousCustomer(facts.customer, linkingKey),
  subscriptions: facts.subscriptions.map((one) => anonymousSubscription(one, linkingKey)),
});
