import { emit } from "../state/events.ts";
import type { Invoice, Subscription } from "../state/objects.ts";
import { HOUR, type State } from "../state/state.ts";
import { usualPayment, writeOff } from "./collection.ts";
import { draftFor, finalizeInvoice, issueInvoice } from "./invoices.ts";
import { startPeriod } from "./items.ts";
import { periodLine, usageLines } from "./lines.ts";
import type { Payment } from "./payments.ts";
import { isMetered } from "./prices.ts";
import { collectAndUpdateStatus, update } from "./status.ts";

interface RenewOptions {
  payment?: Payment;
  /** Stops at the draft, as Stripe does for an hour. `finalize` is the second step. */
  draft?: boolean;
  finalization?: "fails";
}

/**
 * Ends the present period or trial and bills the next. The new period starts where the old one
 * ends, so move the clock there first. Only a trial can end early.
 */
export function renew(state: State, id: string, options: RenewOptions = {}): Invoice {
  const subscription = state.subscriptions.get(id);
  const { status } = subscription;
  const pause = subscription.pause_collection?.behavior;

  if (!["active", "trialing", "past_due", "unpaid"].includes(status)) {
    throw new Error(`The subscription ${id} is ${status}, so it does not renew.`);
  }

  const staysDraft =
    status === "unpaid" || pause === "keep_as_draft" || options.draft || options.finalization;

  const invoice = update(state, subscription, () => {
    if (status === "trialing") endTrial(state, subscription);
    const draft = draftNextPeriod(state, subscription);

    return staysDraft ? draft : finalizeInvoice(state, draft);
  });

  if (options.finalization) failFinalization(state, subscription, invoice);
  else if (options.draft) awaitFinalization(state, invoice);
  if (staysDraft) return invoice;

  if (pause) writeOff(state, invoice, pause === "void" ? "void" : "subscription_paused");
  else collectAndUpdateStatus(state, invoice, options.payment ?? usualPayment(invoice));

  return invoice;
}

/** Adds to what a metered item has used since it was last billed. */
export function reportUsage(state: State, id: string, price: string, units: number): void {
  const item = state.subscriptions.get(id).items.data.find((each) => each.price.id === price);
  if (!item || !isMetered(item.price)) throw new Error(`${id} has no metered item of ${price}.`);

  state.usage.set(item.id, (state.usage.get(item.id) ?? 0) + units);
}

/** Bills the usage so far, as when it passes a billing threshold. The period goes on. */
export function billThreshold(
  state: State,
  id: string,
  options: { payment?: Payment } = {},
): Invoice {
  const subscription = state.subscriptions.get(id);
  const lines = usageLines(state, subscription.items.data, state.now());
  if (!lines.some((line) => line.quantity))
    throw new Error(`${id} has no usage to bill. Call reportUsage first.`);

  const invoice = update(state, subscription, () =>
    issueInvoice(state, subscription, "subscription_threshold", lines),
  );
  collectAndUpdateStatus(state, invoice, options.payment ?? usualPayment(invoice));

  return invoice;
}

function endTrial(state: State, subscription: Subscription): void {
  const end = Math.min(state.now(), subscription.trial_end ?? Number.POSITIVE_INFINITY);

  subscription.status = "active";
  subscription.trial_end = end;
  subscription.billing_cycle_anchor = end;

  for (const item of subscription.items.data) {
    item.current_period_end = end;
    state.usage.delete(item.id);
  }
}

// With mixed intervals, only the items whose period ends first are due.
function draftNextPeriod(state: State, subscription: Subscription): Invoice {
  const items = subscription.items.data;
  const boundary = Math.min(...items.map((item) => item.current_period_end));
  const due = items.filter((item) => item.current_period_end === boundary);
  const lastStart = Math.min(...due.map((item) => item.current_period_start));

  const inArrears = usageLines(state, due, boundary);
  for (const item of due) startPeriod(item, boundary);
  const inAdvance = due
    .filter((item) => !isMetered(item.price))
    .map((item) => periodLine(state, item));

  const invoice = draftFor(state, subscription, "subscription_cycle", [...inAdvance, ...inArrears]);

  // An invoice's own period looks back. Only its lines name the period being paid for.
  return Object.assign(invoice, { period_start: lastStart, period_end: boundary });
}

function awaitFinalization(state: State, invoice: Invoice): void {
  invoice.automatically_finalizes_at = state.now() + HOUR;
  if (invoice.collection_method !== "send_invoice")
    invoice.next_payment_attempt = state.now() + HOUR;

  emit(state, "invoice.created", invoice);
}

function failFinalization(state: State, subscription: Subscription, invoice: Invoice): void {
  invoice.last_finalization_error = {
    code: "customer_tax_location_invalid",
    message: "The customer's location isn't recognized, so tax cannot be calculated.",
    type: "invalid_request_error",
  };
  emit(state, "invoice.finalization_failed", invoice);

  update(state, subscription, () => {
    subscription.collection_details = {
      requires_attention: {
        failed_invoice_finalization: { failed_at: state.now(), invoice: invoice.id },
        reason: "failed_invoice_finalization",
      },
    };
  });
}
