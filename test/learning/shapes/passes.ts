// A sample product that sells a subscription, a pass for 90 days and a lifetime plan. Each of them
// moves one date, and a pack of credits moves none.
import { DAY, later } from "#app/platform/lib/instants.ts";

const buying = (ref, from, to) => (story) => story.buyOnce(story.random.between(from, to), ref);

const DAYS_GIVEN = { "pass.once": 90, "forever.once": 36_500 };

export default {
  name: "Passes and lifetime plans",
  bills: "users",
  ids: "uuid",
  tables: `
    create table learners (
      id uuid primary key, email text not null unique, payer text, level text not null,
      level_until timestamptz, credits int not null)`,
  words: ["basic", "plus", "founder"],

  plans: { plus: { name: "Course subscription", prices: { month: 1900, year: 19000 } } },
  extras: {
    pass: { name: "Exam pass", prices: { once: 4900 } },
    forever: { name: "Founding member", prices: { once: 29900 } },
    credits: { name: "100 credits", prices: { once: 500 } },
  },
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ clientReferenceId: id }),

  kinds: {
    "on a pass": { count: 4, history: buying("pass.once", 5, 80) },
    "pass ran out": { count: 2, history: buying("pass.once", 100, 200) },
    lifetime: { count: 3, history: buying("forever.once", 20, 300) },
    "bought credits": { count: 3, history: buying("credits.once", 5, 80) },
    "locked out of a pass": {
      count: 1,
      fault: "paid_but_locked",
      history(story) {
        story.openCheckout(4, "pass.once");
        story.loseWebhooks();
        story.buyOnce(4, "pass.once");
      },
    },
  },

  rows({ id, email }, { customer, live, checkout, payments: [payment] }, { inDays }) {
    const days = payment && DAYS_GIVEN[checkout.ref];
    const until = days ? later(payment.created, days * DAY) : undefined;
    const bought = checkout?.ref === "forever.once" ? "founder" : "plus";
    return {
      learners: {
        id,
        email,
        payer: customer,
        level: live || until > inDays(0) ? bought : "basic",
        level_until: until,
        credits: payment && checkout.ref === "credits.once" ? 100 : 0,
      },
    };
  },
};
