import { emit } from "../state/events.ts";
import type { Subscription } from "../state/objects.ts";
import { type State, toSeconds } from "../state/state.ts";
import { issueInvoice } from "./invoices.ts";
import { firstItem, startPeriod } from "./items.ts";
import { periodLine } from "./lines.ts";
import type { Payment } from "./payments.ts";
import { collectAndUpdateStatus, update } from "./status.ts";
import { patchSubscription } from "./subscriptions.ts";

type PauseReason =
  | "pause_requested"
  | "trial_end_without_payment_method"
  | "first_payment_failure"
  | "final_payment_failure"
  | "system";

export function pause(
  state: State,
  id: string,
  options: { reason?: PauseReason } = {},
): Subscription {
  const paused = {
    type: "subscription",
    subscription: { type: options.reason ?? "pause_requested" },
    transitioned_at: state.now(),
  };

  const subscription = patchSubscription(state, id, {
    status: "paused",
    status_details: { paused },
  });
  emit(state, "customer.subscription.paused", subscription);

  return subscription;
}

/** Makes a paused subscription active, and bills a new period if the old one ran out. */
export function resume(
  state: State,
  id: string,
  options: { payment?: Payment } = {},
): Subscription {
  const subscription = state.subscriptions.get(id);
  const items = subscription.items.data;

  const invoice = update(state, subscription, () => {
    subscription.status = "active";
    delete subscription.status_details;
    if (firstItem(subscription).current_period_end > state.now()) return null;

    for (const item of items) startPeriod(item, state.now());
    const lines = items.map((item) => periodLine(state, item));

    return issueInvoice(state, subscription, "subscription_cycle", lines);
  });

  emit(state, "customer.subscription.resumed", subscription);
  if (invoice) collectAndUpdateStatus(state, invoice, options.payment ?? "succeeds");

  return subscription;
}

/** Stops collecting payment. The status stays as it is, and renewals still make invoices. */
export function pauseCollection(
  state: State,
  id: string,
  options: { behavior?: "void" | "mark_uncollectible" | "keep_as_draft"; resumesAt?: Date } = {},
): Subscription {
  const { behavior = "void", resumesAt } = options;

  return patchSubscription(state, id, {
    pause_collection: { behavior, resumes_at: resumesAt ? toSeconds(resumesAt) : null },
  });
}

export function resumeCollection(state: State, id: string): Subscription {
  return patchSubscription(state, id, { pause_collection: null });
}
