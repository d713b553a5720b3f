import type { EventFacts } from "#app/core/stripe/objects/event.ts";
import type { Mode } from "#app/platform/runtime/inspector.ts";

const BILLING_EVENTS = [
  "customer.subscription.created",
  "customer.subscription.updated",
  "customer.subscription.deleted",
  "customer.subscription.paused",
  "customer.subscription.resumed",
  "customer.subscription.pending_update_applied",
  "customer.subscription.pending_update_expired",
  "customer.created",
  "customer.updated",
  "customer.deleted",
  "invoice.paid",
  "invoice.payment_failed",
  "invoice.payment_action_required",
  "invoice.marked_uncollectible",
  "invoice.voided",
  "invoice.finalization_failed",
  "checkout.session.completed",
  "checkout.session.async_payment_succeeded",
  "checkout.session.async_payment_failed",
];

const REVERSAL_EVENTS = [
  "charge.refunded",
  "refund.created",
  "refund.updated",
  "refund.failed",
  "charge.dispute.created",
  "charge.dispute.updated",
  "charge.dispute.closed",
];

/** An endpoint works without these, since catch-up finds them within the hour. */
export const OPTIONAL_EVENTS = [
  "invoice_payment.paid",
  "credit_note.created",
  "credit_note.voided",
  "subscription_schedule.created",
  "subscription_schedule.updated",
  "subscription_schedule.released",
  "subscription_schedule.canceled",
];

/** What an endpoint should be sent. Never `invoice.created`: our outage would delay billing. */
export const WANTED_EVENTS = [...BILLING_EVENTS, ...REVERSAL_EVENTS, ...OPTIONAL_EVENTS];

/** It never comes in live mode, so no endpoint is asked for it. */
const CLOCK_EVENT = "test_helpers.test_clock.ready";

/** Stripe filters by 20 types at most. Two reads an hour come to about 1,440 a month. */
export const CATCH_UP_LISTS = [
  BILLING_EVENTS,
  [...REVERSAL_EVENTS, ...OPTIONAL_EVENTS, CLOCK_EVENT],
];

/** Not needed, because one of the above comes with each. */
const SYNONYMS = [
  "invoice.payment_succeeded",
  "charge.refund.updated",
  "subscription_schedule.aborted",
  "subscription_schedule.completed",
];

const RELEVANT = new Set([...CATCH_UP_LISTS.flat(), ...SYNONYMS]);

/** A thin event's type is its snapshot twin's, behind `v1.`. */
export const snapshotType = (type: string): string => type.replace(/^v1\./, "");

export const isAboutInvoice = (type: string): boolean => snapshotType(type).startsWith("invoice.");

export const isInvoicePayment = (type: string): boolean =>
  snapshotType(type).startsWith("invoice_payment.");

export const isAboutClock = (type: string): boolean => snapshotType(type) === CLOCK_EVENT;

/** A subscription and its latest invoice do not show what these tell of. */
const HIDDEN_CHANGES =
  /^(charge|refund|credit_note|subscription_schedule)\.|^invoice\.(?!paid|payment_succeeded)/;

export const needsFullRead = (type: string): boolean => HIDDEN_CHANGES.test(snapshotType(type));

export function whyWrongMode(livemode: boolean | null, mode: Mode): string | null {
  if (livemode === null || livemode === (mode === "live")) return null;

  const [its, ours] = livemode ? ["live", "test"] : ["test", "live"];
  return `Wrong mode: a ${its} event, and the key is for ${ours} mode.`;
}

/** Why an event is stored without reading Stripe; null if it may change access. */
export function whyIgnored(event: EventFacts, mode: Mode): string | null {
  const wrongMode = whyWrongMode(event.livemode, mode);
  if (wrongMode) return wrongMode;

  if (event.connectedAccount) {
    return `It belongs to the connected account ${event.connectedAccount}.`;
  }
  if (!RELEVANT.has(snapshotType(event.type))) return "This type of event cannot change access.";
  return event.customerId || event.lookup || isAboutClock(event.type) ? null : NO_CUSTOMER;
}

export const NO_CUSTOMER = "It concerns no customer.";
