// The billing tables and rules of Typebot (baptisteArno/typebot.io, commit 830ba7139).
import { expect } from "vitest";
import { proveOn } from "./harness.ts";
import { boughtOnce, cancelled, leaving, newlyOverdue, paying } from "./histories.ts";
import { TYPEBOT } from "./tables.ts";

const config = `
features:
  file_uploads: {}
  custom_domains: {}
plans:
  free: {}
  starter: { stripe: prod_starter, features: file_uploads }
  pro: { stripe: [prod_tb_pro, price_lifetime_once], features: [file_uploads, custom_domains] }
  custom: { stripe: prod_custom, features: [file_uploads, custom_domains] }
addons:
  chats: { stripe: prod_chats }
accounts: { metadata_key: workspaceId }
product:
  past_due: locks
  plans: { LIFETIME: pro, OFFERED: starter }
  query: |
    select id as account_id, name, "stripeId" as stripe_customer_id, plan,
      case when "isPastDue" then 'past_due' else 'active' end as status,
      case when plan = 'OFFERED' then 'Offered' end as granted_by
    from "Workspace"
  write:
    mode: follow
    sql: |
      update "Workspace" set plan = upper(:plan)::"Plan", "stripeId" = :stripe_customer_id,
        "isPastDue" = (:status = 'past_due')
      where id = :account_id`;

const withChats = (price) => ({ items: [{ price }, { price: "price_chats_metered" }] });
const STARTER = withChats("price_starter");
const PRO = withChats("price_tb_pro");
const LIFETIME = boughtOnce("price_lifetime_once", { daysAgo: 500 });

proveOn("Typebot", {
  tables: TYPEBOT,
  config,
  prices: {
    prod_starter: ["price_starter"],
    prod_tb_pro: ["price_tb_pro", "price_lifetime_once"],
    prod_custom: ["price_for_one_customer"],
    prod_chats: ["price_chats_metered"],
  },
  rule: `select id, case when not "isPastDue" then plan::text end from "Workspace"`,
  marks: (workspaceId) => ({ metadata: { workspaceId }, sessionMetadata: { workspaceId } }),
  unlock: "pro",
  opensTo: "PRO",
  warnings: [{ severity: "warning", problem: expect.stringContaining('"UNLIMITED"') }],

  rows: ({ id, workspace }, { customer }) => ({
    Workspace: { id, name: id, stripeId: customer, ...workspace },
  }),

  accounts: {
    free: {},
    quarantined: { workspace: { isQuarantined: true } },
    starter: { stripe: paying(STARTER), workspace: { plan: "STARTER" } },
    leaving: { stripe: leaving(PRO), workspace: { plan: "PRO" } },
    "custom-deal": {
      stripe: paying("price_for_one_customer"),
      workspace: { plan: "CUSTOM" },
      staysAsItIs: true,
    },
    lifetime: { stripe: LIFETIME, workspace: { plan: "LIFETIME" }, staysAsItIs: true },
    "lifetime-from-elsewhere": { workspace: { plan: "LIFETIME" }, unexplained: true },
    "lifetime-locked": {
      stripe: LIFETIME,
      fault: "paid_but_locked",
      due: "LIFETIME",
      staysAsItIs: true,
    },
    offered: { workspace: { plan: "OFFERED" } },
    "staff-workspace": { workspace: { plan: "UNLIMITED" }, unexplained: true },
    overdue: { stripe: newlyOverdue(STARTER), workspace: { plan: "STARTER", isPastDue: true } },
    cancelled: { stripe: cancelled(PRO) },
    locked: {
      stripe: paying(STARTER),
      workspace: { stripeId: null },
      fault: "paid_but_locked",
      due: "STARTER",
    },
    leak: {
      stripe: cancelled(PRO),
      workspace: { plan: "PRO" },
      fault: "access_without_payment",
      due: "FREE",
    },
  },
});
