import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { CheckoutFacts, CustomerFacts, InvoiceFacts, SubscriptionFacts } from "./facts.ts";

/** One object on a page of an account-wide list: a part of what Stripe holds on its customer. */
export type ListedObject =
  | {
      type: "subscription";
      facts: SubscriptionFacts;
      customer: CustomerFacts | null;
      hasMoreItems: boolean;
    }
  | { type: "customer"; customer: CustomerFacts }
  | { type: "checkout"; facts: CheckoutFacts }
  | { type: "refund"; refund: InvoiceFacts["refund"]; chargedAt: IsoTime | null }
  | { type: "dispute"; status: string; chargedAt: IsoTime | null };

export interface ListedPage {
  sightings: { customerId: string; objectId: string; seen: ListedObject }[];
  /** Where the next page starts; null after the last. */
  next: string | null;
}
