import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

/** What Stripe says of one customer, in one shape whatever the API version. Stored as JSON. */
export interface BillingFacts {
  customer: CustomerFacts;
  /** Newest first. */
  subscriptions: SubscriptionFacts[];
}

export type Metadata = Record<string, string>;

export interface CustomerFacts {
  id: string;
  /** `missing` is an id that Stripe has never heard of, often one from the other mode. */
  state: "present" | "deleted" | "missing";
  name: string | null;
  email: string | null;
  metadata: Metadata;
}

export interface SubscriptionFacts {
  id: string;
  customerId: string;
  /** An open set: Stripe may add a status at any time. */
  status: string;
  createdAt: IsoTime | null;
  metadata: Metadata;
  items: ItemFacts[];
  trialStart: IsoTime | null;
  trialEnd: IsoTime | null;
  /** When a scheduled cancellation takes effect, however it was asked for. */
  cancelAt: IsoTime | null;
  endedAt: IsoTime | null;
  cancellationReason: string | null;
  pauseReason: string | null;
  pausedCollection: { resumesAt: IsoTime | null } | null;
  hasPendingUpdate: boolean;
  cardFingerprint: string | null;
  /** Newest first: the recent ones, or only the latest when the rest cannot matter. */
  invoices: InvoiceFacts[];
}

/** A completed Checkout session, as far as it can name an account. */
export interface CheckoutFacts {
  id: string;
  createdAt: IsoTime | null;
  /** What it sold, which is all that it links. Null if it only saved the customer's card. */
  boundId: string | null;
  /** Stripe's `client_reference_id`. On a Payment Link, the buyer can set it. */
  reference: string | null;
  metadata: Metadata;
}

export interface ItemFacts {
  price: PriceFacts;
  quantity: number;
  periodStart: IsoTime | null;
  periodEnd: IsoTime | null;
}

export interface PriceFacts extends PriceReference {
  /** In minor units; null for a tiered price. */
  unitAmount: number | null;
  currency: string | null;
  interval: string | null;
  intervalCount: number;
}

export interface InvoiceFacts {
  id: string;
  subscriptionId: string | null;
  number: string | null;
  status: string;
  /** Stripe's `billing_reason`. */
  reason: string | null;
  total: number;
  /** The customer's credit balance covered all of it, so nothing was charged. */
  isPaidByCredit?: true;
  currency: string | null;
  createdAt: IsoTime | null;
  finalizedAt: IsoTime | null;
  dueAt: IsoTime | null;
  paidAt: IsoTime | null;
  attempts: number;
  nextAttemptAt: IsoTime | null;
  /** Stripe's page on which the customer can pay it. */
  paymentUrl: string | null;
  lines: LineFacts[];
  refund: "partial" | "full" | null;
  /** The status of a dispute over its payment. */
  dispute: string | null;
}

export interface LineFacts {
  price: PriceReference | null;
  quantity: number;
  amount: number;
  periodStart: IsoTime | null;
  periodEnd: IsoTime | null;
}
