// The billing tables and rules of Langfuse (langfuse/langfuse, commit 6275144614).
import { proveOn } from "./harness.ts";
import { cancelled, leaving, longOverdue, paying } from "./histories.ts";
import { LANGFUSE } from "./tables.ts";

const config = `
features:
  long_retention: {}
  sso: {}
plans:
  hobby: {}
  core: { stripe: prod_core }
  pro: { stripe: prod_lf_pro, features: long_retention }
  team: { name: Pro + Teams Add-on, stripe: prod_teams, features: [long_retention, sso] }
addons:
  usage: { stripe: prod_usage }
accounts:
  metadata_key: orgId
  checkout_reference: ignore
  ignore: { metadata: { cloudRegion: US } }
product:
  past_due: keeps
  query: |
    select id as account_id, name, cloud_config #>> '{stripe,customerId}' as stripe_customer_id,
      cloud_config #>> '{stripe,activeSubscriptionId}' as stripe_subscription_id,
      coalesce(cloud_config ->> 'plan', cloud_config #>> '{stripe,activeProductId}') as plan,
      case when cloud_config ->> 'plan' is not null then 'Plan set by hand' end as granted_by
    from organizations
  write:
    mode: follow
    sql: |
      update organizations set cloud_config = nullif(jsonb_strip_nulls(
        coalesce(cloud_config, '{}') || jsonb_build_object('stripe', nullif(jsonb_strip_nulls(
          coalesce(cloud_config -> 'stripe', '{}') || jsonb_build_object(
            'customerId', :stripe_customer_id::text,
            'activeSubscriptionId', :stripe_subscription_id::text,
            'activeProductId', :product_id::text)), '{}'))), '{}')
      where id = :account_id`;

const rule = `
select id, coalesce(cloud_config ->> 'plan', cloud_config #>> '{stripe,activeProductId}', 'hobby')
from organizations`;

const marksIn = (cloudRegion) => (orgId) => ({
  clientReferenceId: `${cloudRegion}-${orgId}`,
  subscriptionMetadata: { orgId, cloudRegion },
});

const withUsage = (price) => ({ items: [{ price: "price_usage_metered" }, { price }] });
const CORE = withUsage("price_core");

proveOn("Langfuse", {
  tables: LANGFUSE,
  config,
  rule,
  prices: {
    prod_core: ["price_core"],
    prod_lf_pro: ["price_lf_pro"],
    prod_teams: ["price_teams"],
    prod_usage: ["price_usage_metered"],
  },
  marks: marksIn("EU"),
  elsewhere: (app) => paying(CORE)(app, marksIn("US")("in-another-region")),
  unlock: "team",
  opensTo: "prod_teams",

  rows({ id, plan, product, hasNoUsage }, { customer, subscription, status }) {
    const active = product && {
      activeSubscriptionId: subscription,
      activeProductId: product,
      activeUsageProductId: hasNoUsage ? undefined : "prod_usage",
      subscriptionStatus: status,
    };
    const stripe = customer && { customerId: customer, ...active };
    return { organizations: { id, name: id, cloud_config: (plan || stripe) && { plan, stripe } } };
  },

  accounts: {
    hobby: {},
    core: { stripe: paying(CORE), product: "prod_core" },
    "teams-add-on": { stripe: paying(withUsage("price_teams")), product: "prod_teams" },
    legacy: { stripe: paying("price_lf_pro"), product: "prod_lf_pro", hasNoUsage: true },
    // A plan set by hand outranks the product that is written, so the write is rolled back.
    "set-by-hand": { plan: "Pro", staysAsItIs: true },
    "payer-raised-by-hand": {
      stripe: paying(CORE),
      product: "prod_core",
      plan: "Pro",
      staysAsItIs: true,
    },
    overdue: { stripe: longOverdue(CORE), product: "prod_core" },
    leaving: { stripe: leaving(CORE), product: "prod_core" },
    cancelled: { stripe: cancelled(CORE) },
    locked: { stripe: paying(CORE), fault: "paid_but_locked", due: "prod_core" },
    leak: {
      stripe: cancelled(CORE),
      product: "prod_core",
      fault: "access_without_payment",
      due: "hobby",
    },
  },
});
