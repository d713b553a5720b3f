// Coolify (coollabsio/coolify). One boolean opens the product. When a subscription ends, its row
// keeps the customer and the price, and the team keeps its limit of servers.
import { paying } from "../kinds.ts";

const referenceOf = ({ id, owner }) => `${owner.id}:${id}`;

const onOldPlan = (price) => ({
  count: 1,
  history: paying({ items: [{ price }] }),
  checkout: (account) => ({ clientReferenceId: referenceOf(account) }),
});

const FEEDBACK = ["too_expensive", "unused", "switched_service"];

export default {
  name: "Coolify",
  bills: "teams",
  ids: "serial",
  tables: `
    create table teams (
      id bigserial primary key, name varchar(255) not null, description varchar(255),
      personal_team boolean not null default false, created_at timestamp(0),
      show_boarding boolean not null default false, custom_server_limit integer);
    create table users (
      id bigserial primary key, name varchar(255) not null, email varchar(255) not null unique,
      marketing_emails boolean not null default true);
    create table team_user (
      id bigserial primary key, team_id bigint not null, user_id bigint not null,
      role varchar(255) not null default 'member');
    create table subscriptions (
      id bigserial primary key, team_id bigint not null, created_at timestamp(0),
      stripe_invoice_paid boolean not null default false, stripe_subscription_id varchar(255),
      stripe_customer_id varchar(255), stripe_cancel_at_period_end boolean not null default false,
      stripe_plan_id varchar(255), stripe_feedback varchar(255), stripe_comment text,
      stripe_trial_already_ended boolean not null default false,
      stripe_past_due boolean not null default false);
    create table servers (
      id bigserial primary key, team_id bigint not null, name varchar(255) not null,
      unreachable_count integer not null default 0);
    create table server_settings (
      id bigserial primary key, server_id bigint not null,
      is_reachable boolean not null default false, is_usable boolean not null default false)`,
  // It has no words for plans or statuses, so these are all that there is to scramble.
  words: ["owner", "member", ...FEEDBACK],

  plans: {
    dynamic: {
      name: "Coolify Cloud",
      prices: {
        month: { amount: 300, lookupKey: "dynamic_monthly" },
        year: { amount: 2900, lookupKey: "dynamic_yearly" },
      },
    },
  },
  extras: {
    basic: { name: "Basic", prices: { month: 500 } },
    pro: { name: "Pro", prices: { month: 3000 } },
    excluded: { name: "Sponsorship", prices: { month: 1000 } },
  },
  items: (item, random) => [{ ...item, quantity: random.pick([2, 2, 2, 3, 4, 8]) }],
  storesCustomer: "from the webhook",
  checkout: (account) => ({
    clientReferenceId: referenceOf(account),
    subscriptionMetadata: { user_id: String(account.owner.id), team_id: String(account.id) },
  }),

  kinds: {
    "changed plan": { count: 0 },
    "on the old Basic": onOldPlan("basic.month"),
    "on the old Pro": onOldPlan("pro.month"),
    "on a price that the handler skips": {
      history: paying({ items: [{ price: "excluded.month" }] }),
      checkout: () => ({}),
      rows: () => ({}),
    },
  },

  rows({ id, name, created, people, owner }, { customer, subs, sub, live }, { random, newId }) {
    const servers = sub ? Array.from({ length: random.between(1, 2) }, () => newId("servers")) : [];

    return {
      teams: {
        id,
        name,
        personal_team: random.chance(0.8),
        created_at: created,
        show_boarding: !sub || random.chance(0.1),
        custom_server_limit: sub?.plan === "dynamic" ? sub.quantity : null,
      },
      users: people.map((person) => ({ ...person, marketing_emails: random.chance(0.8) })),
      team_user: people.map((person) => ({
        team_id: id,
        user_id: person.id,
        role: person === owner ? "owner" : "member",
      })),
      subscriptions: sub && {
        team_id: id,
        created_at: subs[0].created,
        stripe_invoice_paid: Boolean(live),
        stripe_subscription_id: live?.id,
        stripe_customer_id: customer,
        stripe_cancel_at_period_end: Boolean(live?.cancelAt),
        stripe_plan_id: sub.price,
        stripe_feedback: sub.cancelAt && random.chance(0.6) ? random.pick(FEEDBACK) : null,
        stripe_past_due: live?.status === "past_due",
      },
      servers: servers.map((server) => ({
        id: server,
        team_id: id,
        name: `server-${server}`,
        unreachable_count: live ? 0 : 3,
      })),
      server_settings: servers.map((server_id) => {
        const isUp = Boolean(live) && random.chance(0.85);
        return { server_id, is_reachable: isUp, is_usable: isUp };
      }),
    };
  },

  answer: `
plans:
  cloud: { stripe: [$dynamic, $basic, $pro] }
accounts: { metadata_key: team_id, checkout_reference: ignore, ignore: { products: $excluded } }
product:
  past_due: keeps
  query: |
    select teams.id as account_id, stripe_customer_id, stripe_subscription_id,
      coalesce(stripe_invoice_paid, false) as has_access
    from teams left join subscriptions on team_id = teams.id`,
};
