import { emit } from "../state/events.ts";
import type { Subscription } from "../state/objects.ts";
import { type State, toSeconds } from "../state/state.ts";
import { openInvoices, writeOff } from "./invoices.ts";
import { setStatus, update } from "./subscriptions.ts";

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

export function cancel(
  state: State,
  id: string,
  options: { reason?: CancelReason } = {},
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
  emit(state, "customer.subscription.deleted", subscription);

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

function stopRetries(state: State, subscription: string): void {
  for (const invoice of openInvoices(state, subscription)) invoice.next_payment_attempt = null;
}

function cancellationDetails(reason: CancelReason): Subscription["cancellation_details"] {
  return { comment: null, feedback: null, feedback_option: null, reason };
}
