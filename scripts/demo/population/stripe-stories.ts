// Accounts whose problem lies in Stripe, or on the way from it.
import { priceId, UNMAPPED_PRICE } from "./catalogue.ts";
import { freeRow, type History, rowFor } from "./history.ts";
import type { SampleAccount } from "./sample-account.ts";
import type { Stories } from "./story.ts";

const UNLINKED = { metadata: {}, subscriptionMetadata: {}, clientReferenceId: undefined };

function paysOverdueInvoiceLater(
  history: History,
  delivery: "dropped" | "fails",
): Pick<SampleAccount, "productRow" | "later"> {
  const subscription = history.failing(11);

  return {
    productRow: rowFor(subscription),
    later: { act: (billing) => billing.payOpenInvoices(subscription.id), delivery },
  };
}

export const STRIPE_STORIES: Stories = {
  "event-missed": {
    title: "Paid the overdue invoice, but the webhook never came",
    expect: { cause: "event_missed", feature: "export" },
    write: (history) => paysOverdueInvoiceLater(history, "dropped"),
  },

  "event-failed": {
    title: "Paid the overdue invoice, but its event failed and needs a replay",
    expect: { cause: "event_failed", feature: "export" },
    write: (history) => paysOverdueInvoiceLater(history, "fails"),
  },

  "missed-cancellation": {
    title: "Canceled with no webhook, which a scan finds and mends",
    expect: { findings: ["missed_event"] },
    write(history) {
      const subscription = history.paying();

      return {
        productRow: rowFor(subscription),
        later: { act: (billing) => billing.cancel(subscription.id), delivery: "dropped" },
      };
    },
  },

  "stripe-unreachable": {
    title: "Stripe cannot be read, so the last known answer stands",
    expect: { plan: "pro", source: "plan", cause: "stripe_unreachable" },
    write: (history) => ({ productRow: rowFor(history.paying()), stripeUnreachable: true }),
  },

  "paid-under-other-customer": {
    title: "Paid through a payment link, as a customer that nothing ties to the account",
    expect: { plan: "free", cause: "paid_under_other_customer", feature: "export" },
    write(history) {
      history.buy(history.daysAgo(1), UNLINKED);

      return { productRow: freeRow() };
    },
  },

  "unlinked-customer": {
    title: "Pays in Stripe, but belongs to no account",
    expect: { plan: "pro", source: "plan", findings: ["unlinked_customer"] },
    write(history) {
      // With nothing to link it, a customer is listed under its own id.
      return { id: history.paying(UNLINKED).customer, productRow: null };
    },
  },

  "unmapped-price": {
    title: "Bought a price that the catalogue lacks",
    expect: {
      plan: "free",
      cause: "unmapped_price",
      feature: "export",
      findings: ["unmapped_price"],
    },
    write: (history) => ({
      productRow: rowFor(history.buy(history.daysAgo(2), { price: UNMAPPED_PRICE })),
    }),
  },

  "moved-to-unmapped-price": {
    title: "Moved to a price that the catalogue lacks, and keeps Pro meanwhile",
    expect: { plan: "pro", findings: ["unmapped_price"] },
    write(history) {
      const subscription = history.paying();
      const move = { price: UNMAPPED_PRICE, proration: "none" } as const;

      return {
        productRow: rowFor(subscription),
        later: {
          act: (billing) => billing.changePlan(subscription.id, move),
          delivery: "delivered",
        },
      };
    },
  },

  "unknown-status": {
    title: "Stripe reports a status that the inspector does not know",
    expect: { plan: "free", findings: ["unknown_status"] },
    write(history) {
      const subscription = history.paying();
      history.ago(1, (billing) =>
        billing.patchSubscription(subscription.id, { status: "on_hold" }),
      );

      return { productRow: rowFor(subscription) };
    },
  },

  "duplicate-subscription": {
    title: "Checked out twice, and pays for Pro twice",
    expect: { plan: "pro", cause: "double_billed", findings: ["duplicate_subscription"] },
    write(history) {
      const terms = { price: priceId("pro", "eur") };
      history.paying(terms);

      return { productRow: rowFor(history.paying(terms)) };
    },
  },

  "repeat-trial": {
    title: "On a second trial, with the same card and a tagged address",
    expect: { plan: "pro", source: "trial", findings: ["repeat_trial"] },
    write(history) {
      const terms = { trialDays: 14, cardFingerprint: "SampleRepeatCard" };

      const first = history.buy(history.daysAgo(20), terms);
      history.ago(6, (billing) => billing.cancel(first.id));

      const second = history.buy(history.daysAgo(4), {
        ...terms,
        customer: "cus_SampleSecondTrial",
        email: history.account.email.replace("@", "+2@"),
      });

      return { productRow: rowFor(second) };
    },
  },
};
