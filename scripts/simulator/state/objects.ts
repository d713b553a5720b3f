// Stripe's objects as the simulator stores them: only the fields that vary, with links as ids.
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
  recurring: Stripe.Price.Recurring;
  unit_amount: number;
  unit_amount_decimal: string;
}

export interface Customer
  extends Stored<Stripe.Customer, "balance" | "email" | "metadata" | "name"> {
  deleted?: true;
  invoice_prefix: string;
  invoice_settings: { default_payment_method: string | null };
  next_invoice_sequence: number;
}

export interface PaymentMethod extends Stored<Stripe.PaymentMethod, "type"> {
  card: { brand: string; fingerprint: string; last4: string };
  customer: string;
}

export interface SubscriptionItem
  extends Stored<
    Stripe.SubscriptionItem,
    "current_period_end" | "current_period_start" | "quantity" | "subscription"
  > {
  price: Price;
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
  status_details?: Stripe.Subscription.StatusDetails;
}

export interface InvoiceLine
  extends Stored<
    Stripe.InvoiceLineItem,
    "amount" | "currency" | "description" | "invoice" | "period" | "quantity"
  > {
  parent: {
    type: "subscription_item_details";
    subscription_item_details: {
      proration: boolean;
      subscription: string;
      subscription_item: string;
    };
  };
  pricing: {
    type: "price_details";
    price_details: { price: string; product: string };
    unit_amount_decimal: string;
  };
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
  };
}

export interface InvoicePayment
  extends Stored<
    Stripe.InvoicePayment,
    "amount_paid" | "amount_requested" | "currency" | "status" | "status_transitions"
  > {
  invoice: string;
  payment: { type: "payment_intent"; payment_intent: string };
}

export interface Charge
  extends Stored<
    Stripe.Charge,
    | "amount"
    | "amount_refunded"
    | "currency"
    | "disputed"
    | "failure_code"
    | "failure_message"
    | "paid"
    | "payment_method"
    | "refunded"
    | "status"
  > {
  customer: string;
  payment_intent: string;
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
  customer: string;
  customer_details: { email: string | null; name: string | null };
  invoice: string | null;
  subscription: string | null;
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
