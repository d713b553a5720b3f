// The billing tables and rules of Papermark (mfts/papermark, commit 7ff2e657).
import { proveOn } from "./harness.ts";
import { cancelled, inDays, leaving, longOverdue, paying } from "./histories.ts";
import { PAPERMARK } from "./tables.ts";

const config = `
features:
  branding: {}
  datarooms: {}
  users: { type: limit }
plans:
  free: { limits: { users: 1 } }
  pro: { stripe: prod_pm_pro, features: branding, limits: { users: quantity } }
  business: { stripe: prod_business, features: branding, limits: { users: quantity } }
  datarooms-plus: { stripe: prod_plus, features: [branding, datarooms], limits: { users: quantity } }
product:
  past_due: keeps
  query: |
    select id as account_id, name, "stripeId" as stripe_customer_id,
      "subscriptionId" as stripe_subscription_id, split_part(plan, '+', 1) as plan,
      limits ->> 'users' as quantity, "endsAt" as period_end,
      case when plan like '%+old%' then 'Pays through the old Stripe account' end as granted_by,
      (select min(email) from "User" join "UserTeam" on "userId" = "User".id
        where "teamId" = "Team".id and role = 'ADMIN') as email
    from "Team"
  write:
    mode: follow
    sql: |
      update "Team" set plan = :plan || coalesce(substring(plan from '[+].*'), ''),
        "stripeId" = :stripe_customer_id, "subscriptionId" = :stripe_subscription_id,
        "endsAt" = :period_end,
        limits = nullif(jsonb_strip_nulls(
          coalesce(limits, '{}') || jsonb_build_object('users', :quantity::int)), '{}')
      where id = :account_id`;

const ENDED = { plan: "free", subscriptionId: null, endsAt: null, limits: { users: 1, links: 50 } };

proveOn("Papermark", {
  tables: PAPERMARK,
  config,
  prices: {
    prod_pm_pro: ["price_pm_pro", "price_pm_pro_2023"],
    prod_business: ["price_business_yearly"],
    prod_plus: ["price_plus"],
  },
  rule: `select id, split_part(plan, '+', 1) from "Team"`,
  marks: (id) => ({ clientReferenceId: id }),
  unlock: "datarooms-plus",

  rows: ({ id, email, team }, { customer, subscription, periodEnd, quantity }) => ({
    Team: {
      id,
      name: id,
      stripeId: customer,
      subscriptionId: subscription,
      endsAt: periodEnd,
      limits: quantity && { users: quantity, links: 500 },
      ...team,
    },
    User: { id: `user_${id}`, email },
    UserTeam: { userId: `user_${id}`, teamId: id, role: "ADMIN" },
  }),

  accounts: {
    free: {},
    "own-trial": { team: { plan: "free+drtrial" } },
    "payer-on-own-trial": { stripe: paying("price_pm_pro"), team: { plan: "pro+drtrial" } },
    "old-price": { stripe: paying("price_pm_pro_2023"), team: { plan: "pro" } },
    seats: {
      stripe: paying({ price: "price_business_yearly", quantity: 7 }),
      team: { plan: "business" },
    },
    "top-plan": { stripe: paying("price_plus"), team: { plan: "datarooms-plus" } },
    "old-stripe-account": {
      team: {
        plan: "business+old",
        stripeId: "cus_elsewhere",
        subscriptionId: "sub_elsewhere",
        endsAt: inDays(100),
      },
    },
    overdue: { stripe: longOverdue("price_pm_pro"), team: { plan: "pro" } },
    leaving: { stripe: leaving("price_pm_pro"), team: { plan: "pro" } },
    cancelled: { stripe: cancelled("price_pm_pro"), team: ENDED },
    locked: {
      stripe: paying({ price: "price_pm_pro", quantity: 3 }),
      team: { ...ENDED, stripeId: null, limits: null },
      fault: "paid_but_locked",
      due: "pro",
    },
    leak: {
      stripe: cancelled("price_pm_pro"),
      team: { plan: "pro" },
      fault: "access_without_payment",
      due: "free",
    },
  },
});
