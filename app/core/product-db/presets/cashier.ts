import type { RowEdit } from "../edits.server.ts";
import type { Dialect } from "../tables.ts";
import {
  endsAtFor,
  isAhead,
  type Preset,
  type PresetWrite,
  priceIdOf,
  unlessUnlock,
} from "./preset.ts";

// With several prices `stripe_price` is null, and each item makes a row.
const query = (dialect: Dialect, genericTrial: string): string => `
select users.id as account_id, users.name, users.email, users.stripe_id as stripe_customer_id,
  ${unlessUnlock("subscriptions.stripe_id")} as stripe_subscription_id,
  coalesce(items.stripe_price, subscriptions.stripe_price) as plan,
  subscriptions.stripe_status as status,
  coalesce(items.quantity, subscriptions.quantity) as quantity, ${genericTrial}
  coalesce(${isAhead(dialect, "subscriptions.ends_at")}
    or ${isAhead(dialect, "subscriptions.trial_ends_at")}
    or (subscriptions.ends_at is null and subscriptions.stripe_status
      not in ('incomplete', 'incomplete_expired', 'past_due', 'unpaid')), false) as has_access,
  subscriptions.id as key_subscription, subscriptions.stripe_price as key_price, items.id as key_item
from users
left join subscriptions on subscriptions.user_id = users.id
left join subscription_items as items on items.subscription_id = subscriptions.id`;

function edits(write: PresetWrite): RowEdit[] {
  const { values, row, account, now, newId } = write;
  const price = { stripe_price: priceIdOf(values), quantity: values.quantity };
  const product = values.product_id ?? "";
  // Cashier ends access by these dates, and `canceled` alone would leave it open.
  const state = {
    stripe_status: values.status,
    ...endsAtFor(write),
    ...(!values.has_access && { trial_ends_at: null }),
  };

  const customer: RowEdit[] =
    values.stripe_customer_id && !account.stripe_customer_id
      ? [
          {
            table: "users",
            where: { id: values.account_id },
            set: { stripe_id: values.stripe_customer_id },
          },
        ]
      : [];

  if (row?.key_subscription) {
    const set = { ...state, ...(row.key_price && price) };
    const item = { ...price, ...(values.price_id !== row.plan && { stripe_product: product }) };
    return [
      ...customer,
      { table: "subscriptions", where: { id: row.key_subscription }, set },
      ...(row.key_item
        ? [{ table: "subscription_items", where: { id: row.key_item }, set: item }]
        : []),
    ];
  }

  const times = { created_at: now, updated_at: now };
  const stripeId = values.stripe_subscription_id ?? newId;
  return [
    ...customer,
    {
      table: "subscriptions",
      set: { user_id: values.account_id, stripe_id: stripeId, ...state, ...price },
      // `name` became `type` in version 15.
      ifPresent: { type: "default", name: "default", ...times },
    },
    {
      table: "subscription_items",
      parent: "subscription_id",
      set: { stripe_product: product, ...price },
      // Cashier replaces an item whose id Stripe does not know at the subscription's next event.
      ifPresent: { stripe_id: newId, ...times },
    },
  ];
}

export const cashier: Preset = {
  label: "Laravel Cashier",
  layouts: (dialect) => [
    {
      query: query(
        dialect,
        "case when subscriptions.id is null then users.trial_ends_at end as trial_end,",
      ),
      edits,
    },
    { query: query(dialect, ""), edits },
  ],
  writes: ["users", "subscriptions", "subscription_items"],
  hasSubscriptionRows: true,
  keepsEndedPlan: true,
  pastDue: "locks",
  metadataKeys: [],
};
