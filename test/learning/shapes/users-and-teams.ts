// A sample product in which a person buys a plan for themselves, and a team buys another.
import { cancelled, paying } from "../kinds.ts";

const asTeam = {
  checkout: ({ slug }) => ({ subscriptionMetadata: { team: `team_${slug}` } }),
  rows: ({ id, slug, name, email }, { customer, live }) => ({
    people: { id, name, email },
    teams: { id: `team_${slug}`, name: slug, billing_ref: customer, is_paid: live !== undefined },
    seats: { team_id: `team_${slug}`, person_id: id },
  }),
};

const forTeam = (history) => (story) =>
  history({ ...story, subscribe: (days) => story.subscribe(days, { price: "team.month" }) });

export default {
  name: "Users and teams both pay",
  bills: "users",
  ids: "cuid",
  tables: `
    create table people (
      id text primary key, name text not null, email text not null unique, billing_ref text,
      is_paid boolean not null default false);
    create table teams (
      id text primary key, name text not null, billing_ref text, is_paid boolean not null);
    create table seats (team_id text not null references teams, person_id text not null references people)`,

  plans: { solo: { name: "Solo", prices: { month: 900, year: 9000 } } },
  extras: { team: { name: "Team", prices: { month: 4900 } } },
  storesCustomer: "from the webhook",
  checkout: ({ id }) => ({ subscriptionMetadata: { person: id } }),
  alsoKnownAs: ({ slug }) => [`team_${slug}`],

  kinds: {
    "changed plan": { count: 0 },
    "free team": { ...asTeam, count: 4 },
    "paying team": { ...asTeam, count: 8, history: forTeam(paying()) },
    "cancelled team": { ...asTeam, count: 3, history: forTeam(cancelled) },
    "locked team": {
      ...asTeam,
      count: 1,
      fault: "paid_but_locked",
      history(story) {
        story.loseWebhooks();
        story.subscribe(6, { price: "team.month" });
      },
    },
  },

  rows: ({ id, name, email }, { customer, live }) => ({
    people: { id, name, email, billing_ref: customer, is_paid: live !== undefined },
  }),
};
