// Accounts whose payment is late, failed, reversed or over.
import { priceId } from "./catalogue.ts";
import { rowFor } from "./history.ts";
import type { Stories } from "./story.ts";

const LOCKED = { plan: "free", source: "default", feature: "export" } as const;

export const PAYMENT_STORIES: Stories = {
  "in-grace": {
    title: "The renewal failed: grace keeps Team, apart from single sign-on",
    expect: { plan: "team", source: "grace", cause: "payment_failed", feature: "sso" },
    write(history) {
      const subscription = history.failing(2, { price: priceId("team"), quantity: 12 });

      return { productRow: rowFor(subscription, { plan: "team", projects: 27 }) };
    },
  },

  "paused-in-grace": {
    title: "Stripe paused it when the renewal failed, and grace applies",
    expect: { plan: "pro", source: "grace" },
    write(history) {
      const subscription = history.failing(1);
      history.ago(1, (billing) =>
        billing.pause(subscription.id, { reason: "first_payment_failure" }),
      );

      return { productRow: rowFor(subscription, { plan: "pro" }) };
    },
  },

  "grace-over": {
    title: "Grace has run out, and yesterday's retry did not restart it",
    expect: { ...LOCKED, cause: "payment_failed" },
    write(history) {
      const subscription = history.failing(10);
      for (const days of [7, 1])
        history.ago(days, (billing) => billing.retryFails(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "first-payment-failed": {
    title: "The first payment after a trial failed, which earns no grace",
    expect: { ...LOCKED, cause: "payment_failed" },
    write(history) {
      const subscription = history.buy(history.daysAgo(15), { trialDays: 14 });
      history.renew(subscription, "fails");

      return { productRow: rowFor(subscription) };
    },
  },

  "upgrade-failed": {
    title: "The upgrade to Team was not paid, so Pro stays",
    expect: { plan: "pro", cause: "payment_failed", feature: "sso" },
    write(history) {
      const subscription = history.paying();
      const upgrade = { price: priceId("team"), quantity: 10, payment: "fails" } as const;
      history.ago(1, (billing) => billing.changePlan(subscription.id, upgrade));

      return { productRow: rowFor(subscription, { plan: "pro" }) };
    },
  },

  "payment-pending": {
    title: "Checkout is done, but the payment is still on its way",
    expect: { ...LOCKED, cause: "payment_pending" },
    write: (history) => ({
      productRow: rowFor(history.buy(history.daysAgo(0.1), { payment: "pending" })),
    }),
  },

  "checkout-expired": {
    title: "The first payment was declined and never made good",
    expect: LOCKED,
    write(history) {
      const subscription = history.buy(history.daysAgo(6), { payment: "fails" });
      history.ago(5, (billing) => billing.expireIncomplete(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  unpaid: {
    title: "Every retry failed, and Stripe marked it unpaid",
    expect: { ...LOCKED, cause: "payment_failed" },
    write(history) {
      const subscription = history.failing(18);
      history.ago(4, (billing) => billing.markUnpaid(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "trial-ended": {
    title: "The trial ended with no card on file",
    expect: { ...LOCKED, cause: "trial_ended" },
    write(history) {
      const subscription = history.buy(history.daysAgo(17), { trialDays: 14 });
      history.ago(3, (billing) =>
        billing.pause(subscription.id, { reason: "trial_end_without_payment_method" }),
      );

      return { productRow: rowFor(subscription) };
    },
  },

  canceled: {
    title: "Canceled at once, with days of the period left",
    expect: { ...LOCKED, cause: "canceled" },
    write(history) {
      const subscription = history.paying();
      history.ago(3, (billing) => billing.cancel(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  paused: {
    title: "Paused at the customer's request",
    expect: { ...LOCKED, cause: "paused" },
    write(history) {
      const subscription = history.paying();
      history.ago(6, (billing) => billing.pause(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "deleted-customer": {
    title: "The Stripe customer was deleted",
    expect: { ...LOCKED, cause: "canceled" },
    write(history) {
      const subscription = history.paying();
      history.ago(5, (billing) => billing.deleteCustomer(subscription.customer));

      return { productRow: rowFor(subscription) };
    },
  },

  refunded: {
    title: "This period was refunded in full",
    expect: { ...LOCKED, cause: "refunded", findings: ["refunded"] },
    write(history) {
      const subscription = history.paying();
      history.ago(2, (billing) => billing.refund(subscription.id));

      return { productRow: rowFor(subscription, { plan: "free" }) };
    },
  },

  disputed: {
    title: "A chargeback is open on this period's payment",
    expect: { ...LOCKED, cause: "disputed", findings: ["disputed"] },
    write(history) {
      const subscription = history.paying({ price: priceId("pro", "gbp") });
      history.ago(3, (billing) => billing.dispute(subscription.id));

      return { productRow: rowFor(subscription, { plan: "free" }) };
    },
  },

  "active-but-unpaid": {
    title: "Still active, though its latest invoice was written off",
    expect: { plan: "pro", findings: ["active_but_unpaid"] },
    write(history) {
      const subscription = history.failing(9);
      history.ago(4, (billing) => billing.markUncollectible(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "collection-paused": {
    title: "Collection is paused, and access goes on after the paid time",
    expect: { plan: "pro", source: "plan", findings: ["active_but_unpaid"] },
    write(history) {
      const subscription = history.buy(history.monthsAgo(4), { price: priceId("pro", "eur") });
      history.renewUntil(subscription, history.daysAgo(20));
      history.ago(20, (billing) => billing.pauseCollection(subscription.id));
      history.renewUntil(subscription);

      return { productRow: rowFor(subscription) };
    },
  },
};
