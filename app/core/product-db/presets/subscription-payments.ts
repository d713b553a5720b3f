import type { RowEdit } from "../edits.server.ts";
import { onPostgres, type Preset, type PresetWrite, priceIdOf, unlessUnlock } from "./preset.ts";

const query = (email: string): string => `
select users.id as account_id, users.full_name as name, ${email}
  customers.stripe_customer_id, ${unlessUnlock("subscriptions.id")} as stripe_subscription_id,
  subscriptions.price_id as plan, subscriptions.status, subscriptions.quantity,
  subscriptions.current_period_end as period_end,
  customers.id as key_customer, subscriptions.id as key_subscription
from public.users
left join customers on customers.id = users.id
left join subscriptions on subscriptions.user_id = users.id`;

function edits({ values, row, account, cancelAt, newId }: PresetWrite): RowEdit[] {
  const set = {
    status: values.status,
    price_id: priceIdOf(values),
    quantity: values.quantity,
    current_period_end: values.period_end,
  };
  const own = { id: values.stripe_subscription_id ?? newId, user_id: values.account_id };
  // The table's default for each of these is the present moment.
  const dates = { ended_at: null, canceled_at: null, trial_start: null, trial_end: null };
  const subscription: RowEdit = row?.key_subscription
    ? { table: "subscriptions", where: { id: row.key_subscription }, set }
    : {
        table: "subscriptions",
        set: { ...own, ...set },
        ifPresent: { ...dates, cancel_at: cancelAt },
      };

  // The stack's handler drops every event of a customer that this table lacks.
  if (account.stripe_customer_id || !values.stripe_customer_id) return [subscription];
  const [where, named] = [
    { id: values.account_id },
    { stripe_customer_id: values.stripe_customer_id },
  ];
  const customer = account.key_customer ? { where, set: named } : { set: { ...where, ...named } };
  return [{ table: "customers", ...customer }, subscription];
}

export const subscriptionPayments: Preset = {
  label: "Next.js Subscription Payments (Supabase)",
  layouts: onPostgres([
    { query: query("(select email from auth.users as own where own.id = users.id),"), edits },
    // A role of ours is often kept out of Supabase's `auth` schema.
    { query: query(""), edits },
  ]),
  writes: ["customers", "subscriptions"],
  hasSubscriptionRows: true,
  keepsEndedPlan: true,
  pastDue: "locks",
  metadataKeys: ["supabaseUUID"],
};
