// The billing tables and rules of Inbox Zero (elie222/inbox-zero, commit 4f70dcefc).
import { proveOn } from "./harness.ts";
import { cancelled, customerOnly, inDays, newlyOverdue, onTrial, paying } from "./histories.ts";
import { INBOX_ZERO } from "./tables.ts";

const config = `
features:
  assistant: {}
  digests: {}
  inboxes: { type: limit }
plans:
  starter: { stripe: prod_starter, features: assistant, limits: { inboxes: quantity } }
  plus: { stripe: prod_plus, features: [assistant, digests], limits: { inboxes: quantity } }
  professional: { stripe: prod_professional, features: [assistant, digests], limits: { inboxes: quantity } }
product:
  past_due: locks
  plans:
    BUSINESS_MONTHLY: starter
    BUSINESS_ANNUALLY: starter
    PLUS_MONTHLY: plus
    PLUS_ANNUALLY: plus
    BUSINESS_PLUS_MONTHLY: professional
    BUSINESS_PLUS_ANNUALLY: professional
    LIFETIME: professional
  query: |
    select id as account_id, "stripeCustomerId" as stripe_customer_id,
      (select min(email) from "User" where "premiumId" = "Premium".id) as email,
      "stripeSubscriptionId" as stripe_subscription_id, "stripeSubscriptionStatus" as status,
      case when "adminGrantExpiresAt" > now() then "adminGrantTier" else tier end as plan,
      "emailAccountsAccess" as quantity, "stripeRenewsAt" as period_end,
      case when "adminGrantExpiresAt" > now() then 'Granted by an admin'
        when "appleExpiresAt" > now() then 'App Store'
        when "lemonSqueezyRenewsAt" > now() then 'Lemon Squeezy' end as granted_by,
      greatest("adminGrantExpiresAt", "appleExpiresAt", "lemonSqueezyRenewsAt") as granted_until
    from "Premium"
  write:
    mode: follow
    table: Premium
    columns:
      account_id: id
      plan: tier
      price_id: stripePriceId
      product_id: stripeProductId
      status: stripeSubscriptionStatus
      quantity: emailAccountsAccess
      period_end: stripeRenewsAt
      stripe_subscription_id: stripeSubscriptionId`;

const rule = `
select id, case when "adminGrantExpiresAt" > now() then "adminGrantTier"::text
  when "stripeSubscriptionStatus" in ('active', 'trialing')
    or greatest("lemonSqueezyRenewsAt", "appleExpiresAt") > now() then tier::text end
from "Premium"`;

const STARTER = { tier: "BUSINESS_MONTHLY" };

proveOn("Inbox Zero", {
  tables: INBOX_ZERO,
  config,
  rule,
  prices: {
    prod_starter: ["price_starter", "price_starter_2024"],
    prod_plus: ["price_plus_yearly"],
    prod_professional: ["price_professional"],
  },
  marks: (id) => ({ metadata: { userId: `user_${id}` } }),
  unlock: "professional",
  opensTo: "BUSINESS_PLUS_MONTHLY",

  rows: ({ id, email, premium }, bought) => ({
    Premium: {
      id,
      stripeCustomerId: bought.customer,
      stripeSubscriptionId: bought.subscription,
      stripePriceId: bought.price,
      stripeProductId: bought.product,
      stripeSubscriptionStatus: bought.status,
      stripeRenewsAt: bought.periodEnd,
      emailAccountsAccess: bought.quantity,
      ...premium,
    },
    User: { id: `user_${id}`, email, premiumId: id },
  }),

  accounts: {
    "abandoned-checkout": { stripe: customerOnly() },
    "old-price": { stripe: paying("price_starter_2024"), premium: STARTER },
    seats: {
      stripe: paying({ price: "price_plus_yearly", quantity: 4 }),
      premium: { tier: "PLUS_ANNUALLY" },
    },
    trial: { stripe: onTrial("price_starter"), premium: STARTER },
    lifetime: {
      premium: { tier: "LIFETIME", lemonSqueezyRenewsAt: inDays(3650) },
      staysAsItIs: true,
    },
    "lemon-squeezy": { premium: { ...STARTER, lemonSqueezyRenewsAt: inDays(20) } },
    "left-lemon-squeezy": { premium: { ...STARTER, lemonSqueezyRenewsAt: inDays(-20) } },
    "moved-to-app-store": {
      stripe: cancelled("price_starter"),
      premium: {
        tier: "PLUS_MONTHLY",
        appleSubscriptionStatus: "ACTIVE",
        appleExpiresAt: inDays(20),
      },
    },
    // The grant's own column outranks the one that is written, so the write is rolled back.
    "admin-grant": {
      premium: { adminGrantTier: "PLUS_MONTHLY", adminGrantExpiresAt: inDays(60) },
      staysAsItIs: true,
    },
    overdue: { stripe: newlyOverdue("price_starter"), premium: STARTER },
    cancelled: { stripe: cancelled("price_starter"), premium: STARTER },
    locked: {
      stripe: paying("price_plus_yearly"),
      premium: { stripeSubscriptionId: null, stripeSubscriptionStatus: null, stripeRenewsAt: null },
      fault: "paid_but_locked",
      due: "PLUS_ANNUALLY",
    },
    leak: {
      stripe: cancelled("price_starter"),
      premium: { ...STARTER, stripeSubscriptionStatus: "active" },
      fault: "access_without_payment",
      due: null,
    },
  },
});
