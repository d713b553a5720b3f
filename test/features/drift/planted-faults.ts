import { DAY } from "#app/platform/lib/instants.ts";

/** Each plants one kind of drift in Stripe on the account of that name, and returns its mending. */
export const STRIPE_ERRORS = {
  unmapped_price({ billing }, { subscription }) {
    billing.changePlan(subscription.id, { price: "price_unmapped" });
    return () => billing.changePlan(subscription.id, { price: "price_pro" });
  },

  unknown_status({ billing }, { subscription }) {
    billing.patchSubscription(subscription.id, { status: "hibernating" });
    return () => billing.patchSubscription(subscription.id, { status: "active" });
  },

  duplicate_subscription({ billing }, { customer }) {
    const second = billing.subscribe({ customer: customer.id, price: "price_pro" });
    return () => billing.cancel(second.id);
  },

  refunded({ billing }, { subscription }) {
    billing.refund(subscription.id);
    return () => billing.cancel(subscription.id);
  },

  disputed({ billing }, { subscription }) {
    const dispute = billing.dispute(subscription.id);
    return () => billing.closeDispute(dispute.id, { status: "won" });
  },

  active_but_unpaid({ billing }, { customer }) {
    const addon = billing.subscribe({ customer: customer.id, price: "price_extra" });
    const invoice = billing.renew(addon.id, { finalization: "fails" });
    return () => billing.finalize(invoice.id);
  },

  repeat_trial({ billing, clock }, { customer }) {
    const trial = { customer: customer.id, price: "price_extra", trialDays: 7 };
    billing.at(new Date(clock.in(-30 * DAY)), () => billing.cancel(billing.subscribe(trial).id));
    const again = billing.subscribe(trial);
    return () => billing.cancel(again.id);
  },
};

/** What to change in the product's row of a Pro subscriber to plant each kind. */
export const ROW_CAUSES = {
  paid_but_locked: { plan: "free", status: null },
  access_without_payment: { plan: "team" },
  plan_mismatch: { plan: "gold" },
  status_mismatch: { status: "trialing" },
  quantity_mismatch: { quantity: 4 },
  period_mismatch: { period_end: new Date("2040-01-01T00:00:00Z") },
  over_limit: { projects: 21 },
  missing_customer: { stripe_customer_id: "cus_fromTestMode" },
};
