const uuid = (n) => `00000000-0000-4000-8000-00000000000${n}`;

const betterAuth = ([customer, subscription, reference, end]) => ({
  preset: "better-auth",
  ids: ["u1", "u2", "u3"],
  tables: `
    create table "user" (id text primary key, name text, email text, ${customer} text);
    create table subscription (id text primary key, plan text, ${reference} text, ${customer} text,
      ${subscription} text, status text default 'incomplete', ${end} timestamp)`,
  rows: ([a, b]) => `
    insert into "user" values ('u1', 'One', 'one@example.com', '${a.customer}'),
      ('u2', 'Two', 'two@example.com', '${b.customer}'), ('u3', 'Three', 'three@example.com', null);
    insert into subscription (id, plan, ${reference}) values ('abandoned', 'team', 'u1');
    insert into subscription values
      ('s1', 'pro', 'u1', '${a.customer}', '${a.subscription}', 'active', '${a.end}'),
      ('s2', 'pro', 'u2', '${b.customer}', null, 'incomplete', null)`,
});

const CAMEL_CASE = betterAuth([
  '"stripeCustomerId"',
  '"stripeSubscriptionId"',
  '"referenceId"',
  '"periodEnd"',
]);

const pay = (owner) => ({
  preset: "pay",
  ids: ["1", "2", "3"],
  tables: `
    create table users (id bigserial primary key, email varchar);
    create table pay_customers (id bigserial primary key, owner_type varchar, owner_id bigint,
      processor varchar, processor_id varchar, deleted_at timestamp);
    create table pay_subscriptions (id bigserial primary key, customer_id bigint, processor_id varchar,
      processor_plan varchar, status varchar, quantity int default 1, current_period_end timestamp,
      ends_at timestamp, trial_ends_at timestamp, pause_starts_at timestamp)`,
  rows: ([a, b]) => `
    insert into users (email) select n || '@example.com' from generate_series(1, 3) as n;
    insert into pay_customers values (1, '${owner}', 1, 'stripe', '${a.customer}', null),
      (2, '${owner}', 2, 'stripe', '${b.customer}', null), (3, '${owner}', 3, 'stripe', null, null),
      (4, '${owner}', 3, 'paddle', 'ctm_1', null), (5, '${owner}', 3, 'stripe', 'cus_gone', now());
    insert into pay_subscriptions values
      (1, 1, '${a.subscription}', 'price_pro', 'active', 1, '${a.end}', null),
      (2, 2, '${b.subscription}', 'price_pro', 'active', 1, '${b.end}', '2001-01-01')`,
});

/** Each stack's tables, with rows for a healthy payer, a locked payer and a free account. */
export const STACKS = {
  "SaaS Starter": {
    preset: "saas-starter",
    ids: ["1", "2", "3"],
    tables: `
      create table users (id serial primary key, email varchar(255), deleted_at timestamp);
      create table teams (id serial primary key, name varchar(100), stripe_customer_id text,
        stripe_subscription_id text, stripe_product_id text, plan_name varchar(50),
        subscription_status varchar(20));
      create table team_members (id serial primary key, user_id int, team_id int, role varchar(50))`,
    rows: ([a, b]) => `
      insert into users values (1, 'gone@example.com', now()), (2, 'one@example.com', null);
      insert into team_members values (1, 1, 1, 'owner'), (2, 2, 1, 'member');
      insert into teams values
        (1, 'One', '${a.customer}', '${a.subscription}', 'prod_pro', 'Pro', 'active'),
        (2, 'Two', '${b.customer}', null, null, null, 'canceled'),
        (3, 'Three', null, null, null, null, null)`,
  },

  "Subscription Payments": {
    preset: "nextjs-subscription-payments",
    ids: [1, 2, 3].map(uuid),
    tables: `
      create schema auth;
      create table auth.users (id uuid primary key, email text);
      create type subscription_status as enum ('trialing', 'active', 'canceled', 'past_due');
      create table users (id uuid primary key, full_name text);
      create table customers (id uuid primary key, stripe_customer_id text);
      create table subscriptions (id text primary key, user_id uuid, status subscription_status,
        price_id text, quantity int, current_period_end timestamptz);
      alter table customers enable row level security`,
    rows: ([a, b]) => `
      insert into users values ('${uuid(1)}', 'One'), ('${uuid(2)}', 'Two'), ('${uuid(3)}', null);
      insert into auth.users select id, full_name || '@example.com' from users;
      insert into customers values ('${uuid(1)}', '${a.customer}'), ('${uuid(2)}', '${b.customer}');
      insert into subscriptions values
        ('sub_old', '${uuid(1)}', 'canceled', 'price_team', 2, '2001-01-01'),
        ('${a.subscription}', '${uuid(1)}', 'active', 'price_pro', 1, '${a.end}')`,
  },

  "Better Auth": CAMEL_CASE,

  "Better Auth in snake case": betterAuth([
    "stripe_customer_id",
    "stripe_subscription_id",
    "reference_id",
    "period_end",
  ]),

  "Better Auth with organisations": {
    ...CAMEL_CASE,
    tables: `${CAMEL_CASE.tables};
      create table organization (id text primary key, name text, "stripeCustomerId" text)`,
    rows: (bought) => `${CAMEL_CASE.rows(bought)};
      insert into organization select id, name, "stripeCustomerId" from "user" where id <> 'u3';
      delete from "user" where id <> 'u3'`,
  },

  Cashier: {
    preset: "cashier",
    ids: ["1", "2", "3"],
    tables: `
      create table users (id bigserial primary key, name varchar, email varchar, stripe_id varchar);
      create table subscriptions (id bigserial primary key, user_id bigint, stripe_id varchar,
        stripe_status varchar, stripe_price varchar, quantity int, trial_ends_at timestamp,
        ends_at timestamp);
      create table subscription_items (id bigserial primary key, subscription_id bigint,
        stripe_product varchar, stripe_price varchar, quantity int)`,
    rows: ([a, b]) => `
      insert into users values (1, 'One', 'one@example.com', '${a.customer}'),
        (2, 'Two', 'two@example.com', '${b.customer}'), (3, 'Three', 'three@example.com', null);
      insert into subscriptions values (1, 1, '${a.subscription}', 'active', null, null),
        (2, 2, '${b.subscription}', 'past_due', 'price_pro', 1);
      insert into subscription_items values
        (1, 1, 'prod_extra', 'price_extra', 4), (2, 1, 'prod_pro', 'price_pro', 1)`,
  },

  Pay: pay("User"),
  "Pay, billing teams": pay("Team"),

  "Open SaaS": {
    preset: "open-saas",
    ids: [1, 2, 3].map(uuid),
    tables: `
      create table "User" (id text primary key, email text, "paymentProcessorUserId" text,
        "subscriptionPlan" text, "subscriptionStatus" text)`,
    rows: ([a, b]) => `
      insert into "User" values
        ('${uuid(1)}', 'one@example.com', '${a.customer}', 'pro', 'cancel_at_period_end'),
        ('${uuid(2)}', null, '${b.customer}', 'pro', 'deleted'), ('${uuid(3)}', null, null, null, null),
        ('${uuid(4)}', null, '48213', 'pro', 'active')`,
  },
};
