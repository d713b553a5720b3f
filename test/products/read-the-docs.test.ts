// The billing tables and rules of Read the Docs (readthedocs/readthedocs.org, commit 793719612),
// on dj-stripe 2.9.
import { proveOn } from "./harness.ts";
import { cancelled, leaving, newlyOverdue, onTrial, paying } from "./histories.ts";
import { READ_THE_DOCS } from "./tables.ts";

const config = `
features:
  private_docs: {}
  builders: { type: limit }
plans:
  basic: { stripe: prod_basic, features: private_docs, limits: { builders: 2 } }
  advanced: { stripe: prod_advanced, features: private_docs, limits: { builders: 4 } }
addons:
  extra_builder: { stripe: prod_builder, limits: { builders: 1 } }
accounts:
  metadata_key: "org:id"
  ignore: { products: prod_gold }
product:
  past_due: locks
  query: |
    select id as account_id, slug as name, email, stripe_customer_id, stripe_subscription_id,
      not disabled as has_access, case when never_disable then 'Never disabled' end as granted_by
    from organizations_organization
  write:
    mode: follow
    sql: update organizations_organization set disabled = not :has_access where id = :account_id`;

const WITH_BUILDERS = {
  items: [{ price: "price_advanced_yearly" }, { price: "price_builder_yearly", quantity: 3 }],
};

proveOn("Read the Docs", {
  tables: READ_THE_DOCS,
  config,
  prices: {
    prod_basic: ["price_basic"],
    prod_advanced: ["price_advanced_yearly"],
    prod_builder: ["price_builder_yearly"],
    prod_gold: ["price_gold"],
  },
  idOf: String,
  rule: "select id, case when disabled then 'disabled' else 'open' end from organizations_organization",
  marks: (id) => ({ metadata: { "org:id": id, "org:slug": `org-${id}` } }),
  elsewhere: paying({ price: "price_gold", email: "donor@example.com" }),
  unlock: "advanced",
  opensTo: "open",

  rows: ({ id, email, disabled = false, never_disable = false }, bought) => ({
    djstripe_customer: bought.customer && { id: bought.customer },
    djstripe_subscription: bought.subscription && {
      id: bought.subscription,
      status: bought.status,
      current_period_end: bought.periodEnd,
      customer_id: bought.customer,
    },
    organizations_organization: {
      id,
      slug: `org-${id}`,
      email,
      disabled,
      never_disable,
      stripe_id: bought.customer,
      stripe_customer_id: bought.customer,
      stripe_subscription_id: bought.subscription,
    },
  }),

  accounts: {
    basic: { stripe: paying("price_basic") },
    "extra-builders": { stripe: paying(WITH_BUILDERS) },
    trial: { stripe: onTrial("price_basic") },
    leaving: { stripe: leaving("price_basic") },
    comped: { never_disable: true },
    "comped-after-cancelling": { stripe: cancelled("price_basic"), never_disable: true },
    overdue: { stripe: newlyOverdue("price_basic"), disabled: true },
    cancelled: { stripe: cancelled("price_basic"), disabled: true },
    locked: {
      stripe: paying("price_basic"),
      disabled: true,
      fault: "paid_but_locked",
      due: "open",
    },
    leak: { stripe: cancelled("price_basic"), fault: "access_without_payment", due: "disabled" },
  },
});
