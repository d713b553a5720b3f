// A sample product with no handler of its own. It opens for whoever has an `active` or `trialing` row
// in stripe-sync-engine's tables, so a webhook that the mirror misses is the product's fault too.
import { MIRROR_TABLES, mirrored, mirroredPrices } from "../stripe-mirror.ts";

export default {
  name: "Read from a mirror",
  bills: "users",
  ids: "uuid",
  tables: `${MIRROR_TABLES};
    create table profiles (
      id uuid primary key, email text not null unique, full_name text, stripe_customer_id text unique,
      role text not null, wants_newsletter boolean not null, created_at timestamptz not null);
    create table notebooks (
      id uuid primary key, owner_id uuid not null references profiles, status text not null)`,

  plans: {
    personal: { name: "Personal", prices: { month: 800, year: 8000 } },
    studio: { name: "Studio", prices: { month: 2400, year: 24000 } },
  },
  trialDays: 7,
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ metadata: { user_id: id } }),

  fixedRows: mirroredPrices,
  rows: (account, heard, { newId, random }) => ({
    profiles: {
      id: account.id,
      email: account.email,
      full_name: account.name,
      stripe_customer_id: heard.customer,
      role: random.chance(0.05) ? "admin" : "user",
      wants_newsletter: random.chance(0.5),
      created_at: account.created,
    },
    notebooks: { id: newId(), owner_id: account.id, status: random.pick(["active", "archived"]) },
    ...mirrored(account, heard),
  }),

  answer: `
plans:
  personal: { stripe: $personal }
  studio: { stripe: $studio }
product:
  past_due: locks
  query: |
    select profiles.id as account_id, stripe_customer_id, item.price as plan, sub.status
    from profiles
    left join stripe.subscriptions as sub on sub.customer = stripe_customer_id
    left join stripe.subscription_items as item on item.subscription = sub.id`,
};
