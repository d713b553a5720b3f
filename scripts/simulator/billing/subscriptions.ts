import { emit, emitChange } from "../state/events.ts";
import type { Invoice, Json, Metadata, Subscription } from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import {
  collect,
  issueInvoice,
  type Payment,
  settles,
  usualPayment,
  writeOff,
} from "./invoices.ts";
import { firstItem, type ItemOptions, newItem, periodLine, startPeriod } from "./items.ts";

export interface Purchase {
  /** One item. Give `items` for several. */
  price?: string;
  quantity?: number;
  items?: ItemOptions[];
  trialDays?: number;
  payment?: Payment;
}

interface SubscribeOptions extends Purchase {
  id?: string;
  customer: string;
  metadata?: Metadata;
  /** Bills by an invoice due in `daysUntilDue` (30), and starts active whether paid or not. */
  sendInvoice?: boolean;
  daysUntilDue?: number;
  billingMode?: "classic" | "flexible";
}

export function subscribe(state: State, options: SubscribeOptions): Subscription {
  const subscription = state.subscriptions.add(newSubscription(state, options));
  const payment = options.payment ?? usualPayment(subscription);
  const lines = subscription.items.data.map((item) => periodLine(state, item));

  if (subscription.status === "trialing") for (const line of lines) line.amount = 0;

  const invoice = issueInvoice(state, subscription, "subscription_create", lines);
  if (!settles(invoice, payment) && !options.sendInvoice) subscription.status = "incomplete";

  emit(state, "customer.subscription.created", subscription);
  collect(state, invoice, payment);

  return subscription;
}

/**
 * Ends the present period or trial and bills the next. The new period starts where the old one
 * ends, so move the clock there first. Only a trial can end early.
 */
export function renew(state: State, id: string, options: { payment?: Payment } = {}): Invoice {
  const subscription = state.subscriptions.get(id);
  const { status, pause_collection: collectionPause } = subscription;

  if (!["active", "trialing", "past_due", "unpaid"].includes(status)) {
    throw new Error(`The subscription ${id} is ${status}, so it does not renew.`);
  }

  const isCollected = status !== "unpaid" && !collectionPause;
  const payment = options.payment ?? (isCollected ? usualPayment(subscription) : "pending");

  const invoice = update(state, subscription, () => {
    if (status === "trialing") endTrial(state, subscription);

    return billNextPeriod(state, subscription);
  });

  if (collectionPause) withhold(state, invoice, collectionPause.behavior);
  else collectAndUpdateStatus(state, subscription, invoice, payment);

  return invoice;
}

/** Sets any raw field, such as a status that Stripe has yet to invent. */
export function patchSubscription(state: State, id: string, fields: Json): Subscription {
  const subscription = state.subscriptions.get(id);

  return update(state, subscription, () => Object.assign(subscription, fields));
}

export function update<T>(state: State, subscription: Subscription, change: () => T): T {
  return emitChange(state, "customer.subscription.updated", subscription, change);
}

export function setStatus(state: State, subscription: Subscription, status: string): void {
  update(state, subscription, () => Object.assign(subscription, { status }));
}

export function collectAndUpdateStatus(
  state: State,
  subscription: Subscription,
  invoice: Invoice,
  payment: Payment,
): void {
  collect(state, invoice, payment);

  if (invoice.status === "paid") setStatus(state, subscription, "active");
  else if (payment === "fails" && subscription.status === "active") {
    setStatus(state, subscription, "past_due");
  }
}

function endTrial(state: State, subscription: Subscription): void {
  const end = Math.min(state.now(), subscription.trial_end ?? Number.POSITIVE_INFINITY);

  subscription.status = "active";
  subscription.trial_end = end;
  subscription.billing_cycle_anchor = end;
  for (const item of subscription.items.data) item.current_period_end = end;
}

// With mixed intervals, only the items whose period ends first are due.
function billNextPeriod(state: State, subscription: Subscription): Invoice {
  const items = subscription.items.data;
  const boundary = Math.min(...items.map((item) => item.current_period_end));
  const due = items.filter((item) => item.current_period_end === boundary);
  const lastStart = Math.min(...due.map((item) => item.current_period_start));

  for (const item of due) startPeriod(item, boundary);

  const lines = due.map((item) => periodLine(state, item));
  const invoice = issueInvoice(state, subscription, "subscription_cycle", lines);

  // An invoice's own period looks back. Only its lines name the period being paid for.
  return Object.assign(invoice, { period_start: lastStart, period_end: boundary });
}

function withhold(state: State, invoice: Invoice, behavior: string): void {
  if (behavior !== "keep_as_draft") {
    writeOff(state, invoice, behavior === "void" ? "void" : "uncollectible");
    return;
  }

  invoice.status = "draft";
  invoice.number = null;
  invoice.status_transitions.finalized_at = null;
}

function newSubscription(state: State, options: SubscribeOptions): Subscription {
  const { price, quantity, trialDays, sendInvoice, billingMode = "flexible" } = options;
  const id = options.id ?? state.newId("sub");
  const now = state.now();
  const customer = state.customers.get(options.customer);
  const trialEnd = trialDays ? now + trialDays * DAY : null;

  const wanted = options.items ?? (price ? [{ price, quantity }] : []);
  const items = wanted.map((item) => newItem(state, id, item));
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
    default_payment_method: sendInvoice ? null : customer.invoice_settings.default_payment_method,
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

  return subscription;
}
