// The billing tables and rules of Next.js SaaS Starter (nextjs/saas-starter, commit e0dc5d4), with
// a query of the adopter's own in place of the preset.
import { STACKS } from "#test/core/product-db/stacks.ts";
import { proveOn } from "./harness.ts";
import { cancelled, leaving, longOverdue, onTrial, paying } from "./histories.ts";

const config = `
features:
  workspaces: {}
  early_access: {}
plans:
  base: { stripe: prod_base, features: workspaces }
  plus: { stripe: prod_plus, features: [workspaces, early_access] }
accounts: { checkout_reference: ignore }
product:
  past_due: keeps
  query: |
    select id as account_id, name, stripe_customer_id, stripe_subscription_id,
      stripe_product_id as plan, subscription_status as status
    from teams
  write:
    mode: follow
    table: teams
    columns:
      account_id: id
      product_id: stripe_product_id
      plan_name: plan_name
      status: subscription_status
      stripe_subscription_id: stripe_subscription_id`;

const rule = `
select id, case when subscription_status in ('active', 'trialing') then plan_name end from teams`;

/** Each team's owner has the id of the next team, and it is the owner's that Checkout is given. */
const ownerOf = (team) => String(Number(team) + 1);

const ENDED = { stripe_subscription_id: null, stripe_product_id: null, plan_name: null };

proveOn("Next.js SaaS Starter", {
  tables: STACKS["SaaS Starter"].tables,
  config,
  rule,
  prices: { prod_base: ["price_base"], prod_plus: ["price_plus"] },
  idOf: String,
  marks: (id) => ({ clientReferenceId: ownerOf(id) }),
  unlock: "plus",
  opensTo: "Plus",

  rows: ({ id, kind, email, team }, { customer, subscription, product, status }) => ({
    users: { id: ownerOf(id), email, password_hash: "sample" },
    teams: {
      id,
      name: kind,
      stripe_customer_id: customer,
      stripe_subscription_id: subscription,
      stripe_product_id: product,
      plan_name: { prod_base: "Base", prod_plus: "Plus" }[product],
      subscription_status: status,
      ...team,
    },
    team_members: { user_id: ownerOf(id), team_id: id, role: "owner" },
  }),

  accounts: {
    plus: { stripe: paying("price_plus") },
    "never-paid": {},
    trial: { stripe: onTrial("price_base") },
    leaving: { stripe: leaving("price_base") },
    overdue: { stripe: longOverdue("price_base"), team: { subscription_status: "active" } },
    cancelled: { stripe: cancelled("price_base"), team: ENDED },
    locked: {
      stripe: paying("price_base"),
      team: { ...ENDED, subscription_status: "canceled" },
      fault: "paid_but_locked",
      due: "Base",
    },
    leak: {
      stripe: cancelled("price_plus"),
      team: { subscription_status: "active" },
      fault: "access_without_payment",
      due: null,
    },
  },
});
