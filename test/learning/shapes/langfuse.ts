import { LANGFUSE } from "#test/products/tables.ts";
import { paying } from "../kinds.ts";

const checkoutIn =
  (cloudRegion) =>
  ({ id }) => ({
    clientReferenceId: `${cloudRegion}-${id}`,
    subscriptionMetadata: { orgId: id, cloudRegion },
  });

const inRegion = (region, count) => ({
  count,
  history: paying(),
  checkout: checkoutIn(region),
  rows: () => ({}),
});

export default {
  name: "Langfuse",
  bills: "teams",
  ids: "cuid",
  tables: `${LANGFUSE};
    alter table organizations add created_at timestamp(3) not null, add metadata jsonb,
      add cloud_billing_cycle_anchor timestamp(3), add cloud_current_cycle_usage integer,
      add ai_features_enabled boolean not null default false;
    create table users (id text primary key, name text, email text unique);
    create type "Role" as enum ('OWNER', 'ADMIN', 'MEMBER', 'VIEWER', 'NONE');
    create table organization_memberships (
      id text primary key, org_id text not null references organizations,
      user_id text not null references users, role "Role" not null);
    create table billing_meter_backups (
      stripe_customer_id text not null, meter_id text not null, start_time timestamp(3) not null,
      aggregated_value integer not null, org_id text not null);
    create table audit_logs (
      id text primary key, created_at timestamp(3) not null, org_id text not null,
      resource_type text not null, resource_id text not null, action text not null)`,

  plans: {
    core: { name: "Langfuse Cloud Core", prices: { month: 2900 } },
    pro: { name: "Langfuse Cloud Pro", prices: { month: 19900 } },
    team: { name: "Pro + Teams Add-on", prices: { month: 49900 } },
    enterprise: { name: "Langfuse Cloud Enterprise", prices: { month: 249900 } },
  },
  extras: { usage: { name: "Langfuse Cloud Usage", prices: { metered: 1 } } },
  items: (item) => [item, { price: "usage.metered" }],
  storesCustomer: "from the webhook",
  checkout: checkoutIn("EU"),

  kinds: {
    free: { count: 14 },
    paying: { count: 17 },
    "legacy, with no usage product": { history: paying({ items: [{ price: "pro.month" }] }) },
    "plan set by hand": { plan: "Team" },
    "paying, and raised by hand": {
      count: 1,
      history: paying({ price: "core.month" }),
      plan: "Enterprise",
    },
    "in the US region": inRegion("US", 8),
    "in the HIPAA region": inRegion("HIPAA", 2),
  },

  rows({ id, name, created, people, owner, plan }, { customer, sub, subs, live }, tools) {
    const stripe = customer && {
      customerId: customer,
      activeSubscriptionId: live?.id,
      activeProductId: live?.product,
      activeUsageProductId: live?.items[1]?.product,
      subscriptionStatus: live?.status,
    };

    return {
      organizations: {
        id,
        name,
        created_at: created,
        cloud_config: (plan || stripe) && { plan, stripe },
        cloud_billing_cycle_anchor: live?.created ?? created,
        cloud_current_cycle_usage: tools.random.between(0, live ? 900_000 : 50_000),
        ai_features_enabled: tools.random.chance(0.2),
      },
      users: people,
      organization_memberships: people.map((person) => ({
        id: tools.newId(),
        org_id: id,
        user_id: person.id,
        role: person === owner ? "OWNER" : "MEMBER",
      })),
      billing_meter_backups: sub?.invoices.map((invoice) => ({
        stripe_customer_id: customer,
        meter_id: "mtr_sample",
        start_time: invoice.created,
        aggregated_value: tools.random.between(0, 90_000),
        org_id: id,
      })),
      audit_logs: subs.map((one) => ({
        id: tools.newId(),
        created_at: one.created,
        org_id: id,
        resource_type: "stripeSubscription",
        resource_id: one.id,
        action: "create",
      })),
    };
  },

  answer: `
plans:
  hobby: {}
  core: { stripe: $core }
  pro: { stripe: $pro }
  team: { stripe: $team }
  enterprise: { stripe: $enterprise }
addons:
  usage: { stripe: $usage }
accounts: { metadata_key: orgId, ignore: { metadata: { cloudRegion: [US, HIPAA] } } }
product:
  past_due: keeps
  query: |
    select id as account_id, cloud_config #>> '{stripe,customerId}' as stripe_customer_id,
      coalesce(cloud_config ->> 'plan', cloud_config #>> '{stripe,activeProductId}') as plan,
      cloud_config ->> 'plan' as granted_by
    from organizations`,
};
