// Accounts whose invoices, payment methods or prices are not the usual monthly card.
import { priceId, TIERED_PRICE } from "./catalogue.ts";
import { freeRow, rowFor } from "./history.ts";
import type { Stories } from "./story.ts";

const IN_GRACE = { plan: "pro", source: "grace", cause: "payment_failed" } as const;

export const BILLING_STORIES: Stories = {
  "card-expired": {
    title: "The renewal was declined, because the card has expired",
    expect: IN_GRACE,
    write(history) {
      const subscription = history.failing(1, { last4: "0069" }, { declines: "expired_card" });

      return { productRow: rowFor(subscription, { plan: "pro" }) };
    },
  },

  "needs-authentication": {
    title: "The bank wants the customer to confirm the renewal",
    expect: IN_GRACE,
    write(history) {
      const terms = { price: priceId("pro", "eur"), last4: "3184" };

      return {
        productRow: rowFor(history.failing(1, terms, "needs_authentication"), { plan: "pro" }),
      };
    },
  },

  "debit-bounced": {
    title: "The renewal's debit bounced after days, and grace counts from the bounce",
    expect: IN_GRACE,
    write(history) {
      const terms = { price: priceId("pro", "eur"), method: "sepa_debit" } as const;
      const subscription = history.failing(8, terms, "processing");
      history.ago(3, (billing) =>
        billing.bounceDebit(subscription.id, { code: "insufficient_funds" }),
      );

      return { productRow: rowFor(subscription, { plan: "pro" }) };
    },
  },

  "invoice-overdue": {
    title: "The first net-30 invoice is two days late, and no payment has failed",
    expect: { plan: "free", cause: "invoice_overdue", feature: "export" },
    write(history) {
      const terms = { price: priceId("team", "usd", "year"), quantity: 15, sendInvoice: true };
      const subscription = history.ago(32, (billing) =>
        billing.subscribe({ ...terms, customer: history.customer() }),
      );
      history.ago(1.9, (billing) => billing.markOverdue(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "paid-not-applied": {
    title: "Paid the invoice half a day after Stripe had canceled for non-payment",
    expect: {
      plan: "free",
      cause: "paid_not_applied",
      feature: "export",
      findings: ["paid_not_applied"],
    },
    write(history) {
      const subscription = history.failing(9);
      history.ago(1.5, (billing) => billing.cancel(subscription.id, { reason: "payment_failed" }));
      history.ago(1, (billing) => billing.attempt(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "starts-later": {
    title: "Has signed for Team, which a schedule starts next week",
    expect: { plan: "free", cause: "starts_later", feature: "sso" },
    write(history) {
      const terms = { price: priceId("team"), quantity: 8, startsAt: history.inDays(7) };
      const { customer } = history.ago(3, (billing) =>
        billing.scheduleStart({ ...terms, customer: history.customer() }),
      );

      return { productRow: freeRow({ stripeCustomerId: customer }) };
    },
  },

  "mixed-intervals": {
    title: "Pays for Pro by the year, and for extra projects by the month",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write(history) {
      const items = [
        { price: priceId("pro", "usd", "year") },
        { price: priceId("extra_projects") },
      ];
      const subscription = history.buy(history.monthsAgo(2), { items });
      for (const months of [1, 0])
        history.at(history.monthsAgo(months), (billing) => billing.renew(subscription.id));

      return { productRow: rowFor(subscription, { projects: 24 }) };
    },
  },

  "paid-time-left": {
    title: "Moved from a year of Team to Pro with no credit, and has paid time left",
    expect: { plan: "pro", source: "plan" },
    write(history) {
      const terms = { price: priceId("team", "usd", "year"), quantity: 6 };
      const subscription = history.buy(history.daysAgo(250), terms);
      const move = {
        price: priceId("pro", "usd", "year"),
        quantity: 1,
        proration: "none",
      } as const;
      history.ago(4, (billing) => billing.changePlan(subscription.id, move));

      return { productRow: rowFor(subscription) };
    },
  },

  "tiered-price": {
    title: "Pays $6,000 a month on a tiered price, and the product has locked them out",
    expect: { plan: "team", source: "plan", findings: ["paid_but_locked"] },
    write(history) {
      const subscription = history.paying({ price: TIERED_PRICE, quantity: 400 });

      return { productRow: rowFor(subscription, { plan: "free" }) };
    },
  },
};
