import { READ_THE_DOCS } from "#test/products/tables.ts";
import { cancelled, paying } from "../kinds.ts";
import { productsIn } from "../stripe-mirror.ts";

const WITH_BUILDERS = {
  items: [{ price: "advanced.month" }, { price: "builder.month", quantity: 3 }],
};

/** Every organisation starts on a trial with no card, so none is simply free. */
function trialEnded(story) {
  story.subscribe(story.random.between(60, 200), { price: "trial.month", trialDays: 30 });
  story.endWithPeriod();
}

const onTrial = (story) => story.subscribe(9, { price: "trial.month", trialDays: 30 });

function djStripe({ marks, owner }, { customer, subs, events }, { newId }) {
  const kept = subs.map((one) => ({ ...one, key: newId("djstripe_subscription") }));

  return {
    djstripe_customer: customer && { id: customer, email: owner.email, metadata: marks.metadata },
    djstripe_subscription: kept.map((one) => ({
      djstripe_id: one.key,
      id: one.id,
      customer_id: customer,
      status: one.status,
      current_period_end: one.periodEnd,
      cancel_at_period_end: Boolean(one.cancelAt),
      trial_end: one.trialEnd,
      ended_at: one.endedAt,
    })),
    djstripe_subscriptionitem: kept.flatMap(({ id: subscription_id, items }) =>
      items.map(({ id, price, quantity }) => ({ id, subscription_id, price_id: price, quantity })),
    ),
    djstripe_event: events,
  };
}

const usersOf = ({ people }) =>
  people.map(({ id, email }) => ({ id, email, username: `user${id}`, is_active: true }));

export default {
  name: "Read the Docs",
  bills: "teams",
  ids: "serial",
  tables: `${READ_THE_DOCS};
    alter table djstripe_customer add email text, add metadata jsonb,
      add livemode boolean default false;
    alter table djstripe_subscription add cancel_at_period_end boolean not null,
      add trial_end timestamptz, add ended_at timestamptz;
    create table djstripe_product (
      djstripe_id bigserial primary key, id varchar(255) not null unique, name text not null);
    create table djstripe_price (
      djstripe_id bigserial primary key, id varchar(255) not null unique, unit_amount bigint,
      product_id varchar(255) not null references djstripe_product (id));
    create table djstripe_subscriptionitem (
      djstripe_id bigserial primary key, id varchar(255) not null unique, quantity integer,
      subscription_id varchar(255) not null references djstripe_subscription (id),
      price_id varchar(255) references djstripe_price (id));
    create table djstripe_event (
      djstripe_id bigserial primary key, id varchar(255) not null unique, type varchar(250) not null,
      created timestamptz, data jsonb not null);
    alter table organizations_organization add name varchar(100) not null,
      add pub_date timestamptz not null, add artifacts_cleaned boolean not null;
    create table auth_user (
      id serial primary key, username varchar(150) not null unique, email varchar(254) not null,
      is_active boolean not null);
    create table organizations_organizationowner (
      id serial primary key, owner_id integer not null references auth_user,
      organization_id integer not null references organizations_organization);
    create table gold_golduser (
      id serial primary key, user_id integer not null unique references auth_user,
      level varchar(64) not null, stripe_id varchar(255) not null, subscribed boolean not null)`,

  plans: {
    basic: { name: "Basic plan", prices: { month: 5000, year: 50000 } },
    advanced: { name: "Advanced plan", prices: { month: 15000, year: 150000 } },
    pro: { name: "Pro plan", prices: { month: 25000 } },
  },
  extras: {
    trial: { name: "Trial plan", prices: { month: 0 } },
    builder: { name: "Extra concurrent builder", prices: { month: 5000 } },
    gold: { name: "Gold membership", prices: { month: 500 } },
  },
  storesCustomer: "at sign-up",
  checkout: ({ id, slug }) => ({ metadata: { "org:id": String(id), "org:slug": slug } }),

  kinds: {
    free: { count: 13, history: trialEnded },
    "abandoned checkout": { count: 0 },
    "on trial": { count: 5, history: onTrial },
    "with extra builders": { history: paying(WITH_BUILDERS) },
    "never disabled": { history: trialEnded, neverDisable: true },
    "never disabled, after cancelling": { count: 1, history: cancelled, neverDisable: true },
    donor: {
      count: 4,
      history: paying({ price: "gold.month" }),
      checkout: () => ({}),
      rows: (account, heard, tools) => ({
        ...djStripe(account, heard, tools),
        auth_user: usersOf(account),
        gold_golduser: {
          user_id: account.owner.id,
          level: "v1-org-5",
          stripe_id: heard.customer,
          subscribed: true,
        },
      }),
    },
    locked: {
      history(story) {
        trialEnded(story);
        story.loseWebhooks();
        story.subscribe(6);
      },
    },
  },

  fixedRows: ({ prices }) => ({
    djstripe_product: productsIn(prices).map((one) => ({ id: one.product, name: one.productName })),
    djstripe_price: prices.map((one) => ({
      id: one.price,
      product_id: one.product,
      unit_amount: one.amount,
    })),
  }),

  rows(account, heard, tools) {
    const { id, name, slug, created, owner, neverDisable = false } = account;
    const disabled = !neverDisable && !["active", "trialing"].includes(heard.sub.status);

    return {
      ...djStripe(account, heard, tools),
      auth_user: usersOf(account),
      organizations_organization: {
        id,
        name,
        slug,
        email: owner.email,
        pub_date: created,
        disabled,
        never_disable: neverDisable,
        artifacts_cleaned: disabled && heard.sub.endedAt < tools.inDays(-90),
        stripe_id: heard.customer,
        stripe_customer_id: heard.customer,
        stripe_subscription_id: heard.sub.id,
      },
      organizations_organizationowner: { owner_id: owner.id, organization_id: id },
    };
  },

  answer: `
plans:
  trial: { stripe: $trial }
  basic: { stripe: $basic }
  advanced: { stripe: $advanced }
  pro: { stripe: $pro }
addons:
  builder: { stripe: $builder }
policy: { default_plan: none }
accounts: { ignore: { products: $gold } }
product:
  past_due: locks
  query: |
    select id as account_id, stripe_customer_id, not disabled as has_access,
      never_disable as granted_by
    from organizations_organization`,
};
