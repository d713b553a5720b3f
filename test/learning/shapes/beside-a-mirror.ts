// A sample product. Its own handler writes `workspaces.tier`, which decides access. stripe-sync-engine
// has an endpoint of its own and missed nothing, so its tables agree with Stripe on every account.
import { MIRROR_TABLES, mirrored, mirroredPrices } from "../stripe-mirror.ts";

const TIERS = { growth: "standard", scale: "premium" };

export default {
  name: "Beside a mirror",
  bills: "teams",
  ids: "uuid",
  tables: `${MIRROR_TABLES};
    create table workspaces (
      id uuid primary key, name text not null, tier text not null default 'basic',
      billing_customer text unique, is_partner boolean not null default false,
      onboarding_status text not null, created_at timestamptz not null);
    create table people (
      id uuid primary key, workspace_id uuid not null references workspaces, name text not null,
      email text not null unique, is_admin boolean not null)`,

  plans: {
    growth: { name: "Growth", prices: { month: 4900, year: 49000 } },
    scale: { name: "Scale", prices: { month: 14900, year: 149000 } },
  },
  trialDays: 14,
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ metadata: { workspace_id: id } }),

  kinds: { partner: { count: 3, isPartner: true } },

  fixedRows: mirroredPrices,
  rows: (account, { customer, live }, { random }) => ({
    workspaces: {
      id: account.id,
      name: account.name,
      tier: account.isPartner ? "premium" : TIERS[live?.plan],
      billing_customer: customer,
      is_partner: account.isPartner,
      onboarding_status: random.pick(["active", "pending", "done"]),
      created_at: account.created,
    },
    people: account.people.map((person) => ({
      ...person,
      workspace_id: account.id,
      is_admin: person === account.owner,
    })),
    ...mirrored(account, account.stripe),
  }),

  answer: `
plans:
  basic: {}
  standard: { stripe: $growth }
  premium: { stripe: $scale }
product:
  past_due: keeps
  query: |
    select id as account_id, billing_customer as stripe_customer_id, tier as plan,
      is_partner as granted_by
    from workspaces`,
};
