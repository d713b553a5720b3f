import { emit } from "../state/events.ts";
import type { Invoice, Subscription } from "../state/objects.ts";
import { type State, toSeconds } from "../state/state.ts";
import { collect, usualPayment, writeOff } from "./collection.ts";
import { issueInvoice, openInvoices } from "./invoices.ts";
import { prorationLines, usageLines } from "./lines.ts";
import { setStatus, update } from "./status.ts";

type CancelReason = "cancellation_requested" | "payment_failed" | "payment_disputed";

export function hasEnded(subscription: Subscription): boolean {
  return subscription.status === "canceled" || subscription.status === "incomplete_expired";
}

/** Cancels at the period's end, or `at`. Only classic mode sets `cancel_at_period_end`. */
export function scheduleCancel(
  state: State,
  id: string,
  options: { mode?: "classic" | "flexible"; at?: Date } = {},
): Subscription {
  const subscription = state.subscriptions.get(id);
  const { mode = subscription.billing_mode.type, at } = options;
  const periodEnd = Math.max(...subscription.items.data.map((item) => item.current_period_end));

  update(state, subscription, () => {
    subscription.billing_mode.type = mode;
    subscription.cancel_at = at ? toSeconds(at) : periodEnd;
    subscription.cancel_at_period_end = mode === "classic" && !at;
    subscription.canceled_at = state.now();
    subscription.cancellation_details = cancellationDetails("cancellation_requested");
  });

  return subscription;
}

export function undoCancel(state: State, id: string): Subscription {
  const subscription = state.subscriptions.get(id);

  update(state, subscription, () => {
    subscription.cancel_at = null;
    subscription.cancel_at_period_end = false;
    subscription.canceled_at = null;
    subscription.cancellation_details = null;
  });

  return subscription;
}

/** `prorate` adds a final invoice, which credits unused time and bills unbilled usage. */
export function cancel(
  state: State,
  id: string,
  options: { reason?: CancelReason; prorate?: boolean } = {},
): Subscription {
  const subscription = state.subscriptions.get(id);
  if (hasEnded(subscription)) throw new Error(`The subscription ${id} has already ended.`);

  subscription.status = "canceled";
  subscription.canceled_at ??= state.now();
  subscription.ended_at = state.now();
  subscription.pending_update = null;
  subscription.cancellation_details = cancellationDetails(
    options.reason ?? "cancellation_requested",
  );
  delete subscription.status_details;

  stopRetries(state, id);
  const finalInvoice = options.prorate && issueFinalInvoice(state, subscription);
  emit(state, "customer.subscription.deleted", subscription);

  if (finalInvoice) collect(state, finalInvoice, usualPayment(finalInvoice));
  abortSchedule(state, subscription);

  return subscription;
}

/** The retries are used up. */
export function markUnpaid(state: State, id: string): Subscription {
  const subscription = state.subscriptions.get(id);

  stopRetries(state, id);
  setStatus(state, subscription, "unpaid");

  return subscription;
}

/** The first payment never came. */
export function expireIncomplete(state: State, id: string): Subscription {
  const subscription = state.subscriptions.get(id);

  for (const invoice of openInvoices(state, id)) writeOff(state, invoice, "void");

  update(state, subscription, () => {
    subscription.status = "incomplete_expired";
    subscription.ended_at = state.now();
  });

  return subscription;
}

function issueFinalInvoice(state: State, subscription: Subscription): Invoice {
  const items = subscription.items.data;
  const lines = [
    ...prorationLines(state, items, "Unused"),
    ...usageLines(state, items, state.now()),
  ];

  return issueInvoice(state, subscription, "subscription_update", lines);
}

function abortSchedule(state: State, subscription: Subscription): void {
  const schedule = state.schedules.find(subscription.schedule);
  if (schedule?.status !== "active") return;

  Object.assign(schedule, { status: "canceled", canceled_at: state.now(), current_phase: null });
  emit(state, "subscription_schedule.aborted", schedule);
}

function stopRetries(state: State, subscription: string): void {
  for (const invoice of openInvoices(state, subscription)) invoice.next_payment_attempt = null;
}

function cancellationDetails(reason: CancelReason): Subscription["cancellation_details"] {
  return { comment: null, feedback: null, feedback_option: null, reason };
}
