// What Stripe says, in one shape whatever the API version. All of it is stored as JSON, so a field
// that is rare, or that an earlier release did not keep, is optional.
import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

export interface BillingFacts {
  customer: CustomerFacts;
  /** Newest first. */
  subscriptions: SubscriptionFacts[];
  schedules?: ScheduleFacts[];
  /** The time on the customer's test clock. */
  clockTime?: IsoTime;
}

export type Metadata = Record<string, string>;

/** A guest has no customer in Stripe, so the Checkout session stands in for one. */
export const isGuest = (customerId: string): boolean => /^cs_(live|test)_/.test(customerId);

export const isCustomerId = (id: string): boolean => id.startsWith("cus_") || isGuest(id);

/** A customer's second id, under Accounts v2. A Connect account's looks the same. */
export const isCustomerAccount = (id: string): boolean => id.startsWith("acct_");

export interface CustomerFacts {
  id: string;
  /** `missing` is an id that Stripe has never heard of, often one from the other mode. */
  state: "present" | "deleted" | "missing";
  name: string | null;
  email: string | null;
  metadata: Metadata;
  /** Its `acct_` id, under Accounts v2. */
  customerAccount?: string;
  testClockId?: string;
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
  /** Of the same card. */
  cardLast4?: string;
  scheduleId?: string;
  /** Newest first: the recent ones, and any that is unpaid or that access rests on. */
  invoices: InvoiceFacts[];
  /** Credit for unused time that is waiting for the next invoice. */
  pendingCredits?: LineFacts[];
  /** Its customer's `clockTime`, added when it is loaded for an account. */
  clockTime?: IsoTime;
}

/** What a subscription schedule has yet to do. */
export interface ScheduleFacts {
  id: string;
  customerId: string;
  /** Null until it starts. */
  subscriptionId: string | null;
  createdAt: IsoTime | null;
  metadata: Metadata;
  /** Those that have not begun, soonest first. */
  phases: { startsAt: IsoTime; items: { price: PriceReference; quantity: number }[] }[];
  /** When it cancels the subscription, if it does. */
  cancelsAt: IsoTime | null;
}

/** A completed Checkout session, as far as it can name an account. */
export interface CheckoutFacts {
  id: string;
  createdAt: IsoTime | null;
  /** The subscription or purchase that it sold, and links. Null if it only saved a card. */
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
  /** Billed for its use, after the period. */
  isMetered?: true;
}

/** Something that was to be paid. `paymentOf` says what became of the money. */
export interface Bill {
  id: string;
  /** The invoice number. */
  number: string | null;
  /** On the receipt for an invoice, once Stripe has sent one. */
  receiptNumber?: string;
  /** As an invoice's: `draft`, `open`, `paid`, `uncollectible` or `void`. */
  status: string;
  total: number;
  /** Set if the customer's balance changed what was to be charged, to this much. */
  due?: number;
  /** Set if part of the total has been paid or credited, and this much is left. */
  remaining?: number;
  /** The customer's balance took all of it, so nothing was charged. */
  isPaidByCredit?: true;
  /** It was less than Stripe's minimum charge, and went on their balance for the next invoice. */
  isCarriedOver?: true;
  /** How much credit notes gave back after it was paid. */
  credited?: number;
  /** Why it is `uncollectible`, in Stripe's words. */
  writeOffReason?: string;
  /** It is a draft that Stripe tried to finalise, and could not. */
  hasFailedToFinalize?: true;
  currency: string | null;
  createdAt: IsoTime | null;
  finalizedAt: IsoTime | null;
  dueAt: IsoTime | null;
  paidAt: IsoTime | null;
  /** When an attempt to pay it first failed, if that is known. */
  failedAt?: IsoTime;
  attempts: number;
  /** Absent if there has been none, or charges were not read. */
  lastAttempt?: Attempt;
  nextAttemptAt: IsoTime | null;
  /** Stripe's page on which the customer can pay it. */
  paymentUrl: string | null;
  lines: LineFacts[];
  refund: "partial" | "full" | null;
  /** How much went back, if that is only a part. */
  refunded?: number;
  /** The status of a dispute over its payment. */
  dispute: string | null;
  disputeReason?: string;
}

export interface InvoiceFacts extends Bill {
  subscriptionId: string | null;
  /** Stripe's `billing_reason`. */
  reason: string | null;
}

/**
 * One sale of something that does not recur. It has the id of its Checkout session if there is one,
 * else of its invoice, else of its payment.
 */
export interface Purchase extends Bill {
  via: "checkout" | "invoice" | "payment";
  customerId: string;
  invoiceId: string | null;
  /** Set for the one-time lines of a subscription's invoice, whose money is counted there. */
  subscriptionId: string | null;
  description: string | null;
  metadata: Metadata;
  /** Its customer's `clockTime`, added when it is loaded for an account. */
  clockTime?: IsoTime;
}

/** One try at taking the money. */
export interface Attempt {
  outcome: "succeeded" | "in_flight" | "needs_authentication" | "failed";
  /** When it began. A bank debit ends days later. */
  at: IsoTime | null;
  chargeId: string | null;
  intentId: string | null;
  method: PaymentMethod | null;
  /** The bank's or Stripe's code for a failure, such as `expired_card`. */
  declineCode: string | null;
  receiptNumber: string | null;
}

export interface PaymentMethod {
  /** Such as `card` or `sepa_debit`. */
  type: string;
  brand: string | null;
  last4: string | null;
}

export interface LineFacts {
  price: PriceReference | null;
  quantity: number;
  /** Before `discount`. */
  amount: number;
  discount?: number;
  periodStart: IsoTime | null;
  periodEnd: IsoTime | null;
  /** It charges or credits part of a period, after a change. */
  isProration?: true;
  /** It is for no item of a subscription, as a set-up fee is not. */
  isOneTime?: true;
}
