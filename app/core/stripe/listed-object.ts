import type { IsoTime } from "#app/platform/lib/instants.ts";
import type {
  CheckoutFacts,
  CustomerFacts,
  InvoiceFacts,
  Purchase,
  ScheduleFacts,
  SubscriptionFacts,
} from "./facts.ts";
import type { Charge } from "./objects/payment.ts";

/** One object on a page of an account-wide list: a part of what Stripe holds on its customer. */
export type ListedObject =
  | {
      type: "subscription";
      facts: SubscriptionFacts;
      customer: CustomerFacts | null;
      hasMoreItems: boolean;
      schedule: ScheduleFacts | null;
    }
  | { type: "customer"; customer: CustomerFacts; clockTime?: IsoTime }
  | { type: "schedule"; facts: ScheduleFacts }
  | { type: "checkout"; facts: CheckoutFacts }
  | ListedSale
  | { type: "invoice"; facts: InvoiceFacts }
  | { type: "charge"; charge: Charge }
  | ListedReversal;

export interface ListedSale {
  type: "sale";
  facts: CheckoutFacts;
  customer: CustomerFacts | null;
  purchase: Purchase;
  /** The page showed all that the customer's own read would. */
  isWhole: boolean;
}

export interface ListedReversal {
  type: "refund" | "dispute";
  /** What a bill's field of that name should say. */
  state: string | null;
  chargeId: string;
  chargedAt: IsoTime | null;
}

/** How far down a list the next scan must read. Lists are newest first. */
export interface ListMark {
  /** Null if the list was empty. */
  id: string | null;
  createdAt: IsoTime;
}

export interface ListedPage {
  sightings: { customerId: string; objectId: string; seen: ListedObject }[];
  /** Where the next page starts; null after the last. */
  next: string | null;
  /** Replaces that of an earlier page. A list that the key may not read has none. */
  mark?: ListMark;
}
