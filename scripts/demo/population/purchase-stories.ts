// Accounts that paid once, with no subscription.
import { SECOND } from "#app/platform/lib/instants.ts";
import { ONE_TIME } from "./catalogue.ts";
import { freeRow, rowFor } from "./history.ts";
import type { Stories } from "./story.ts";

const HAS_PRO = { plan: "pro", source: "plan", cause: "has_access" } as const;
const LIFETIME_ROW = { plan: "pro", lifetimePlan: "pro" } as const;

export const PURCHASE_STORIES: Stories = {
  lifetime: {
    title: "Bought Pro for life, and has no subscription",
    expect: HAS_PRO,
    write(history) {
      const { session } = history.buyOnce(200, "lifetime", { createInvoice: true });

      return { productRow: freeRow({ ...LIFETIME_ROW, stripeCustomerId: session.customer }) };
    },
  },

  "guest-buyer": {
    title: "Bought Pro for life through a Payment Link, as a guest",
    expect: HAS_PRO,
    write(history) {
      history.buyOnce(5, "lifetime", { guest: true, paymentLink: true });

      return { productRow: freeRow(LIFETIME_ROW) };
    },
  },

  "week-pass": {
    title: "Has a week's pass to Pro, with four days left",
    expect: HAS_PRO,
    write(history) {
      const { session } = history.buyOnce(3, "week_pass");
      const row = { stripeCustomerId: session.customer, periodEnd: history.inDays(4) };

      return { productRow: freeRow({ ...row, plan: "pro" }) };
    },
  },

  "invoiced-year": {
    title: "Paid for a year of Team on a stand-alone invoice",
    expect: { plan: "team", source: "plan", cause: "has_access" },
    write(history) {
      const seats = 25;
      const { customer, lines } = history.ago(40, (billing) =>
        billing.invoiceOnce({
          customer: history.customer(),
          lines: [{ price: ONE_TIME.team_year.id, quantity: seats, days: 365 }],
          metadata: { plan: "team" },
        }),
      );
      const periodEnd = new Date((lines.data[0]?.period.end ?? 0) * SECOND);

      return {
        productRow: freeRow({ stripeCustomerId: customer, plan: "team", seats, periodEnd }),
      };
    },
  },

  "credit-pack": {
    title: "Pays for Pro, and bought two packs of credits",
    expect: HAS_PRO,
    write(history) {
      const subscription = history.paying();
      for (const days of [9, 2]) history.buyOnce(days, "credits");

      return { productRow: rowFor(subscription) };
    },
  },

  "unexplained-payment": {
    title: "Paid $490 through a bare payment, which says nothing of a plan",
    expect: { plan: "free", cause: "unexplained_payment", feature: "export" },
    write(history) {
      const customer = history.ago(2, (billing) => {
        const terms = { amount: 49_000, description: "Annual licence, as agreed by phone" };
        billing.chargeOnce({ ...terms, customer: history.customer() });
        return history.customer();
      });

      return { productRow: freeRow({ stripeCustomerId: customer }) };
    },
  },

  "debit-clearing": {
    title: "Bought Pro for life by a bank debit, which is still clearing",
    expect: { plan: "free", cause: "payment_pending", feature: "export" },
    write(history) {
      const debit = { payment: "processing", method: "us_bank_account" } as const;
      const { session } = history.buyOnce(2, "lifetime", debit);

      return { productRow: freeRow({ stripeCustomerId: session.customer }) };
    },
  },
};
