import { STACKS } from "#test/core/product-db/stacks.ts";
import { paying } from "../kinds.ts";

const buysCredits = (story) => story.buyOnce(8, "credits.once", { createInvoice: true });

function statusOf({ endedAt, cancelAt, status }) {
  if (endedAt) return "deleted";
  return cancelAt ? "cancel_at_period_end" : status;
}

export default {
  name: "Open SaaS",
  bills: "users",
  ids: "uuid",
  tables: `${STACKS["Open SaaS"].tables};
    alter table "User" add "createdAt" timestamp(3) not null, add username text unique,
      add "isAdmin" boolean not null default false;
    create table "Task" (
      id text primary key, "userId" text not null references "User", description text not null,
      "isDone" boolean not null)`,
  words: ["hobby", "pro", "active", "past_due", "cancel_at_period_end", "deleted"],

  plans: {
    hobby: { name: "Hobby Subscription", prices: { month: 999 } },
    pro: { name: "Pro Subscription", prices: { month: 1999 } },
  },
  extras: { credits: { name: "10 Credits", prices: { once: 999 } } },
  storesCustomer: "before checkout",

  kinds: {
    "bought credits": { count: 4, history: buysCredits },
    "paying, and bought credits": {
      count: 1,
      history(story) {
        paying()(story);
        buysCredits(story);
      },
    },
  },

  rows: ({ id, email, slug, created }, { customer, sub, payments }, { newId, random }) => ({
    User: {
      id,
      email,
      username: slug,
      createdAt: created,
      isAdmin: random.chance(0.04),
      paymentProcessorUserId: customer,
      // The plan stays when the subscription ends.
      subscriptionPlan: sub?.plan,
      subscriptionStatus: sub && statusOf(sub),
      datePaid: (payments.at(-1) ?? sub?.invoices.findLast(({ isPaid }) => isPaid))?.created,
      credits: random.between(0, 3) + payments.length * 10,
    },
    Task: { id: newId(), userId: id, description: "A sample task", isDone: random.chance(0.5) },
  }),

  answer: `
plans:
  hobby: { stripe: $hobby }
  pro: { stripe: $pro }
product: { preset: open-saas }`,
};
