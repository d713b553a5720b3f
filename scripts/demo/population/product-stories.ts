// Accounts on which the product disagrees with what was bought.
import { priceId } from "./catalogue.ts";
import { freeRow, rowFor } from "./history.ts";
import type { Stories } from "./story.ts";

const SHARED_CUSTOMER = "cus_SampleShared";

export const PRODUCT_STORIES: Stories = {
  "paid-but-locked": {
    title: "Paid the overdue invoice, but the product never unlocked",
    expect: {
      plan: "team",
      source: "plan",
      cause: "product_out_of_date",
      findings: ["paid_but_locked"],
    },
    write(history) {
      const subscription = history.failing(10, { price: priceId("team"), quantity: 15 });
      const productRow = rowFor(subscription, { projects: 42 });
      history.ago(1, (billing) => billing.payOpenInvoices(subscription.id));

      return { productRow, missedByProduct: true };
    },
  },

  "access-without-payment": {
    title: "Canceled in Stripe, but the product still gives Team",
    expect: { plan: "free", findings: ["access_without_payment"] },
    write(history) {
      const subscription = history.paying({ price: priceId("team", "jpy"), quantity: 9 });
      const productRow = rowFor(subscription);
      history.ago(8, (billing) => billing.cancel(subscription.id));

      return { productRow, missedByProduct: true };
    },
  },

  comped: {
    title: "Has Team for free, and the product says why",
    expect: { plan: "team", source: "external", cause: "granted_elsewhere" },
    write: () => ({
      productRow: freeRow({ plan: "team", seats: 6, compReason: "Open-source sponsorship" }),
    }),
  },

  "comp-ended": {
    title: "Had Pro for free until last week, and the product still gives it",
    expect: {
      plan: "free",
      cause: "grant_ended",
      feature: "export",
      findings: ["access_without_payment"],
    },
    write: (history) => ({
      productRow: freeRow({
        plan: "pro",
        compReason: "Start-up programme",
        compEnds: history.daysAgo(6),
      }),
    }),
  },

  "unexplained-plan": {
    title: "Has a plan that Stripe never sold it, which may be meant",
    expect: {
      plan: "free",
      cause: "unconfirmed_access",
      feature: "export",
      findings: ["access_without_payment"],
    },
    write: () => ({ productRow: { ...freeRow(), plan: "lifetime" } }),
  },

  "plan-mismatch": {
    title: "Pays for Pro, but the product has a plan name that nobody knows",
    expect: { plan: "pro", findings: ["plan_mismatch"] },
    write: (history) => ({ productRow: { ...rowFor(history.paying()), plan: "legacy" } }),
  },

  "status-mismatch": {
    title: "The trial became a paid plan, but the product still says trialing",
    expect: { plan: "pro", source: "plan", findings: ["status_mismatch"] },
    write(history) {
      const subscription = history.renewUntil(history.buy(history.daysAgo(20), { trialDays: 14 }));

      return { productRow: rowFor(subscription, { subscriptionStatus: "trialing" }) };
    },
  },

  "quantity-mismatch": {
    title: "Pays for 14 seats, but the product still counts 10",
    expect: { plan: "team", findings: ["quantity_mismatch"] },
    write(history) {
      const subscription = history.paying({ price: priceId("team", "eur"), quantity: 10 });
      const productRow = rowFor(subscription);
      history.ago(3, (billing) => billing.changePlan(subscription.id, { quantity: 14 }));

      return { productRow };
    },
  },

  "period-mismatch": {
    title: "Renewed, but the product still has last month's end date",
    expect: { plan: "pro", findings: ["period_mismatch"] },
    write: (history) => ({
      productRow: rowFor(history.paying(), { periodEnd: history.monthsAgo(0) }),
    }),
  },

  "missing-customer": {
    title: "The product names a customer that Stripe does not have",
    expect: {
      plan: "free",
      cause: "missing_customer",
      feature: "export",
      findings: ["missing_customer"],
    },
    write: () => ({ productRow: freeRow({ stripeCustomerId: "cus_SampleOtherMode" }) }),
  },

  "shared-customer": {
    title: "Another account names this account's Stripe customer",
    expect: { plan: "pro", findings: ["shared_customer"] },
    write: (history) => ({ productRow: rowFor(history.paying({ customer: SHARED_CUSTOMER })) }),
  },

  "shared-customer-copy": {
    title: "Names the Stripe customer of another account",
    expect: {},
    write: () => ({ productRow: freeRow({ stripeCustomerId: SHARED_CUSTOMER }) }),
  },

  "link-conflict": {
    title: "Its Stripe customer pays, but the subscription names another account",
    expect: {
      plan: "free",
      cause: "link_conflict",
      feature: "export",
      findings: ["link_conflict"],
    },
    write(history) {
      const subscriptionMetadata = { account_id: "link-conflict-other" };
      const { customer, id } = history.paying({ subscriptionMetadata });

      return { productRow: freeRow({ stripeCustomerId: customer, stripeSubscriptionId: id }) };
    },
  },

  "link-conflict-other": {
    title: "A subscription of another account's customer names this account",
    expect: { plan: "pro" },
    write: () => ({ productRow: freeRow({ plan: "pro", subscriptionStatus: "active" }) }),
  },

  "over-limit": {
    title: "Has 9 projects on a plan that allows 3",
    expect: { plan: "free", findings: ["over_limit"] },
    write: () => ({ productRow: freeRow({ projects: 9 }) }),
  },

  "gate-disagrees": {
    title: "Entitled to exports, but a gate in the product refuses",
    expect: { cause: "gate_disagrees", feature: "export", findings: ["gate_disagrees"] },
    write: (history) => ({
      productRow: rowFor(history.paying()),
      gateReport: { feature: "export", allowed: false, gate: "reports/export-button" },
    }),
  },
};
