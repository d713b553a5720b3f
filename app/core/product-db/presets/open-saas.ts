import type { RowEdit } from "../edits.server.ts";
import { onPostgres, type Preset, type PresetWrite } from "./preset.ts";

// Those who pay through another processor are left out: Stripe knows nothing of their payments.
const query = `
select id as account_id, email, "paymentProcessorUserId" as stripe_customer_id,
  "subscriptionPlan" as plan, "subscriptionStatus" as status
from "User"
where "paymentProcessorUserId" is null or "paymentProcessorUserId" ~ '^(cus|acct)_'`;

const edits = ({ values, cancelAt }: PresetWrite): RowEdit[] => [
  {
    table: "User",
    where: { id: values.account_id },
    set: {
      paymentProcessorUserId: values.stripe_customer_id,
      subscriptionPlan: values.plan,
      subscriptionStatus: values.has_access && cancelAt ? "cancel_at_period_end" : values.status,
    },
  },
];

export const openSaas: Preset = {
  label: "Open SaaS",
  layouts: onPostgres([{ query, edits }]),
  writes: ["User"],
  hasSubscriptionRows: false,
  keepsEndedPlan: true,
  pastDue: "locks",
  statuses: { active: "active", cancel_at_period_end: "active", deleted: "canceled" },
  neverWrites: ["trialing", "unpaid", "paused", "incomplete", "incomplete_expired"],
  metadataKeys: [],
};
