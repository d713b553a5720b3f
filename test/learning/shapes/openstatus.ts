// OpenStatus (openstatusHQ/openstatus, commit 22df52eb0). Times are stored in epoch seconds.
import { paying } from "../kinds.ts";
import { seconds } from "../stripe-mirror.ts";

const MONITORS = { starter: 20, team: 50, scale: 150 };
const WITH_ADD_ON = { items: [{ price: "starter.month" }, { price: "whiteLabel.month" }] };

export default {
  name: "OpenStatus",
  dialect: "sqlite",
  bills: "teams",
  ids: "serial",
  tables: `
    create table workspace (
      id integer primary key, slug text not null unique, name text, stripe_id text(256) unique,
      subscription_id text, plan text, ends_at integer, paid_until integer, limits text not null,
      created_at integer);
    create table user (id integer primary key, name text, email text);
    create table users_to_workspaces (
      user_id integer not null references user (id),
      workspace_id integer not null references workspace (id), role text not null,
      primary key (user_id, workspace_id));
    create table monitor (
      id integer primary key, workspace_id integer references workspace (id), url text not null,
      status text not null, active integer not null, deleted_at integer)`,
  words: ["free", "starter", "team", "scale"],

  plans: {
    starter: { name: "OpenStatus Starter", prices: { month: 3000, year: 30000 } },
    team: { name: "OpenStatus Pro", prices: { month: 10000, year: 100000 } },
    scale: { name: "OpenStatus Scale", prices: { month: 50000 } },
  },
  extras: { whiteLabel: { name: "White Label", prices: { month: 30000 } } },
  storesCustomer: "before checkout",
  checkout: ({ id }) => ({ metadata: { workspaceId: String(id) } }),

  kinds: { "with an add-on": { count: 3, history: paying(WITH_ADD_ON) } },

  rows: ({ id, name, slug, created, people, owner }, { customer, sub, live }, { random }) => ({
    workspace: {
      id,
      slug,
      name,
      stripe_id: customer,
      subscription_id: live?.id,
      // The column has no default, and the app reads an empty one as free.
      plan: sub && (live?.plan ?? "free"),
      ends_at: seconds(live?.periodEnd),
      paid_until: seconds(live?.periodEnd),
      limits: sub
        ? { monitors: MONITORS[live?.plan] ?? 1, "white-label": live?.items.length > 1 }
        : {},
      created_at: seconds(created),
    },
    user: people,
    users_to_workspaces: people.map((person) => ({
      user_id: person.id,
      workspace_id: id,
      role: person === owner ? "owner" : "member",
    })),
    monitor: {
      workspace_id: id,
      url: `https://${slug}.example.com`,
      status: random.pick(["active", "active", "degraded", "error"]),
      active: random.chance(0.8),
    },
  }),

  answer: `
plans:
  free: {}
  starter: { stripe: $starter }
  team: { stripe: $team }
  scale: { stripe: $scale }
addons:
  white_label: { stripe: $whiteLabel }
product:
  past_due: keeps
  query: select id as account_id, stripe_id as stripe_customer_id, plan from workspace`,
};
