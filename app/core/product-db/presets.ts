import type { PresetName } from "#app/core/catalog/product-section.ts";

interface Preset {
  label: string;
  /** One for each way that the stack's tables are laid out. The first that runs is used. */
  queries: string[];
  /** The stack's own words for Stripe's statuses. */
  statuses?: Record<string, string>;
  /** Stripe's statuses that its handler ignores, so that the row keeps the one before. */
  neverWrites?: string[];
}

const saasStarter = `
select teams.id as account_id, teams.name,
  (select users.email from team_members join users on users.id = team_members.user_id
    where team_members.team_id = teams.id and users.deleted_at is null
    order by team_members.role = 'owner' desc, team_members.id limit 1) as email,
  teams.stripe_customer_id, teams.stripe_subscription_id,
  coalesce(teams.stripe_product_id, teams.plan_name) as plan,
  teams.subscription_status as status
from teams`;

// A read-only role is often kept out of Supabase's `auth` schema.
const subscriptionPayments = (email: string): string => `
select users.id as account_id, users.full_name as name, ${email}
  customers.stripe_customer_id, subscriptions.id as stripe_subscription_id,
  subscriptions.price_id as plan, subscriptions.status, subscriptions.quantity,
  subscriptions.current_period_end as period_end
from public.users
left join customers on customers.id = users.id
left join subscriptions on subscriptions.user_id = users.id`;

const camelCase = (column: string): string =>
  `"${column.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase())}"`;

function betterAuth(spell: (column: string) => string): string[] {
  const customer = spell("stripe_customer_id");
  const owners = (table: string, email: string): string => `
select owner.id as account_id, owner.name, ${email} as email,
  coalesce(subscription.${customer}, owner.${customer}) as stripe_customer_id,
  subscription.${spell("stripe_subscription_id")} as stripe_subscription_id,
  subscription.plan, subscription.status, subscription.${spell("period_end")} as period_end
from ${table} as owner
left join subscription on subscription.${spell("reference_id")} = owner.id::text`;

  const users = owners('"user"', "owner.email");
  return [`${users}\nunion all${owners("organization", "null")}`, users];
}

// With several prices `stripe_price` is null, and each item makes a row.
const cashier = `
select users.id as account_id, users.name, users.email, users.stripe_id as stripe_customer_id,
  subscriptions.stripe_id as stripe_subscription_id,
  coalesce(items.stripe_price, subscriptions.stripe_price) as plan,
  subscriptions.stripe_status as status,
  coalesce(items.quantity, subscriptions.quantity) as quantity,
  coalesce(subscriptions.ends_at > now() at time zone 'utc'
    or subscriptions.trial_ends_at > now() at time zone 'utc'
    or (subscriptions.ends_at is null and subscriptions.stripe_status
      not in ('incomplete', 'incomplete_expired', 'past_due', 'unpaid')), false) as has_access
from users
left join subscriptions on subscriptions.user_id = users.id
left join subscription_items as items on items.subscription_id = subscriptions.id`;

const PAY_COLUMNS = `customers.processor_id as stripe_customer_id,
  subscriptions.processor_id as stripe_subscription_id, subscriptions.processor_plan as plan,
  subscriptions.status, subscriptions.quantity, subscriptions.current_period_end as period_end,
  coalesce(subscriptions.status in ('active', 'trialing')
    and coalesce(subscriptions.ends_at > now() at time zone 'utc', true)
    and coalesce(subscriptions.pause_starts_at > now() at time zone 'utc', true)
    and (subscriptions.status = 'active'
      or coalesce(subscriptions.trial_ends_at > now() at time zone 'utc', true)),
    false) as has_access`;

const PAY_SUBSCRIPTIONS =
  "left join pay_subscriptions as subscriptions on subscriptions.customer_id = customers.id";

// Owners of two types can share an id, so this layout is for a product that bills users alone.
const payUsers = `
select users.id as account_id, users.email, ${PAY_COLUMNS}
from users
left join pay_customers as customers on customers.owner_type = 'User'
  and customers.owner_id = users.id
  and customers.processor = 'stripe' and customers.deleted_at is null
${PAY_SUBSCRIPTIONS}
where not exists (select from pay_customers where owner_type <> 'User')
union all
select customers.owner_id, null, ${PAY_COLUMNS}
from pay_customers as customers
${PAY_SUBSCRIPTIONS}
where customers.processor = 'stripe' and customers.deleted_at is null
  and customers.owner_type = (select min(owner_type) from pay_customers where owner_type <> 'User')`;

const payOwners = `
select customers.owner_id as account_id, ${PAY_COLUMNS}
from pay_customers as customers
${PAY_SUBSCRIPTIONS}
where customers.processor = 'stripe' and customers.deleted_at is null`;

// Those who pay through another processor are left out: Stripe knows nothing of their payments.
const openSaas = `
select id as account_id, email, "paymentProcessorUserId" as stripe_customer_id,
  "subscriptionPlan" as plan, "subscriptionStatus" as status
from "User"
where "paymentProcessorUserId" is null or starts_with("paymentProcessorUserId", 'cus_')`;

/** Those whose query has no `has_access` unlock on `active` and `trialing`. */
export const PRESETS: Record<PresetName, Preset> = {
  "saas-starter": {
    label: "Next.js SaaS Starter",
    queries: [saasStarter],
    neverWrites: ["past_due", "paused", "incomplete", "incomplete_expired"],
  },
  "nextjs-subscription-payments": {
    label: "Next.js Subscription Payments (Supabase)",
    queries: [
      subscriptionPayments("(select email from auth.users as own where own.id = users.id),"),
      subscriptionPayments(""),
    ],
  },
  "better-auth": {
    label: "Better Auth's Stripe plugin",
    queries: [...betterAuth(camelCase), ...betterAuth((column) => column)],
  },
  cashier: { label: "Laravel Cashier", queries: [cashier] },
  pay: { label: "Pay for Rails", queries: [payUsers, payOwners] },
  "open-saas": {
    label: "Open SaaS",
    queries: [openSaas],
    statuses: { active: "active", cancel_at_period_end: "active", deleted: "canceled" },
    neverWrites: ["trialing", "unpaid", "paused", "incomplete", "incomplete_expired"],
  },
};
