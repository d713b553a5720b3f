import { NEXT_SAAS_STRIPE_STARTER } from "#test/products/tables.ts";

export default {
  name: "Next SaaS Stripe Starter",
  bills: "users",
  ids: "cuid",
  tables: `${NEXT_SAAS_STRIPE_STARTER};
    create type "UserRole" as enum ('ADMIN', 'USER');
    alter table users add name text, add role "UserRole" not null default 'USER',
      add "emailVerified" timestamp(3), add created_at timestamp(3) not null;
    create table sessions (
      id text primary key, "userId" text not null references users, expires timestamp(3) not null)`,

  plans: {
    pro: { name: "Pro", prices: { month: 1500, year: 14400 } },
    business: { name: "Business", prices: { month: 3000, year: 30000 } },
  },
  storesCustomer: "from the webhook",
  checkout: ({ id }) => ({ sessionMetadata: { userId: id } }),

  kinds: {
    // Access ends by date, so a cancellation leaks only when the paid time was given back.
    leak: {
      history(story) {
        story.subscribe(50, { price: "business.year" });
        story.act(45, "refund");
        story.act(45, "cancel");
      },
    },
  },

  // Only a payment moves the date, and nothing is written on cancellation.
  rows: ({ id, name, email, created }, { customer, sub }, { newId, random, inDays }) => ({
    users: {
      id,
      name,
      email,
      role: random.chance(0.04) ? "ADMIN" : "USER",
      emailVerified: random.chance(0.6) ? created : null,
      created_at: created,
      stripe_customer_id: customer,
      stripe_subscription_id: sub?.id,
      stripe_price_id: sub?.price,
      stripe_current_period_end: sub?.paidUntil,
    },
    sessions: { id: newId(), userId: id, expires: inDays(random.between(-30, 30)) },
  }),

  answer: `
plans:
  pro: { stripe: $pro }
  business: { stripe: $business }
accounts: { metadata_key: userId }
product:
  past_due: locks
  locks_at_period_end: true
  query: |
    select id as account_id, stripe_customer_id, stripe_price_id as plan,
      stripe_current_period_end as period_end
    from users`,
};
