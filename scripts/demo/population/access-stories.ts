// Accounts whose access is as it should be, each for a different reason.
import { priceId } from "./catalogue.ts";
import { freeRow, rowFor } from "./history.ts";
import type { Stories } from "./story.ts";

export const ACCESS_STORIES: Stories = {
  "healthy-payer": {
    title: "Pays for Pro and has it",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write: (history) => ({ productRow: rowFor(history.paying(), { projects: 11 }) }),
  },

  "unknown-account": {
    title: "Known to neither Stripe nor the product, so every check is denied",
    expect: {},
    write: () => ({ productRow: null }),
  },

  "never-paid": {
    title: "Signed up and never bought anything",
    expect: { plan: "free", source: "default", cause: "never_paid", feature: "export" },
    write: () => ({ productRow: freeRow() }),
  },

  "not-in-plan": {
    title: "Pays for Pro, but single sign-on needs Team",
    expect: { plan: "pro", source: "plan", cause: "not_in_plan", feature: "sso" },
    write: (history) => ({ productRow: rowFor(history.paying()) }),
  },

  "limit-reached": {
    title: "Has used all 20 projects of Pro",
    expect: { plan: "pro", cause: "limit_reached", feature: "projects" },
    write: (history) => ({ productRow: rowFor(history.paying(), { projects: 20 }) }),
  },

  "with-addon": {
    title: "Two packs of extra projects raise the limit from 20 to 40",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write(history) {
      const items = [{ price: priceId("pro") }, { price: priceId("extra_projects"), quantity: 2 }];

      return { productRow: rowFor(history.paying({ items }), { projects: 31 }) };
    },
  },

  "renewal-overdue": {
    title: "The period is over and Stripe has no news, so access stays",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write: (history) => ({ productRow: rowFor(history.buy(history.monthsAgo(1, 1))) }),
  },

  "on-trial": {
    title: "Five days into a trial of Team",
    expect: { plan: "team", source: "trial", cause: "has_access" },
    write(history) {
      const terms = { price: priceId("team"), quantity: 6, trialDays: 14 };

      return { productRow: rowFor(history.buy(history.daysAgo(5), terms)) };
    },
  },

  "paid-and-trial": {
    title: "Pays for Team, and a trial of Pro changes nothing",
    expect: { plan: "team", source: "plan", cause: "has_access" },
    write(history) {
      const paid = history.paying({ price: priceId("team"), quantity: 8 });
      history.buy(history.daysAgo(3), { trialDays: 14 });

      return { productRow: rowFor(paid) };
    },
  },

  "cancel-scheduled": {
    title: "Canceled, with access to the end of the paid period",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write(history) {
      const subscription = history.paying();
      history.ago(2, (billing) => billing.scheduleCancel(subscription.id));

      return { productRow: rowFor(subscription) };
    },
  },

  "came-back": {
    title: "An old canceled subscription takes nothing from the new one",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write(history) {
      const old = history.buy(history.monthsAgo(7), { price: priceId("team"), quantity: 4 });
      history.at(history.monthsAgo(6), (billing) => billing.cancel(old.id));

      return { productRow: rowFor(history.paying()) };
    },
  },

  "partly-refunded": {
    title: "A partial refund leaves access alone",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write(history) {
      const subscription = history.paying();
      history.ago(4, (billing) => billing.refund(subscription.id, { amount: 1000 }));

      return { productRow: rowFor(subscription) };
    },
  },

  "dispute-won": {
    title: "A dispute was won, which restored access",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write(history) {
      const subscription = history.paying();
      const dispute = history.ago(10, (billing) => billing.dispute(subscription.id));
      history.ago(1, (billing) => billing.closeDispute(dispute.id, { status: "won" }));

      return { productRow: rowFor(subscription) };
    },
  },
};
