// The `stripe` schema of stripe-sync-engine, which copies Stripe's objects as their webhooks arrive.

export const MIRROR_TABLES = `
  create schema stripe;
  create type stripe.subscription_status as enum ('trialing', 'active', 'canceled', 'incomplete',
    'incomplete_expired', 'past_due', 'unpaid', 'paused');
  create table stripe.products (id text primary key, object text, active boolean, name text);
  create table stripe.prices (
    id text primary key, object text, active boolean, product text, unit_amount integer,
    recurring jsonb);
  create table stripe.customers (
    id text primary key, object text, email text, name text, metadata jsonb, delinquent boolean,
    deleted boolean not null default false);
  create table stripe.subscriptions (
    id text primary key, object text, customer text, status stripe.subscription_status, items jsonb,
    metadata jsonb, cancel_at_period_end boolean, created integer, current_period_start integer,
    current_period_end integer, trial_end integer, ended_at integer, latest_invoice text);
  create table stripe.subscription_items (
    id text primary key, object text, subscription text, price text, quantity integer,
    deleted boolean not null default false);
  create table stripe.invoices (
    id text primary key, object text, customer text, subscription text, status text, paid boolean,
    total bigint, created integer)`;

export const seconds = (date) => date && date.getTime() / 1000;

/** One price of each product, which also names the product. */
export const productsIn = (prices) => [
  ...new Map(prices.map((one) => [one.product, one])).values(),
];

export const mirroredPrices = ({ prices }) => ({
  "stripe.products": productsIn(prices).map(({ product, productName }) => ({
    id: product,
    object: "product",
    active: true,
    name: productName,
  })),
  "stripe.prices": prices.map(({ price, active, product, amount, interval }) => ({
    id: price,
    object: "price",
    active,
    product,
    unit_amount: amount,
    recurring: interval && { interval },
  })),
});

export const mirrored = ({ owner, name, marks }, { customer, sub, subs }) => ({
  "stripe.customers": customer && {
    id: customer,
    object: "customer",
    email: owner.email,
    name,
    metadata: marks.metadata ?? {},
    delinquent: sub?.status === "past_due",
  },
  "stripe.subscriptions": subs.map((one) => ({
    id: one.id,
    object: "subscription",
    customer,
    status: one.status,
    items: {
      data: one.items.map(({ id, price, product }) => ({ id, price: { id: price, product } })),
    },
    metadata: marks.subscriptionMetadata ?? {},
    cancel_at_period_end: Boolean(one.cancelAt),
    created: seconds(one.created),
    current_period_start: seconds(one.periodStart),
    current_period_end: seconds(one.periodEnd),
    trial_end: seconds(one.trialEnd),
    ended_at: seconds(one.endedAt),
    latest_invoice: one.invoices.at(-1).id,
  })),
  "stripe.subscription_items": subs.flatMap((one) =>
    one.items.map(({ id, price, quantity }) => ({
      id,
      object: "subscription_item",
      subscription: one.id,
      price,
      quantity,
    })),
  ),
  "stripe.invoices": subs.flatMap((one) =>
    one.invoices.map(({ id, isPaid, amount, created }) => ({
      id,
      object: "invoice",
      customer,
      subscription: one.id,
      status: isPaid ? "paid" : "open",
      paid: isPaid,
      total: amount,
      created: seconds(created),
    })),
  ),
});
