import { emit } from "../state/events.ts";
import type { Json, Metadata, Subscription } from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import { collect, settles, usualPayment } from "./collection.ts";
import { issueInvoice } from "./invoices.ts";
import { type Basket, firstItem, type ItemOptions, itemsIn, newItem } from "./items.ts";
import { oneTimeLine, periodLine } from "./lines.ts";
import { type MethodOptions, paymentMethodOf } from "./payment-methods.ts";
import type { Payment } from "./payments.ts";
import { update } from "./status.ts";

export interface Purchase extends Basket, MethodOptions {
  trialDays?: number;
  payment?: Payment;
  /** A coupon that lasts forever. */
  percentOff?: number;
  /** Billed on the first invoice only, as a set-up fee is. */
  oneTimeItems?: ItemOptions[];
}

interface SubscribeOptions extends Purchase {
  id?: string;
  customer: string;
  metadata?: Metadata;
  /** Bills by an invoice due in `daysUntilDue` (30), and starts active whether paid or not. */
  sendInvoice?: boolean;
  daysUntilDue?: number;
  billingMode?: "classic" | "flexible";
  /** The schedule that starts it. */
  schedule?: string;
}

export function subscribe(state: State, options: SubscribeOptions): Subscription {
  const subscription = state.subscriptions.add(newSubscription(state, options));
  const lines = subscription.items.data.map((item) => periodLine(state, item));

  if (subscription.status === "trialing") for (const line of lines) line.amount = 0;
  for (const fee of options.oneTimeItems ?? [])
    lines.push(oneTimeLine(state, fee, subscription.id));

  const invoice = issueInvoice(state, subscription, "subscription_create", lines);
  const payment = options.payment ?? usualPayment(invoice);
  const startsUnpaid = options.sendInvoice || options.schedule || payment === "processing";
  if (!settles(invoice, payment) && !startsUnpaid) subscription.status = "incomplete";

  emit(state, "customer.subscription.created", subscription);
  collect(state, invoice, payment);

  return subscription;
}

/** Sets any raw field, such as a status that Stripe has yet to invent. */
export function patchSubscription(state: State, id: string, fields: Json): Subscription {
  const subscription = state.subscriptions.get(id);

  return update(state, subscription, () => Object.assign(subscription, fields));
}

function newSubscription(state: State, options: SubscribeOptions): Subscription {
  const { trialDays, sendInvoice, percentOff, schedule, billingMode = "flexible" } = options;
  const id = options.id ?? state.newId("sub");
  const now = state.now();
  const customer = state.customers.get(options.customer);
  const trialEnd = trialDays ? now + trialDays * DAY : null;

  const items = itemsIn(options).map((item) => newItem(state, id, item));
  if (trialEnd) for (const item of items) item.current_period_end = trialEnd;

  const subscription: Subscription = {
    id,
    object: "subscription",
    billing_cycle_anchor: trialEnd ?? now,
    billing_mode: { flexible: billingMode === "flexible" ? {} : null, type: billingMode },
    cancel_at: null,
    cancel_at_period_end: false,
    canceled_at: null,
    cancellation_details: null,
    collection_method: sendInvoice ? "send_invoice" : "charge_automatically",
    created: now,
    currency: "",
    customer: customer.id,
    days_until_due: sendInvoice ? (options.daysUntilDue ?? 30) : null,
    default_payment_method: sendInvoice ? null : paymentMethodOf(state, customer, options).id,
    ended_at: null,
    items: { object: "list", data: items },
    latest_invoice: null,
    metadata: { ...options.metadata },
    pause_collection: null,
    pending_update: null,
    start_date: now,
    status: trialEnd ? "trialing" : "active",
    trial_end: trialEnd,
    trial_start: trialEnd ? now : null,
  };
  subscription.currency = firstItem(subscription).price.currency;
  if (percentOff) subscription.coupon = { discount: state.newId("di"), percentOff };
  if (schedule) subscription.schedule = schedule;

  return subscription;
}
