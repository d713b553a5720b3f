// A sample product that sells through Payment Links. Its handler finds the member by the address
// that the buyer typed, in any case, and stores no Stripe id at all.
import { paying } from "../kinds.ts";

const LEVELS = { reader: "silver", patron: "gold" };

export default {
  name: "Linked by e-mail",
  bills: "users",
  ids: "serial",
  tables: `
    create table members (
      id serial primary key, email text not null unique, display_name text not null,
      level text not null default 'guest', is_complimentary boolean not null default false,
      is_confirmed boolean not null, joined_at timestamptz not null);
    create table newsletter_recipients (
      id serial primary key, email text not null unique, status text not null)`,

  plans: {
    reader: { name: "Reader membership", prices: { month: 600, year: 6000 } },
    patron: { name: "Patron membership", prices: { month: 1500, year: 15000 } },
  },
  storesCustomer: "from the webhook",
  checkout: () => ({ paymentLink: "plink_sample" }),

  kinds: {
    complimentary: { count: 3, isComplimentary: true },
    "typed the address in capitals": {
      history: paying(),
      checkout: ({ email }) => ({ paymentLink: "plink_sample", email: email.toUpperCase() }),
    },
  },

  rows: ({ id, email, name, created, isComplimentary }, { live }, { random }) => ({
    members: {
      id,
      email,
      display_name: name,
      level: isComplimentary ? "gold" : LEVELS[live?.plan],
      is_complimentary: isComplimentary,
      is_confirmed: random.chance(0.9),
      joined_at: created,
    },
    newsletter_recipients: random.chance(0.9) && {
      email,
      status: random.chance(0.8) ? "active" : "unsubscribed",
    },
  }),

  answer: `
plans:
  guest: {}
  silver: { stripe: $reader }
  gold: { stripe: $patron }
accounts: { match_email: true }
product:
  past_due: keeps
  query: select id as account_id, email, level as plan, is_complimentary as granted_by from members`,
};
