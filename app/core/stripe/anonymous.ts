// Billing facts without what identifies a person. Access and links resolve from them unchanged.
import type {
  Bill,
  BillingFacts,
  CheckoutFacts,
  CustomerFacts,
  Metadata,
  Purchase,
  ScheduleFacts,
  SubscriptionFacts,
} from "./facts.ts";

/** Metadata can hold anything, so only the entries that decide links are kept. */
const linkIn = (metadata: Metadata, keys: string[]): Metadata =>
  Object.fromEntries(Object.entries(metadata).filter(([key]) => keys.includes(key)));

export const anonymousCheckout = <Session extends CheckoutFacts>(
  session: Session,
  keys: string[],
): Session => ({ ...session, metadata: linkIn(session.metadata, keys) });

export const anonymousCustomer = (customer: CustomerFacts, keys: string[]): CustomerFacts => ({
  ...customer,
  name: null,
  email: null,
  metadata: linkIn(customer.metadata, keys),
});

export const anonymousSubscription = (
  { cardLast4, ...subscription }: SubscriptionFacts,
  keys: string[],
): SubscriptionFacts => ({
  ...subscription,
  metadata: linkIn(subscription.metadata, keys),
  cardFingerprint: null,
  invoices: subscription.invoices.map(anonymousBill),
});

export const anonymousSchedule = (schedule: ScheduleFacts, keys: string[]): ScheduleFacts => ({
  ...schedule,
  metadata: linkIn(schedule.metadata, keys),
});

export const anonymousPurchase = <Bought extends Purchase>(
  purchase: Bought,
  keys: string[],
): Bought => ({
  ...anonymousBill(purchase),
  description: null,
  metadata: linkIn(purchase.metadata, keys),
});

function anonymousBill<Billed extends Bill>(bill: Billed): Billed {
  const { lastAttempt } = bill;
  const method = lastAttempt?.method && { ...lastAttempt.method, last4: null };
  // That page shows the customer's name and address to whoever has the link.
  return { ...bill, paymentUrl: null, ...(method && { lastAttempt: { ...lastAttempt, method } }) };
}

export const anonymousFacts = (facts: BillingFacts, keys: string[]): BillingFacts => ({
  ...facts,
  ...(facts.schedules && {
    schedules: facts.schedules.map((one) => anonymousSchedule(one, keys)),
  }),
  customer: anonymousCustomer(facts.customer, keys),
  subscriptions: facts.subscriptions.map((one) => anonymousSubscription(one, keys)),
});
