import type { RowEdit } from "../edits.server.ts";
import type { Dialect } from "../tables.ts";
import {
  endsAtFor,
  isAhead,
  isOpen,
  type Preset,
  type PresetWrite,
  priceIdOf,
  unlessUnlock,
} from "./preset.ts";

const isActive = (dialect: Dialect): string => `(subscriptions.status in ('active', 'trialing')
    and coalesce(${isAhead(dialect, "subscriptions.ends_at")}, true)
    and (coalesce(subscriptions.pause_behavior, '') <> 'void'
      or ${isAhead(dialect, "subscriptions.pause_starts_at")})
    and (subscriptions.status = 'active'
      or coalesce(${isAhead(dialect, "subscriptions.trial_ends_at")}, true)))`;

const isOwners = (customer: string): string =>
  `${customer}.owner_type = owners.type and ${customer}.owner_id = owners.id
    and ${customer}.deleted_at is null`;

const subscriptionId = unlessUnlock("subscriptions.processor_id");

// A live subscription with another processor, Pay's fake one included, is access from outside Stripe.
const query = (dialect: Dialect, owners: string): string => `
select owners.id as account_id, owners.email,
  coalesce(case when customers.processor = 'stripe' then customers.processor_id end,
    stripe.processor_id) as stripe_customer_id,
  case when customers.processor = 'stripe' then ${subscriptionId} end as stripe_subscription_id,
  subscriptions.processor_plan as plan,
  subscriptions.status, subscriptions.quantity, subscriptions.current_period_end as period_end,
  coalesce(${isActive(dialect)}, false) as has_access,
  case when ${subscriptionId} is not null then nullif(customers.processor, 'stripe') end as granted_by,
  owners.type as key_type, subscriptions.id as key_subscription, stripe.id as key_stripe_customer,
  (select id from pay_customers as own where ${isOwners("own")} and own.${dialect.column("default")} limit 1)
    as key_default_customer
from (${owners}) as owners
left join pay_customers as stripe on stripe.id = (
  select id from pay_customers as own
  where ${isOwners("own")} and own.processor = 'stripe'
  order by own.${dialect.column("default")} is true desc, own.id desc limit 1)
left join (pay_customers as customers
  join pay_subscriptions as subscriptions on subscriptions.customer_id = customers.id
    and (customers.processor = 'stripe' or ${isActive(dialect)})) on ${isOwners("customers")}`;

const ALL_OWNERS = `select distinct owner_type as type, owner_id as id, null as email
  from pay_customers where deleted_at is null`;

// Owners of two types can share an id, so users are the accounts only where nothing else is billed.
const USERS_OR_OTHERS = `select 'User' as type, id, email from users
  where not exists (select 1 from pay_customers where owner_type <> 'User')
  union all select type, id, null from (${ALL_OWNERS}
    and owner_type = (select min(owner_type) from pay_customers where owner_type <> 'User')) as others`;

const OWNERS = [USERS_OR_OTHERS, ALL_OWNERS];

function edits(write: PresetWrite): RowEdit[] {
  const { values, row, account, now, newId } = write;
  const table = "pay_subscriptions";
  const isOpening = values.has_access && !isOpen(row);
  const set = {
    status: values.status,
    processor_plan: priceIdOf(values),
    quantity: values.quantity,
    current_period_end: values.period_end,
    ...endsAtFor(write),
    ...(isOpening && { pause_behavior: null, pause_starts_at: null, trial_ends_at: null }),
  };
  if (row?.key_subscription) return [{ table, where: { id: row.key_subscription }, set }];

  const times = { created_at: now, updated_at: now };
  const subscription = (more: RowEdit["set"]): RowEdit => ({
    table,
    set: { processor_id: values.stripe_subscription_id ?? newId, ...set, ...more },
    ifPresent: { name: "default", type: "Pay::Stripe::Subscription", ...times },
  });

  // The product asks its default customer, so that is where an unlock must be.
  const { key_default_customer: chosen, key_stripe_customer: stripe } = account;
  if (chosen && !values.stripe_subscription_id) return [subscription({ customer_id: chosen })];

  // Pay finds a customer by this id, and drops the events of one that it cannot find.
  const id = { processor_id: values.stripe_customer_id };
  if (stripe) {
    const naming = { table: "pay_customers", where: { id: stripe }, set: id };
    return [...(account.stripe_customer_id ? [] : [naming]), subscription({ customer_id: stripe })];
  }

  const owner = { owner_type: account.key_type ?? null, owner_id: values.account_id };
  return [
    {
      table: "pay_customers",
      set: { ...owner, processor: "stripe", ...id },
      ifPresent: { default: !chosen, type: "Pay::Stripe::Customer", ...times },
    },
    { ...subscription({}), parent: "customer_id" },
  ];
}

export const pay: Preset = {
  label: "Pay for Rails",
  layouts: (dialect) => OWNERS.map((owners) => ({ query: query(dialect, owners), edits })),
  writes: ["pay_customers", "pay_subscriptions"],
  hasSubscriptionRows: true,
  keepsEndedPlan: true,
  pastDue: "locks",
  metadataKeys: [],
  // The owner's class and id, such as `User_7`.
  checkoutReference: {
    queries: OWNERS.map(
      (owners) => `select id as account_id, concat(type, '_', id) as reference
        from (${owners}) as owners`,
    ),
  },
};
