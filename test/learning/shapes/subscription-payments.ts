import { STACKS } from "#test/core/product-db/stacks.ts";
import { neverPaid } from "../kinds.ts";
import { productsIn } from "../stripe-mirror.ts";

export default {
  name: "Subscription Payments",
  bills: "users",
  ids: "uuid",
  tables: `${STACKS["Subscription Payments"].tables};
    delete from prices;
    create table products (id text primary key, active boolean, name text);
    create type pricing_plan_interval as enum ('day', 'week', 'month', 'year');
    alter table prices add product_id text references products, add active boolean,
      add unit_amount bigint, add interval pricing_plan_interval;
    alter table auth.users add role text, add email_confirmed_at timestamptz,
      add raw_app_meta_data jsonb;
    alter table users add payment_method jsonb`,

  plans: {
    hobby: { name: "Hobby", prices: { month: 1000, year: 10000 } },
    freelancer: { name: "Freelancer", prices: { month: 2000, year: 20000 } },
  },
  trialDays: 14,
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ metadata: { supabaseUUID: id } }),

  kinds: { "never paid": { count: 1, history: neverPaid } },

  fixedRows: ({ prices }) => ({
    products: productsIn(prices).map((one) => ({
      id: one.product,
      active: true,
      name: one.productName,
    })),
    prices: prices.map(({ price, product, active, amount, interval }) => ({
      id: price,
      product_id: product,
      active,
      unit_amount: amount,
      interval,
    })),
  }),

  rows: ({ id, name, email, created }, { customer, sub, subs }) => ({
    "auth.users": {
      id,
      email,
      role: "authenticated",
      email_confirmed_at: created,
      raw_app_meta_data: { provider: "email" },
    },
    users: { id, full_name: name, payment_method: sub && { brand: "visa", last4: "4242" } },
    customers: customer && { id, stripe_customer_id: customer },
    subscriptions: subs.map((one) => ({
      id: one.id,
      user_id: id,
      status: one.status,
      price_id: one.price,
      quantity: one.quantity,
      cancel_at_period_end: Boolean(one.cancelAt),
      created: one.created,
      current_period_start: one.periodStart,
      current_period_end: one.periodEnd,
      ended_at: one.endedAt ?? null,
      cancel_at: one.cancelAt ?? null,
      canceled_at: one.canceledAt ?? null,
      trial_start: one.trialEnd ? one.created : null,
      trial_end: one.trialEnd ?? null,
    })),
  }),

  answer: `
plans:
  hobby: { stripe: $hobby }
  freelancer: { stripe: $freelancer }
product: { preset: nextjs-subscription-payments }`,
};
