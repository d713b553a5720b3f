// Stripe's objects as the simulator stores them: only the fields that vary, with links as ids.
// An optional field is stored only where it differs from its default in wire.ts.
// Picking from the SDK's types keeps the field names true to the API version.
import type Stripe from "stripe";

type Stored<T, Fields extends keyof T> = Required<
  Pick<T, Fields | (keyof T & ("id" | "object" | "created"))>
>;

export type Metadata = Record<string, string>;
export type Json = Record<string, unknown>;

export interface EmbeddedList<T> {
  object: "list";
  data: T[];
}

export type Product = Stored<Stripe.Product, "name" | "metadata">;

export interface ProductFeature extends Stored<Stripe.ProductFeature, "entitlement_feature"> {
  created: number;
  product: string;
}

export interface Price
  extends Stored<Stripe.Price, "active" | "currency" | "lookup_key" | "metadata" | "nickname"> {
  product: string;
  recurring: Stripe.Price.Recurring | null;
  type: "one_time" | "recurring";
  unit_amount: number | null;
  unit_amount_decimal: string | null;
  tiers?: Array<{ up_to: number | null; unit_amount: number; flat_amount: null }>;
  inline?: true;
}

export type TestClock = Stored<Stripe.TestHelpers.TestClock, "deletes_after" | "frozen_time">;

export interface Customer
  extends Stored<Stripe.Customer, "balance" | "email" | "metadata" | "name"> {
  customer_account?: string;
  deleted?: true;
  invoice_prefix: string;
  invoice_settings: { default_payment_method: string | null };
  next_invoice_sequence: number;
  test_clock?: string;
}

export interface PaymentMethod extends Stored<Stripe.PaymentMethod, "id"> {
  type: "card" | "sepa_debit" | "us_bank_account";
  customer: string | null;
  email: string | null;
  fingerprint: string;
  last4: string;
  name: string | null;
}

export interface SubscriptionItem
  extends Stored<
    Stripe.SubscriptionItem,
    "current_period_end" | "current_period_start" | "subscription"
  > {
  price: Price;
  /** A metered item has none. */
  quantity?: number;
}

export interface Subscription
  extends Stored<
    Stripe.Subscription,
    | "billing_cycle_anchor"
    | "billing_mode"
    | "cancel_at"
    | "cancel_at_period_end"
    | "canceled_at"
    | "cancellation_details"
    | "collection_method"
    | "currency"
    | "days_until_due"
    | "ended_at"
    | "metadata"
    | "pause_collection"
    | "start_date"
    | "status"
    | "trial_end"
    | "trial_start"
  > {
  customer: string;
  default_payment_method: string | null;
  items: EmbeddedList<SubscriptionItem>;
  latest_invoice: string | null;
  pending_update: { expires_at: number; subscription_items: SubscriptionItem[] } | null;
  collection_details?: Stripe.Subscription.CollectionDetails;
  coupon?: { discount: string; percentOff: number };
  schedule?: string | null;
  status_details?: Stripe.Subscription.StatusDetails;
}

export interface SchedulePhase {
  currency: string;
  end_date: number;
  items: Array<{ price: string; quantity?: number }>;
  metadata: Metadata;
  start_date: number;
}

export interface Schedule
  extends Stored<
    Stripe.SubscriptionSchedule,
    | "canceled_at"
    | "current_phase"
    | "metadata"
    | "released_at"
    | "released_subscription"
    | "status"
  > {
  customer: string;
  phases: SchedulePhase[];
  subscription: string | null;
}

export interface InvoiceLine
  extends Stored<
    Stripe.InvoiceLineItem,
    "amount" | "currency" | "description" | "invoice" | "period" | "quantity"
  > {
  discount_amounts?: DiscountAmount[];
  parent: {
    type: "subscription_item_details" | "invoice_item_details";
    subscription_item_details?: LineSource & { subscription_item: string };
    invoice_item_details?: LineSource & { invoice_item: string };
  };
  pricing: {
    type: "price_details";
    price_details: { price: string; product: string };
    unit_amount_decimal: string | null;
  } | null;
}

interface LineSource {
  proration: boolean;
  subscription: string | null;
}

interface DiscountAmount {
  amount: number;
  discount: string;
}

export interface Invoice
  extends Stored<
    Stripe.Invoice,
    | "amount_due"
    | "amount_paid"
    | "amount_remaining"
    | "attempt_count"
    | "attempted"
    | "billing_reason"
    | "collection_method"
    | "currency"
    | "customer_email"
    | "customer_name"
    | "due_date"
    | "next_payment_attempt"
    | "hosted_invoice_url"
    | "number"
    | "period_end"
    | "period_start"
    | "status"
    | "status_transitions"
    | "subtotal"
    | "total"
  > {
  customer: string;
  lines: EmbeddedList<InvoiceLine>;
  parent: {
    type: "subscription_details";
    subscription_details: { metadata: Metadata; subscription: string };
  } | null;
  amount_paid_off_stripe?: number;
  automatically_finalizes_at?: number;
  discounts?: string[];
  last_finalization_error?: Stripe.Invoice.LastFinalizationError;
  metadata?: Metadata;
  post_payment_credit_notes_amount?: number;
  status_details?: Stripe.Invoice.StatusDetails;
  total_discount_amounts?: DiscountAmount[];
}

export interface CreditNote extends Stored<Stripe.CreditNote, "amount" | "currency" | "number"> {
  customer: string;
  invoice: string;
}

export interface InvoicePayment
  extends Stored<
    Stripe.InvoicePayment,
    "amount_paid" | "amount_requested" | "currency" | "status" | "status_transitions"
  > {
  invoice: string;
  is_default?: false;
  payment: {
    type: "payment_intent" | "payment_record";
    payment_intent?: string;
    payment_record?: string;
  };
}

export interface PaymentIntent
  extends Stored<Stripe.PaymentIntent, "amount" | "currency" | "description" | "status"> {
  customer: string | null;
  latest_charge: string | null;
  payment_method: string | null;
  last_payment_error?: Failure & { charge: string; payment_method: PaymentMethod; type: string };
  metadata?: Metadata;
}

export interface Failure {
  code: string;
  decline_code?: string;
  message: string;
}

export interface Charge
  extends Stored<
    Stripe.Charge,
    | "amount"
    | "amount_refunded"
    | "currency"
    | "description"
    | "disputed"
    | "paid"
    | "receipt_number"
    | "refunded"
    | "status"
  > {
  customer: string | null;
  payment_intent: string;
  payment_method: string;
  failure_code?: string;
  failure_message?: string;
  metadata?: Metadata;
  outcome?: Stripe.Charge.Outcome;
}

interface ChargeLinks {
  charge: string;
  payment_intent: string;
}

export type Refund = Stored<Stripe.Refund, "amount" | "currency" | "customer" | "status"> &
  ChargeLinks;

export type Dispute = Stored<Stripe.Dispute, "amount" | "currency" | "reason" | "status"> &
  ChargeLinks;

export interface CheckoutSession
  extends Stored<
    Stripe.Checkout.Session,
    | "amount_total"
    | "client_reference_id"
    | "currency"
    | "metadata"
    | "mode"
    | "payment_status"
    | "status"
  > {
  customer: string | null;
  customer_details: { email: string | null; name: string | null };
  invoice: string | null;
  line_items: CheckoutLine[];
  subscription: string | null;
  invoice_creation?: { enabled: boolean };
  payment_intent?: string;
  payment_link?: string;
}

export interface CheckoutLine
  extends Stored<Stripe.LineItem, "amount_subtotal" | "amount_total" | "quantity"> {
  price: Price;
}

export type WebhookEndpoint = Stored<
  Stripe.WebhookEndpoint,
  "api_version" | "enabled_events" | "status" | "url"
>;

export interface StripeEvent
  extends Stored<Stripe.EventBase, "api_version" | "livemode" | "pending_webhooks" | "request"> {
  type: Stripe.Event.Type;
  data: { object: Json; previous_attributes?: Json };
}
