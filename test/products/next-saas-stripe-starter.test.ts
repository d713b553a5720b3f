// The billing tables and rules of Next SaaS Stripe Starter (mickasmt/next-saas-stripe-starter,
// commit a78d130).
import { proveOn } from "./harness.ts";
import { boughtOnce, cancelled, inDays, leaving, longOverdue, paying } from "./histories.ts";
import { NEXT_SAAS_STRIPE_STARTER } from "./tables.ts";

const config = `
features:
  reports: {}
  api: {}
plans:
  starter: {}
  pro: { stripe: [price_monthly, price_pro_yearly, price_lifetime_once], features: reports }
  business: { stripe: price_business, features: [reports, api] }
accounts: { metadata_key: userId }
product:
  past_due: locks
  locks_at_period_end: true
  query: |
    select id as account_id, email, stripe_customer_id, stripe_subscription_id,
      stripe_price_id as plan, stripe_current_period_end as period_end
    from users
  write:
    mode: follow
    table: users
    columns:
      account_id: id
      price_id: stripe_price_id
      period_end: stripe_current_period_end
      stripe_customer_id: stripe_customer_id
      stripe_subscription_id: stripe_subscription_id`;

const rule = `
select id, case when stripe_current_period_end + interval '1 day' > now() then stripe_price_id end
from users`;

proveOn("Next SaaS Stripe Starter", {
  tables: NEXT_SAAS_STRIPE_STARTER,
  config,
  rule,
  prices: {
    prod_ns_pro: ["price_monthly", "price_pro_yearly", "price_lifetime_once"],
    prod_business: ["price_business"],
  },
  marks: (userId) => ({ sessionMetadata: { userId } }),
  unlock: "business",
  opensTo: "price_business",

  // Only a payment moves the date, and nothing is written on cancellation.
  rows: ({ id, email, user, wasNeverWritten }, bought) => ({
    users: {
      id,
      email,
      ...(!wasNeverWritten && {
        stripe_customer_id: bought.customer,
        stripe_subscription_id: bought.subscription,
        stripe_price_id: bought.price,
        stripe_current_period_end: bought.paidUntil,
      }),
      ...user,
    },
  }),

  accounts: {
    free: {},
    monthly: { stripe: paying("price_monthly") },
    yearly: { stripe: paying("price_pro_yearly") },
    business: { stripe: paying("price_business") },
    leaving: { stripe: leaving("price_monthly") },
    overdue: { stripe: longOverdue("price_monthly") },
    cancelled: { stripe: cancelled("price_monthly") },
    "cancelled-on-business": { stripe: cancelled("price_business") },
    locked: {
      stripe: paying("price_pro_yearly"),
      wasNeverWritten: true,
      fault: "paid_but_locked",
      due: "price_pro_yearly",
    },
    "guest-locked": {
      stripe: boughtOnce("price_lifetime_once", { guest: true }),
      fault: "paid_but_locked",
      due: "price_lifetime_once",
    },
    leak: {
      stripe: cancelled("price_monthly"),
      user: { stripe_current_period_end: inDays(300) },
      fault: "access_without_payment",
      due: null,
    },
  },
});
