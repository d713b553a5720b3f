import type { RowEdit } from "../edits.server.ts";
import { type Preset, type PresetWrite, unlessUnlock } from "./preset.ts";

const COLUMNS = `customers.processor_id as stripe_customer_id,
  ${unlessUnlock("subscriptions.processor_id")} as stripe_subscription_id,
  subscriptions.processor_plan as plan,
  subscriptions.status, subscriptions.quantity, subscriptions.current_period_end as period_end,
  coalesce(subscriptions.status in ('active', 'trialing')
    and coalesce(subscriptions.ends_at > now() at time zone 'utc', true)
    and coalesce(subscriptions.pause_starts_at > now() at time zone 'utc', true)
    and (subscriptions.status = 'active'
      or coalesce(subscriptions.trial_ends_at > now() at time zone 'utc', true)),
    false) as has_access,
  customers.id as key_customer, subscriptions.id as key_subscription`;

const SUBSCRIPTIONS =
  "left join pay_subscriptions as subscriptions on subscriptions.customer_id = customers.id";

// Owners of two types can share an id, so this layout is for a product that bills users alone.
const users = `
select users.id as account_id, users.email, ${COLUMNS}
from users
left join pay_customers as customers on customers.owner_type = 'User'
  and customers.owner_id = users.id
  and customers.processor = 'stripe' and customers.deleted_at is null
${SUBSCRIPTIONS}
where not exists (select from pay_customers where owner_type <> 'User')
union all
select customers.owner_id, null, ${COLUMNS}
from pay_customers as customers
${SUBSCRIPTIONS}
where customers.processor = 'stripe' and customers.deleted_at is null
  and customers.owner_type = (select min(owner_type) from pay_customers where owner_type <> 'User')`;

const owners = `
select customers.owner_id as account_id, ${COLUMNS}
from pay_customers as customers
${SUBSCRIPTIONS}
where customers.processor = 'stripe' and customers.deleted_at is null`;

function edits({ values, row, account, cancelAt, now, newId }: PresetWrite): RowEdit[] {
  const table = "pay_subscriptions";
  const set = {
    status: values.status,
    processor_plan: values.price_id,
    quantity: values.quantity,
    current_period_end: values.period_end,
    ...(values.has_access && { ends_at: cancelAt, pause_starts_at: null }),
  };
  if (row?.key_subscription) return [{ table, where: { id: row.key_subscription }, set }];

  const times = { created_at: now, updated_at: now };
  const subscription: RowEdit = {
    table,
    set: { processor_id: values.stripe_subscription_id ?? newId, ...set },
    ifPresent: { name: "default", type: "Pay::Stripe::Subscription", ...times },
  };
  if (account.key_customer) {
    return [{ ...subscription, set: { ...subscription.set, customer_id: account.key_customer } }];
  }

  // Only the layout for users returns an account that has no customer.
  const owner = { owner_type: "User", owner_id: values.account_id };
  return [
    {
      table: "pay_customers",
      set: { ...owner, processor: "stripe", processor_id: values.stripe_customer_id },
      ifPresent: { default: true, type: "Pay::Stripe::Customer", ...times },
    },
    { ...subscription, parent: "customer_id" },
  ];
}

export const pay: Preset = {
  label: "Pay for Rails",
  layouts: [users, owners].map((query) => ({ query, edits })),
  hasSubscriptionRows: true,
  keepsEndedPlan: true,
  pastDue: "locks",
  metadataKeys: [],
};
