// The billing tables and rules of Open SaaS (wasp-lang/open-saas, commit c638a4eb), with a query of
// the adopter's own in place of the preset.
import { STACKS } from "#test/core/product-db/stacks.ts";
import { proveOn } from "./harness.ts";
import { cancelled, leaving, newlyOverdue, paidOnce, paying } from "./histories.ts";

const config = `
features:
  scheduler: {}
  priority_support: {}
plans:
  hobby: { stripe: price_hobby, features: scheduler }
  pro: { stripe: price_os_pro, features: [scheduler, priority_support] }
product:
  past_due: locks
  statuses: { cancel_at_period_end: active, deleted: canceled }
  query: |
    select id as account_id, email, "paymentProcessorUserId" as stripe_customer_id,
      "subscriptionPlan" as plan, "subscriptionStatus" as status
    from "User"
  write:
    mode: follow
    table: User
    columns: { account_id: id, plan: subscriptionPlan, status: subscriptionStatus }`;

const rule = `
select id, case when "subscriptionStatus" in ('active', 'cancel_at_period_end')
  then "subscriptionPlan" end
from "User"`;

proveOn("Open SaaS", {
  tables: STACKS["Open SaaS"].tables,
  config,
  rule,
  prices: { prod_hobby: ["price_hobby"], prod_os_pro: ["price_os_pro"] },
  unlock: "pro",

  rows: ({ id, email, plan, status, credits }, { customer }) => ({
    User: {
      id,
      email,
      paymentProcessorUserId: customer,
      subscriptionPlan: plan,
      subscriptionStatus: status,
      credits,
    },
  }),

  accounts: {
    free: {},
    "credit-pack": { stripe: paidOnce(), credits: 13 },
    hobby: { stripe: paying("price_hobby"), plan: "hobby", status: "active" },
    pro: { stripe: paying("price_os_pro"), plan: "pro", status: "active" },
    leaving: { stripe: leaving("price_hobby"), plan: "hobby", status: "cancel_at_period_end" },
    overdue: { stripe: newlyOverdue("price_hobby"), plan: "hobby", status: "past_due" },
    cancelled: { stripe: cancelled("price_hobby"), plan: "hobby", status: "deleted" },
    locked: { stripe: paying("price_hobby"), fault: "paid_but_locked", due: "hobby" },
    leak: {
      stripe: cancelled("price_os_pro"),
      plan: "pro",
      status: "cancel_at_period_end",
      fault: "access_without_payment",
      due: null,
    },
  },
});
