// Chatwoot (chatwoot/chatwoot). Opening the billing page subscribes an account to the free plan, and
// Stripe's portal changes that subscription. When it ends, the handler starts a free one again.
import { DAY } from "#app/platform/lib/instants.ts";
import { paying } from "../kinds.ts";

const NAMES = {
  hacker: "Hacker",
  startups: "Startups",
  business: "Business",
  enterprise: "Enterprise",
};

// Some of the features, by their places in `feature_flags`.
const EVERYONE = [4, 9, 10, 11, 13, 14, 15, 16, 17, 18, 19, 21, 23, 24, 25];
const STARTUPS = [1, 2, 3, 8, 12, 22, 35, 36];
const BUSINESS = [...STARTUPS, 29, 33, 37];
const AUDIT_LOGS = 28;
const FEATURES = {
  startups: STARTUPS,
  business: BUSINESS,
  enterprise: [...BUSINESS, 6, AUDIT_LOGS],
};
const CREDITS = { startups: 300, business: 500, enterprise: 800 };

const maskOf = (places) => places.reduce((mask, place) => mask | (1n << BigInt(place - 1)), 0n);

const startFree = (story, days) => story.subscribe(days, { price: "hacker.month", quantity: 2 });

const staysFree = (story, days = story.random.between(5, 140)) => {
  startFree(story, days);
  story.renewUntil(0);
};

const choosePlan = (story, days) =>
  story.act(days, "changePlan", {
    price: story.nextPlan().price,
    quantity: story.random.between(3, 9),
  });

function upgrades(story, days, paidUntil = 0) {
  startFree(story, days);
  choosePlan(story, days - 0.01);
  story.renewUntil(paidUntil);
}

/** How many days ago the newest subscription ended, given how many days ago it began. */
function endOf(story, began) {
  const { created, endedAt } = story.end().stripe.sub;
  return began - (endedAt - created) / DAY;
}

const overdue = (began, paidUntil) => (story) => {
  upgrades(story, began, paidUntil);
  story.failToRenew();
};

export default {
  name: "Chatwoot",
  bills: "teams",
  ids: "serial",
  tables: `
    create table accounts (
      id serial primary key, name varchar not null, created_at timestamp not null,
      locale integer default 0, domain varchar(100), support_email varchar(100),
      feature_flags bigint not null default 0, auto_resolve_duration integer,
      limits jsonb default '{}', custom_attributes jsonb default '{}', status integer default 0,
      internal_attributes jsonb not null default '{}', settings jsonb default '{}');
    create table users (id serial primary key, name varchar not null, email varchar);
    create table account_users (
      id bigserial primary key, account_id bigint, user_id bigint, role integer default 0,
      unique (account_id, user_id));
    create table inboxes (
      id serial primary key, account_id integer not null, name varchar not null, channel_type varchar)`,
  words: Object.values(NAMES),

  plans: {
    startups: { name: "Startups", prices: { month: 1900 } },
    business: { name: "Business", prices: { month: 3900 } },
    enterprise: { name: "Enterprise", prices: { month: 9900 } },
  },
  extras: {
    hacker: { name: "Hacker", prices: { month: 0 } },
    selfHosted: { name: "Self-hosted Premium Support", prices: { month: 1900 } },
  },
  storesCustomer: "before checkout",

  kinds: {
    free: { count: 8 },
    "abandoned checkout": { count: 0 },
    "on the free plan": { count: 12, history: staysFree },
    "on the free plan, with a feature by hand": {
      count: 1,
      history: staysFree,
      hasAuditLogs: true,
    },
    suspended: { count: 1, history: staysFree, isSuspended: true },
    paying: { history: (story) => upgrades(story, story.random.between(35, 140)), count: 20 },
    "changed plan": {
      history(story) {
        upgrades(story, 50, 40);
        choosePlan(story, 40);
        story.renewUntil(0);
      },
    },
    leaving: {
      history(story) {
        upgrades(story, story.random.between(36, 50));
        story.scheduleCancel(2);
      },
    },
    cancelled: {
      history(story) {
        const began = story.random.between(45, 140);
        upgrades(story, began, 35);
        story.scheduleCancel(34.9);
        story.endWithPeriod();
        staysFree(story, endOf(story, began));
      },
    },
    "cancelled at once": {
      history(story) {
        upgrades(story, 12);
        story.act(4, "cancel");
        staysFree(story, 4);
      },
    },
    "cancelled for not paying": {
      history(story) {
        overdue(110, 65)(story);
        story.act(28, "cancel", { reason: "payment_failed" });
        staysFree(story, 28);
      },
    },
    returning: {
      history(story) {
        const back = story.random.between(5, 50);
        upgrades(story, 130, 129);
        story.endWithPeriod();
        startFree(story, endOf(story, 130));
        story.renewUntil(back);
        choosePlan(story, back);
        story.renewUntil(0);
      },
    },
    "newly overdue": { history: overdue(32, 10) },
    "long overdue": { history: overdue(72, 25) },
    "hosts it themselves": {
      count: 3,
      history: paying({ price: "selfHosted.month", quantity: 5 }),
      rows: () => ({}),
    },
    locked: {
      history(story) {
        staysFree(story, 20);
        story.loseWebhooks();
        choosePlan(story, 6);
      },
    },
    leak: {
      history(story) {
        upgrades(story, 80, 35);
        story.loseWebhooks();
        story.endWithPeriod();
      },
    },
  },

  rows({ id, name, created, people, owner, hasAuditLogs, isSuspended }, { sub }, tools) {
    const { random, newId } = tools;
    const features = [...EVERYONE, ...(FEATURES[sub?.plan] ?? [])];
    const credits = CREDITS[sub?.plan];

    return {
      accounts: {
        id,
        name,
        created_at: created,
        locale: random.pick([0, 0, 0, 7, 16]),
        feature_flags: maskOf(hasAuditLogs ? [...features, AUDIT_LOGS] : features),
        limits: credits && { captain_responses: credits },
        custom_attributes: sub && {
          stripe_customer_id: sub.customer,
          stripe_price_id: sub.price,
          stripe_product_id: sub.product,
          plan_name: NAMES[sub.plan],
          subscribed_quantity: sub.quantity,
          subscription_status: sub.status,
          subscription_ends_on: sub.periodEnd,
          captain_responses_usage: credits && random.between(0, credits),
        },
        status: isSuspended ? 1 : 0,
        internal_attributes: hasAuditLogs && { manually_managed_features: ["audit_logs"] },
        settings: random.chance(0.3) ? { auto_resolve_after: 1440 } : {},
      },
      users: people,
      account_users: people.map((person) => ({
        account_id: id,
        user_id: person.id,
        role: person === owner ? 1 : 0,
      })),
      inboxes: {
        id: newId("inboxes"),
        account_id: id,
        name: "Support",
        channel_type: credits && random.chance(0.5) ? "Channel::Email" : "Channel::WebWidget",
      },
    };
  },

  answer: `
plans:
  hacker: { stripe: $hacker }
  startups: { stripe: $startups }
  business: { stripe: $business }
  enterprise: { stripe: $enterprise }
policy: { default_plan: hacker }
accounts: { ignore: { products: $selfHosted } }
product:
  past_due: keeps
  query: |
    select id as account_id, custom_attributes ->> 'stripe_customer_id' as stripe_customer_id,
      custom_attributes ->> 'plan_name' as plan,
      (custom_attributes ->> 'subscribed_quantity')::integer as quantity
    from accounts`,
};
