import { capitalised } from "#app/platform/lib/text.ts";
import { snapshotType } from "./event-types.ts";

const WORDS = new Map([
  ["customer.subscription.created", "Subscription started"],
  ["customer.subscription.updated", "Subscription changed"],
  ["customer.subscription.deleted", "Subscription ended"],
  ["customer.subscription.paused", "Subscription paused"],
  ["customer.subscription.resumed", "Subscription resumed"],
  ["customer.subscription.pending_update_applied", "Plan change paid for and applied"],
  ["customer.subscription.pending_update_expired", "Plan change dropped, as it was not paid for"],
  ["customer.subscription.trial_will_end", "Trial about to end"],
  ["customer.created", "Customer created"],
  ["customer.updated", "Customer details changed"],
  ["customer.deleted", "Customer deleted"],
  ["invoice.paid", "Invoice paid"],
  ["invoice.payment_succeeded", "Payment succeeded"],
  ["invoice_payment.paid", "Payment succeeded"],
  ["invoice.payment_failed", "Payment failed"],
  ["invoice.payment_action_required", "Payment needs the customer's confirmation"],
  ["invoice.marked_uncollectible", "Invoice written off"],
  ["invoice.voided", "Invoice voided"],
  ["invoice.finalization_failed", "Invoice could not be issued"],
  ["checkout.session.completed", "Checkout completed"],
  ["checkout.session.async_payment_succeeded", "Checkout's payment arrived"],
  ["checkout.session.async_payment_failed", "Checkout's payment failed"],
  ["credit_note.created", "Credit note issued"],
  ["credit_note.voided", "Credit note voided"],
  ["subscription_schedule.created", "Change scheduled"],
  ["subscription_schedule.updated", "Schedule changed"],
  ["subscription_schedule.released", "Schedule removed"],
  ["subscription_schedule.canceled", "Schedule canceled"],
  ["test_helpers.test_clock.ready", "Test clock advanced"],
  ["charge.refunded", "Payment refunded"],
  ["charge.refund.updated", "Refund updated"],
  ["refund.created", "Refund started"],
  ["refund.updated", "Refund updated"],
  ["refund.failed", "Refund failed"],
  ["charge.dispute.created", "Payment disputed"],
  ["charge.dispute.updated", "Dispute updated"],
  ["charge.dispute.closed", "Dispute closed"],
]);

/** An event's type in everyday words. Any other type is spelled out: "Payment method attached". */
export function eventInWords(type: string): string {
  const name = snapshotType(type);
  return WORDS.get(name) ?? capitalised(name.replace(/[._]+/g, " "));
}
