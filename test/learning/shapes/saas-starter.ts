import { STACKS } from "#test/core/product-db/stacks.ts";

export default {
  name: "SaaS Starter",
  bills: "teams",
  ids: "serial",
  tables: `${STACKS["SaaS Starter"].tables};
    alter table users add name varchar(100), add role varchar(20) not null default 'member';
    create table invitations (
      id serial primary key, team_id integer not null references teams, email varchar(255) not null,
      invited_by integer not null references users, status varchar(20) not null);
    create table activity_logs (
      id serial primary key, team_id integer not null references teams,
      user_id integer references users, action text not null, timestamp timestamp not null)`,

  plans: {
    base: { name: "Base", prices: { month: 800 } },
    plus: { name: "Plus", prices: { month: 1200 } },
  },
  trialDays: 14,
  storesCustomer: "from the webhook",

  // The reference is the user's id, which is often also the id of some other team.
  checkout: ({ owner }) => ({ clientReferenceId: String(owner.id) }),

  kinds: { "owner deleted": { count: 2, isDeleted: true } },

  rows: (
    { id, name, slug, created, people, owner, isDeleted },
    { customer, sub, live },
    tools,
  ) => ({
    users: people.map((person) => ({
      ...person,
      password_hash: tools.random.token(30),
      role: person === owner ? "owner" : "member",
      deleted_at: isDeleted && person === owner ? tools.inDays(-20) : null,
    })),
    teams: {
      id,
      name,
      stripe_customer_id: customer,
      stripe_subscription_id: live?.id,
      stripe_product_id: live?.product,
      plan_name: live?.productName,
      // The handler ignores `past_due`.
      subscription_status: sub?.status.replace("past_due", "active"),
    },
    team_members: people.slice(isDeleted ? 1 : 0).map((person) => ({
      user_id: person.id,
      team_id: id,
      role: person === owner ? "owner" : "member",
    })),
    invitations: tools.random.chance(0.3) && {
      team_id: id,
      email: `invited@${slug}.example.com`,
      invited_by: owner.id,
      status: tools.random.pick(["pending", "accepted"]),
    },
    activity_logs: { team_id: id, user_id: owner.id, action: "CREATE_TEAM", timestamp: created },
  }),

  answer: `
plans:
  base: { stripe: $base }
  plus: { stripe: $plus }
product: { preset: saas-starter }`,
};
