// Ghost (TryGhost/Ghost), as one publication's site. Posts are gated by a member's status and tiers,
// which the handler derives from its copies of the subscriptions.
import { cancelled, paying } from "../kinds.ts";

const TIERS = {
  free: { id: "hT4wq9ZbLx02mKe", name: "Free", slug: "free" },
  supporter: { id: "c7VnR1sYp58dGuA", name: "Supporter", slug: "default-product" },
  insider: { id: "Jm3xE6oWk94fQzB", name: "Insider", slug: "insider" },
};

// The old and the complimentary price belong to the default tier's product in Stripe.
const product = "prod_Qk7vTz2LmXw9Ra";
const tierOf = (price) => (price.product === product ? TIERS.supporter : TIERS[price.plan]);

const NICKNAMES = { month: "Monthly", year: "Yearly" };
const nicknameOf = ({ amount, interval }) => (amount === 0 ? "Complimentary" : NICKNAMES[interval]);
const monthlyOf = ({ amount, interval }) => Math.floor(interval === "year" ? amount / 12 : amount);

const terms = (interval, amount, more) => ({
  interval,
  amount,
  nickname: nicknameOf({ amount, interval }),
  ...more,
});

function statusOf(live, comp) {
  if (live) return live.amount === 0 ? "comped" : "paid";
  return comp ? "comped" : "free";
}

/** Each status that a member has had, with when it began. */
function statusesOf({ created, comp }, subs, inDays) {
  return [
    ["free", created],
    ...subs.flatMap((sub) => [[statusOf(sub), sub.created], sub.endedAt && ["free", sub.endedAt]]),
    comp && ["comped", inDays(-3)],
  ].filter(Boolean);
}

export default {
  name: "Ghost",
  dialect: "mysql",
  bills: "users",
  ids: "nanoid",
  tables: `
    create table products (
      id varchar(24) primary key, name varchar(191) not null, slug varchar(191) not null unique,
      active boolean not null default true, trial_days int unsigned not null default 0,
      type varchar(50) not null default 'paid', monthly_price int unsigned, yearly_price int unsigned);
    create table stripe_products (
      id varchar(24) primary key, product_id varchar(24), stripe_product_id varchar(255) not null unique,
      foreign key (product_id) references products (id));
    create table stripe_prices (
      id varchar(24) primary key, stripe_price_id varchar(255) not null unique,
      stripe_product_id varchar(255) not null, active boolean not null, nickname varchar(255),
      amount int not null, type varchar(50) not null default 'recurring', \`interval\` varchar(50),
      foreign key (stripe_product_id) references stripe_products (stripe_product_id));
    create table members (
      id varchar(24) primary key, uuid varchar(36) not null unique, email varchar(191) not null unique,
      status varchar(50) not null default 'free', name varchar(191),
      email_count int unsigned not null default 0, email_disabled boolean not null default false,
      last_seen_at datetime, created_at datetime not null);
    create table members_products (
      id varchar(24) primary key, member_id varchar(24) not null, product_id varchar(24) not null,
      sort_order int unsigned not null default 0, expiry_at datetime,
      foreign key (member_id) references members (id),
      foreign key (product_id) references products (id));
    create table members_stripe_customers (
      id varchar(24) primary key, member_id varchar(24) not null,
      customer_id varchar(255) not null unique, name varchar(191), email varchar(191),
      foreign key (member_id) references members (id));
    create table members_stripe_customers_subscriptions (
      id varchar(24) primary key, customer_id varchar(255) not null,
      subscription_id varchar(255) not null unique, stripe_price_id varchar(255) not null,
      status varchar(50) not null, cancel_at_period_end boolean not null default false,
      current_period_end datetime not null, start_date datetime not null,
      mrr int unsigned not null default 0, trial_end_at datetime, plan_id varchar(255) not null,
      plan_nickname varchar(50) not null, plan_interval varchar(50) not null, plan_amount int not null,
      foreign key (customer_id) references members_stripe_customers (customer_id));
    create table members_status_events (
      id varchar(24) primary key, member_id varchar(24) not null, from_status varchar(50),
      to_status varchar(50), created_at datetime not null,
      foreign key (member_id) references members (id));
    create table donation_payment_events (
      id varchar(24) primary key, email varchar(191) not null, member_id varchar(24),
      amount int not null, created_at datetime not null,
      foreign key (member_id) references members (id))`,
  words: [
    "free",
    "paid",
    "comped",
    ...Object.values(TIERS).flatMap(({ name, slug }) => [name, slug]),
  ],

  plans: {
    supporter: {
      name: "Supporter",
      prices: { month: terms("month", 600, { product }), year: terms("year", 6000) },
    },
    insider: {
      name: "Insider",
      prices: { month: terms("month", 1500), year: terms("year", 15000) },
    },
  },
  extras: {
    old: { name: "Supporter", prices: { month: terms("month", 500, { product }) } },
    complimentary: { name: "Supporter", prices: { year: terms("year", 0, { product }) } },
    donation: { name: "Support The Sample Post", prices: { once: 500 } },
  },
  trialDays: 7,
  storesCustomer: "before checkout",

  kinds: {
    paying: { count: 17 },
    "paying an old price": { history: paying({ price: "old.month" }) },
    complimentary: { comp: { tier: TIERS.insider } },
    "complimentary for a month": { count: 1, comp: { tier: TIERS.supporter, days: 27 } },
    "complimentary after cancelling": {
      count: 1,
      history: cancelled,
      comp: { tier: TIERS.supporter },
    },
    "complimentary in Stripe": {
      history: (story) => story.subscribe(100, { price: "complimentary.year" }),
    },
    "left a tip": { history: (story) => story.buyOnce(8, "donation.once") },
  },

  fixedRows({ prices, newId }) {
    const amountOf = (ref) => prices.find((price) => price.ref === ref)?.amount;
    const oneOfEachProduct = [...new Map(prices.map((price) => [price.product, price])).values()];

    return {
      products: Object.entries(TIERS).map(([key, tier]) => ({
        ...tier,
        type: key === "free" ? "free" : "paid",
        trial_days: key === "free" ? 0 : 7,
        monthly_price: amountOf(`${key}.month`),
        yearly_price: amountOf(`${key}.year`),
      })),
      stripe_products: oneOfEachProduct.map((price) => ({
        id: newId(),
        product_id: tierOf(price)?.id,
        stripe_product_id: price.product,
      })),
      stripe_prices: prices.map((price) => ({
        id: newId(),
        stripe_price_id: price.price,
        stripe_product_id: price.product,
        active: price.active,
        nickname: nicknameOf(price) ?? price.productName,
        amount: price.amount,
        type: price.interval ? "recurring" : "donation",
        interval: price.interval,
      })),
    };
  },

  rows(account, { customer, subs, live, payments }, { newId, random, inDays }) {
    const { id, name, email, created, comp } = account;
    const tier = live ? tierOf(live) : comp?.tier;
    const own = (row) => ({ id: newId(), member_id: id, ...row });

    return {
      members: {
        id,
        uuid: newId.uuid(),
        email,
        status: statusOf(live, comp),
        name,
        email_count: random.between(0, 80),
        email_disabled: random.chance(0.05),
        last_seen_at: inDays(-random.between(0, 60)),
        created_at: created,
      },
      members_products:
        tier && own({ product_id: tier.id, expiry_at: comp?.days && inDays(comp.days) }),
      members_stripe_customers: customer && own({ customer_id: customer, name, email }),
      members_stripe_customers_subscriptions: subs.map((sub) => ({
        id: newId(),
        customer_id: customer,
        subscription_id: sub.id,
        stripe_price_id: sub.price,
        status: sub.status,
        cancel_at_period_end: Boolean(sub.cancelAt),
        current_period_end: sub.periodEnd,
        start_date: sub.created,
        mrr: sub.endedAt || sub.cancelAt || sub.status === "trialing" ? 0 : monthlyOf(sub),
        trial_end_at: sub.trialEnd,
        plan_id: sub.price,
        plan_nickname: nicknameOf(sub),
        plan_interval: sub.interval,
        plan_amount: sub.amount,
      })),
      members_status_events: statusesOf(account, subs, inDays).map(([status, at], index, all) =>
        own({ from_status: all[index - 1]?.[0], to_status: status, created_at: at }),
      ),
      donation_payment_events: payments.map((tip) =>
        own({ email, amount: tip.amount, created_at: tip.created }),
      ),
    };
  },

  answer: `
plans:
  free: {}
  supporter: { stripe: $supporter }
  insider: { stripe: $insider }
product:
  past_due: keeps
  plans: { default-product: supporter }
  query: |
    select members.id as account_id, customer_id as stripe_customer_id, slug as plan,
      status <> 'free' as has_access, status = 'comped' as granted_by, expiry_at as granted_until
    from members
    left join members_stripe_customers as customers on customers.member_id = members.id
    left join members_products as tiers on tiers.member_id = members.id
    left join products on products.id = tiers.product_id`,
};
