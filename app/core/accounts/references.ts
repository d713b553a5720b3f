// What a customer can be found by, beside its own id and address.
import type { BillingFacts, Purchase } from "#app/core/stripe/facts.ts";
import { distinct } from "#app/platform/lib/groups.ts";

/** Marked, since an invoice's number may be four digits too. */
export const cardReference = (last4: string): string => `last4:${last4}`;

/** In lower case. */
export function referencesIn(facts: BillingFacts | null, purchases: Purchase[]): string[] {
  const subscriptions = facts?.subscriptions ?? [];
  const bills = [...subscriptions.flatMap(({ invoices }) => invoices), ...purchases];
  const cards = [
    ...subscriptions.map(({ cardLast4 }) => cardLast4),
    ...bills.map(({ lastAttempt }) => lastAttempt?.method?.last4),
  ];
  const references = [
    ...subscriptions.map(({ id }) => id),
    ...bills.flatMap(({ id, number, receiptNumber, lastAttempt: paid }) => [
      id,
      number,
      receiptNumber,
      paid?.receiptNumber,
      paid?.chargeId,
      paid?.intentId,
    ]),
    ...purchases.map(({ invoiceId }) => invoiceId),
    ...cards.map((last4) => last4 && cardReference(last4)),
    facts?.customer.customerAccount,
  ];
  return distinct(references.flatMap((reference) => reference?.toLowerCase() || []));
}
