// Each preset's stack: its tables with their constraints, the least that a writing role needs, its
// own rule for access, and the rows that it keeps of an account. A rule gives "plan × seats".
import { inDays } from "#test/products/histories.ts";

const uuid = (n) => `00000000-0000-4000-8000-${n.padStart(12, "0")}`;
const wordFor = (price) => price?.replace("price_", "");
const isOpen = (status) => ["active", "trialing"].includes(status);

// nextjs/saas-starter, commit e0dc5d4.
const saasStarter = {
  preset: "saas-starter",
  idOf: String,
  tables: `
    create table users (
      id serial primary key, email varchar(255) not null unique, password_hash text not null,
      deleted_at timestamp);
    create table teams (
      id serial primary key, name varchar(100) not null, updated_at timestamp not null default now(),
      stripe_customer_id text unique, stripe_subscription_id text unique, stripe_product_id text,
      plan_name varchar(50), subscription_status varchar(20));
    create table team_members (
      id serial primary key, user_id integer not null references users,
      team_id integer not null references teams, role varchar(50) not null)`,
  grants: [
    `update (stripe_customer_id, stripe_subscription_id, stripe_product_id, plan_name,
      subscription_status) on teams`,
  ],
  rule: `select id, case when subscription_status in ('active', 'trialing')
    then lower(plan_name) end from teams`,
  hasSeats: false,
  keepsOverdue: true,

  // Checkout is given the id of the user, which here is also that of the next team.
  marks: (id) => ({ clientReferenceId: String(Number(id) + 1) }),
  rows({ id, kind, email }, { customer, subscription, product, status }) {
    const kept = status === "past_due" ? "active" : status;
    const plan = isOpen(kept) && {
      stripe_subscription_id: subscription,
      stripe_product_id: product,
      plan_name: { prod_pro: "Pro", prod_team: "Team" }[product],
    };
    // The customer is first stored by the page that Checkout redirects to.
    const billing = status && { stripe_customer_id: customer, subscription_status: kept, ...plan };
    return {
      users: { id: Number(id) + 1, email, password_hash: "sample" },
      teams: { id, name: kind, ...billing },
      team_members: { user_id: Number(id) + 1, team_id: id, role: "owner" },
    };
  },
};

// vercel/nextjs-subscription-payments, commit bdd0813.
const subscriptionPayments = {
  preset: "nextjs-subscription-payments",
  idOf: (n) => uuid(String(n)),
  tables: `
    create schema auth;
    create table auth.users (id uuid primary key, email text);
    create table users (id uuid primary key references auth.users, full_name text);
    create table customers (id uuid primary key references auth.users, stripe_customer_id text);
    create table prices (id text primary key);
    insert into prices values ('price_pro'), ('price_team'), ('price_extra'),
      ('price_lifetime_once'), ('price_pass_once');
    create type subscription_status as enum ('trialing', 'active', 'canceled', 'incomplete',
      'incomplete_expired', 'past_due', 'unpaid', 'paused');
    create table subscriptions (
      id text primary key, user_id uuid not null references auth.users, status subscription_status,
      price_id text references prices, quantity integer, cancel_at_period_end boolean,
      created timestamptz not null default now(),
      current_period_start timestamptz not null default now(),
      current_period_end timestamptz not null default now(),
      ended_at timestamptz default now(), cancel_at timestamptz default now(),
      canceled_at timestamptz default now(), trial_start timestamptz default now(),
      trial_end timestamptz default now());
    alter table users enable row level security;
    alter table customers enable row level security;
    alter table subscriptions enable row level security`,
  grants: ["insert, update, delete on subscriptions", "insert, update, delete on customers"],
  policies: ["users for select", "customers", "subscriptions"],

  // The stack asks for one live row, and two are as bad as none.
  rule: `select id, (
    select min(substr(price_id, 7) || ' × ' || quantity) from subscriptions
    where user_id = users.id and status in ('trialing', 'active') having count(*) = 1) from users`,

  marks: (id) => ({ metadata: { supabaseUUID: id } }),
  rows: ({ id, kind, email }, bought) => ({
    "auth.users": { id, email },
    users: { id, full_name: kind },
    customers: bought.customer && { id, stripe_customer_id: bought.customer },
    subscriptions: bought.subscription && {
      id: bought.subscription,
      user_id: id,
      status: bought.status,
      price_id: bought.price,
      quantity: bought.quantity,
      current_period_end: bought.periodEnd,
    },
  }),
};

// better-auth/better-auth, commit 451aa4b6e5, as its Drizzle generator lays it out. The tables of
// its own migrations are tried with the real package.
const betterAuth = {
  preset: "better-auth",
  idOf: (n) => `user_${n}`,
  tables: `
    create table "user" (
      id text primary key, name text not null, email text not null unique, stripe_customer_id text);
    create table subscription (
      id text primary key, plan text not null, reference_id text not null, stripe_customer_id text,
      stripe_subscription_id text, status text default 'incomplete', period_start timestamp,
      period_end timestamp, cancel_at_period_end boolean default false, seats integer)`,
  grants: ["insert, update, delete on subscription"],
  rule: `select id, (
    select max(concat(plan, ' × ', seats)) from subscription
    where reference_id = "user".id and status in ('active', 'trialing')) from "user"`,

  marks: (id) => ({
    clientReferenceId: id,
    metadata: { userId: id },
    subscriptionMetadata: { userId: id, referenceId: id },
  }),
  rows: ({ id, kind, email }, bought) => ({
    user: { id, name: kind, email, stripe_customer_id: bought.customer },
    subscription: bought.subscription && {
      id: `row_${id}`,
      plan: wordFor(bought.price),
      reference_id: id,
      stripe_customer_id: bought.customer,
      stripe_subscription_id: bought.subscription,
      status: bought.status,
      period_end: bought.periodEnd,
      seats: bought.quantity,
    },
  }),
};

// laravel/cashier-stripe, commit 6c30457.
const cashier = {
  preset: "cashier",
  idOf: String,
  tables: `
    create table users (
      id bigserial primary key, name varchar(255) not null, email varchar(255) not null unique,
      stripe_id varchar(255), trial_ends_at timestamp(0));
    create table subscriptions (
      id bigserial primary key, user_id bigint not null, type varchar(255) not null,
      stripe_id varchar(255) not null unique, stripe_status varchar(255) not null,
      stripe_price varchar(255), quantity integer, trial_ends_at timestamp(0), ends_at timestamp(0),
      created_at timestamp(0), updated_at timestamp(0));
    create table subscription_items (
      id bigserial primary key, subscription_id bigint not null,
      stripe_id varchar(255) not null unique, stripe_product varchar(255) not null,
      stripe_price varchar(255) not null, quantity integer, created_at timestamp(0),
      updated_at timestamp(0));
    select setval('subscriptions_id_seq', 100)`,
  grants: [
    "update (stripe_id) on users",
    "insert, update, delete on subscriptions",
    "insert, update, delete on subscription_items",
    "usage on subscriptions_id_seq, subscription_items_id_seq",
  ],

  // Cashier looks at the newest subscription alone.
  rule: `select id, (
    select concat(substr(item.stripe_product, 6), ' × ', item.quantity)
    from subscriptions as own
    join subscription_items as item on subscription_id = own.id and stripe_product <> 'prod_extra'
    where own.id = (select id from subscriptions where user_id = users.id and type = 'default'
        order by created_at desc limit 1)
      and coalesce(own.stripe_price, item.stripe_price) = item.stripe_price
      and (own.ends_at > now() or own.trial_ends_at > now() or own.ends_at is null
        and stripe_status not in ('incomplete', 'incomplete_expired', 'past_due', 'unpaid'))) from users`,

  rows: ({ id, kind, email, user }, { subscription, items, ...bought }) => ({
    users: { id, name: kind, email, stripe_id: bought.customer, ...user },
    subscriptions: subscription && {
      id,
      user_id: id,
      type: "default",
      stripe_id: subscription,
      stripe_status: bought.status,
      ...(items.length === 1 && { stripe_price: bought.price, quantity: bought.quantity }),
      trial_ends_at: bought.status === "trialing" ? bought.periodEnd : null,
      ends_at: bought.endsAt,
      created_at: inDays(-10),
    },
    subscription_items: items?.map((item) => ({
      subscription_id: id,
      stripe_id: item.id,
      stripe_product: item.price.product,
      stripe_price: item.price.id,
      quantity: items.length === 1 ? bought.quantity : item.quantity,
    })),
  }),
};

// pay-rails/pay, commit 5b018bc1.
const pay = (owner_type) => ({
  preset: "pay",
  idOf: String,
  tables: `
    create table users (id bigserial primary key, email varchar not null unique);
    create table pay_customers (
      id bigserial primary key, type varchar, owner_type varchar, owner_id bigint,
      processor varchar not null, processor_id varchar, "default" boolean, deleted_at timestamp(6),
      created_at timestamp(6) not null, updated_at timestamp(6) not null,
      unique (processor, processor_id));
    create table pay_subscriptions (
      id bigserial primary key, type varchar, customer_id bigint not null references pay_customers,
      name varchar not null, processor_id varchar not null, processor_plan varchar not null,
      quantity integer not null default 1, status varchar not null, current_period_end timestamp(6),
      trial_ends_at timestamp(6), ends_at timestamp(6), pause_behavior varchar,
      pause_starts_at timestamp(6), created_at timestamp(6) not null,
      updated_at timestamp(6) not null, unique (customer_id, processor_id));
    select setval('pay_customers_id_seq', 100)`,
  grants: [
    "insert, update, delete on pay_customers",
    "insert, update, delete on pay_subscriptions",
    "usage on pay_customers_id_seq, pay_subscriptions_id_seq",
  ],

  // Pay looks at the newest subscription of the owner's one default customer.
  rule: `select id, (
    select concat(replace(processor_plan, 'price_', ''), ' × ', quantity) from pay_subscriptions
    where id = (select id from pay_subscriptions where name = 'default' and customer_id = (
          select id from pay_customers where owner_id = users.id and "default" and deleted_at is null)
        order by created_at desc limit 1)
      and status in ('active', 'trialing') and coalesce(ends_at > now(), true)
      and (coalesce(pause_behavior, '') <> 'void' or pause_starts_at > now())) from users`,

  marks: (id) => ({ clientReferenceId: `${owner_type}_${id}` }),
  rows({ id, email, processor, own }, bought) {
    const times = { created_at: inDays(-10), updated_at: inDays(-10) };
    // Only Pay's tables can show an owner that is not a user.
    const hasCustomer = bought.customer || processor || owner_type !== "User";
    return {
      users: { id, email },
      pay_customers: hasCustomer && {
        id,
        owner_type,
        owner_id: id,
        processor: processor ?? "stripe",
        processor_id: processor ? `${processor}_${id}` : bought.customer,
        default: true,
        ...times,
      },
      pay_subscriptions: (bought.subscription || own) && {
        customer_id: id,
        name: "default",
        processor_id: bought.subscription ?? `${processor}_subscription`,
        processor_plan: bought.price,
        quantity: bought.quantity,
        status: bought.status,
        current_period_end: bought.periodEnd,
        ends_at: bought.endsAt,
        ...times,
        ...own,
      },
    };
  },
});

// wasp-lang/open-saas, commit c638a4eb.
const openSaas = {
  preset: "open-saas",
  idOf: (n) => uuid(String(n)),
  tables: `
    create table "User" (
      id text primary key, email text unique, "paymentProcessorUserId" text unique,
      "subscriptionStatus" text, "subscriptionPlan" text, "datePaid" timestamp(3),
      credits integer not null default 3)`,
  grants: [`update ("paymentProcessorUserId", "subscriptionStatus", "subscriptionPlan") on "User"`],
  rule: `select id, case when "subscriptionStatus" in ('active', 'cancel_at_period_end')
    then "subscriptionPlan" end from "User"`,
  hasSeats: false,

  rows({ id, email }, { customer, price, status, endsAt }) {
    const open = endsAt ? "cancel_at_period_end" : "active";
    const words = { active: open, trialing: open, canceled: "deleted" };
    return {
      User: {
        id,
        email,
        paymentProcessorUserId: customer,
        subscriptionPlan: wordFor(price),
        subscriptionStatus: words[status] ?? status,
      },
    };
  },
};

export const STACKS = {
  "SaaS Starter": saasStarter,
  "Subscription Payments": subscriptionPayments,
  "Better Auth": betterAuth,
  Cashier: cashier,
  Pay: pay("User"),
  "Pay, billing teams": pay("Team"),
  "Open SaaS": openSaas,
};
