import type { RowEdit } from "../edits.server.ts";
import type { Preset, PresetWrite } from "./preset.ts";

const query = `
select teams.id as account_id, teams.name,
  (select users.email from team_members join users on users.id = team_members.user_id
    where team_members.team_id = teams.id and users.deleted_at is null
    order by team_members.role = 'owner' desc, team_members.id limit 1) as email,
  teams.stripe_customer_id, teams.stripe_subscription_id,
  coalesce(teams.stripe_product_id, teams.plan_name) as plan,
  teams.subscription_status as status
from teams`;

function edits({ values, account }: PresetWrite): RowEdit[] {
  const isSamePlan =
    account.plan !== null && [values.product_id, values.plan].includes(account.plan ?? null);
  const plan = !isSamePlan && { stripe_product_id: values.product_id, plan_name: values.plan_name };
  // As the stack's own handler does, it clears the subscription and the plan when access ends.
  const subscription = values.has_access
    ? { stripe_subscription_id: values.stripe_subscription_id, ...plan }
    : { stripe_subscription_id: null, stripe_product_id: null, plan_name: null };

  const set = {
    stripe_customer_id: values.stripe_customer_id,
    subscription_status: values.status,
    ...subscription,
  };
  return [{ table: "teams", where: { id: values.account_id }, set }];
}

export const saasStarter: Preset = {
  label: "Next.js SaaS Starter",
  layouts: () => [{ query, edits }],
  writes: ["teams"],
  hasSubscriptionRows: false,
  keepsEndedPlan: false,
  pastDue: "keeps",
  neverWrites: ["past_due", "paused", "incomplete", "incomplete_expired"],
  metadataKeys: [],
  // The id of the user who paid. Users and teams are both numbered from 1.
  checkoutReference: {
    queries: ["select team_id as account_id, user_id as reference from team_members"],
  },
};
